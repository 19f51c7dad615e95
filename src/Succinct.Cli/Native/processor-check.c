// .NET aborts on a processor that lacks the executable's instructions, before any C# can run. So this runs before .NET.
#include <stdio.h>
#include <stdlib.h>

static void require(int is_supported, const char *instructions)
{
    if (!is_supported)
    {
        fprintf(stderr, "succinct: this executable needs a processor with %s. Use the portable one, which runs on any: take a release's "
                        "'portable' archive, or run scripts/build-self-contained.sh with no option.\n", instructions);
        exit(1);
    }
}

__attribute__((constructor(101))) static void check_processor(void)
{
    __builtin_cpu_init();
    require(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"), "AVX2, BMI2 and FMA");
#ifdef NEEDS_AVX512
    require(__builtin_cpu_supports("avx512vbmi2"), "AVX-512 and its VBMI2");
#endif
}
