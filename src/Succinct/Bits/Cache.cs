using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>Software prefetching.</summary>
/// <remarks>
/// A prefetch that misses the TLB stays in the processor's reorder buffer until the page is found. If prefetches are spread
/// through a loop with a long body, only two or three fit in that buffer at once. So such a loop is preceded by a loop that
/// does nothing but prefetch. In that loop a plain load whose value nobody waits for does as well, which serves Arm.
/// </remarks>
internal static unsafe class Cache
{
    /// <summary>The items that one prefetch loop requests: enough for their misses to overlap, and few enough to stay in the first-level cache.</summary>
    public const int Burst = 128;

    /// <summary>Starts loading a line in a loop that only prefetches. The address must be readable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            // This asks for the second-level cache. Zen drops requests for the first level once a few dozen are pending.
            Sse.Prefetch1(address);
        }
        else
        {
            // The JIT keeps this load because it could fault. Without the rounding, it would drop one that is near an earlier one.
            // A volatile load would make all later loads wait for it on Arm.
            _ = *(byte*)((nint)address & -Pages.CacheLine);
        }
    }

    /// <summary>Prefetches the first and the last of some bytes that need not be aligned.</summary>
    /// <remarks>One unaligned word in nine reaches into a second line. If that were missed, it would cost more than all the others.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* first, int bytes)
    {
        Prefetch(first);
        Prefetch((byte*)first + bytes - 1);
    }

    /// <summary>Prefetches every line from one byte to another, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchRange(void* first, void* last)
    {
        for (byte* line = (byte*)((nint)first & -Pages.CacheLine); line <= last; line += Pages.CacheLine)
        {
            Prefetch(line);
        }
    }

    /// <summary>Starts loading a line for a later round of a busy loop. Any address is safe.</summary>
    /// <remarks>It does nothing where .NET has no prefetch instruction, since a load would hold up the work that follows it.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Hint(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
