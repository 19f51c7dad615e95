using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>Software prefetching.</summary>
/// <remarks>
/// A prefetch that misses the TLB stays in the processor's reorder buffer until the page is found. If prefetches are spread
/// through a loop with a long body, only two or three fit in that buffer at once. So such a loop is preceded by a loop that
/// does nothing but prefetch.
/// </remarks>
internal static unsafe class Cache
{
    /// <summary>The items that one prefetch loop requests: enough for their misses to overlap, and few enough to stay in the first-level cache.</summary>
    public const int Burst = 128;

    /// <summary>Starts loading a line. Any address is safe. Does nothing where .NET offers no prefetch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
