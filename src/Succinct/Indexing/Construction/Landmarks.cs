using Succinct.Bits;

namespace Succinct.Indexing.Construction;

/// <summary>The rows of known positions that construction notes, from which <see cref="SampleWalk{TBwt}"/> sets out.</summary>
internal sealed class Landmarks(long symbols, int segments) : IDisposable
{
    public const int AnchorSpacing = 1 << 13;

    /// <summary>The rows of the positions that are multiples of <see cref="AnchorSpacing"/>, labelled by the quotient.</summary>
    public TrackedRows Anchors { get; } = new((symbols / AnchorSpacing) + 1);

    /// <summary>The row of each segment's end mark.</summary>
    public NativeBuffer<int> EndRows { get; } = new(segments);

    public void Dispose()
    {
        Anchors.Dispose();
        EndRows.Dispose();
    }
}
