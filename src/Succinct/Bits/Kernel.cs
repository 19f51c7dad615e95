using System.Runtime.CompilerServices;

namespace Succinct.Bits;

internal static class Kernel
{
    /// <summary>
    /// Marks a hot loop. It is fully optimised from its first call, because a short run ends before tiered compilation would
    /// recompile it. It is never inlined, so that it does not compete with its caller for registers.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
}
