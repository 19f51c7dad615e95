using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Takes the edges that a traversal keeps in one subtree, in the reverse of lexicographic order.</summary>
internal interface IEdgeSink
{
    /// <summary>Shows the rows that the next edges start in, with their documents. They are valid until <see cref="EndBlock"/>.</summary>
    void BeginBlock(RowBlock block)
    {
    }

    /// <param name="edge">An edge whose first row lies in the current block.</param>
    /// <param name="frequencies">Its frequencies, valid during the call.</param>
    /// <param name="buffer">The thread's buffer, the same until <see cref="Flush"/>.</param>
    void Add(in Edge edge, ReadOnlySpan<int> frequencies, byte[] buffer);

    void EndBlock()
    {
    }

    void Flush(byte[] buffer);
}
