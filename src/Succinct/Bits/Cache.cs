using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <remarks>
/// A prefetch that misses the TLB holds its place in the processor's window until the page is found. Spread through a
/// long loop, only two or three are then under way at once. So long loops are preceded by a bare loop of prefetches.
/// </remarks>
internal static unsafe class Cache
{
    /// <summary>The items that one bare loop asks for: enough to overlap, and few enough to stay in the first-level cache.</summary>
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
