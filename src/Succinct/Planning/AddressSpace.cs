using System.Globalization;

namespace Succinct.Planning;

/// <summary>Turns a limit on address space into the resident memory that a plan may count on.</summary>
internal static class AddressSpace
{
    private const long MiB = 1 << 20;

    /// <summary>The runtime's code and assemblies, which are mapped whole, and its own threads' stacks.</summary>
    private const long Mapped = 192 * MiB;

    /// <summary>A stack, and buffers that are mapped but hardly touched.</summary>
    private const long PerCore = 4 * MiB;

    /// <param name="limit">The limit of <c>ulimit -v</c>.</param>
    /// <param name="maps">The lines of <c>/proc/self/maps</c>.</param>
    /// <param name="cores">The threads that may start.</param>
    public static long Usable(long limit, IEnumerable<string> maps, int cores)
    {
        const long Step = 32 * MiB;
        long free = limit - maps.Sum(ReservedBytes) - Mapped - (cores * PerCore);

        // Large blocks are mapped with room to align them, and not all of each is touched. Steps keep the plan alike from run to run.
        return Math.Max(0, free - (free / 8)) / Step * Step;
    }

    /// <summary>The size of a range that the collector, the compiler or malloc has set aside, which nothing else can use.</summary>
    private static long ReservedBytes(string mapping) => mapping.Split(' ', 3) is [string range, ['-', '-', '-', _], _] && range.Split('-') is [string start, string end]
        ? long.Parse(end, NumberStyles.HexNumber, CultureInfo.InvariantCulture) - long.Parse(start, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        : 0;
}
