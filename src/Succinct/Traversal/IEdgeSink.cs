namespace Succinct.Traversal;

/// <summary>Takes the edges that a traversal keeps in one subtree, in the reverse of lexicographic order.</summary>
internal interface IEdgeSink
{
    /// <param name="edge">An edge whose first row lies in the traversal's current block.</param>
    /// <param name="frequencies">Its frequencies, valid during the call.</param>
    /// <param name="buffer">The thread's buffer, the same until <see cref="Flush"/>.</param>
    void Add(in Edge edge, ReadOnlySpan<int> frequencies, byte[] buffer);

    void Flush(byte[] buffer);
}
