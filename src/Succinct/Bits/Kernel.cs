using System.Runtime.CompilerServices;

namespace Succinct.Bits;

internal static class Kernel
{
    /// <summary>
    /// For a hot loop: optimised from its first call, since a short run ends before the JIT would promote it, and kept
    /// a method of its own, so that it has all the registers.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
}
