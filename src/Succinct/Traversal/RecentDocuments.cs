using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>The documents in order of their latest row.</summary>
/// <remarks>
/// When a node closes, its k documents are the k most recent. So with more than two databases the stack still needs only
/// one counter per node, and the split by database is worked out just for the nodes that are frequent enough to matter.
/// </remarks>
internal sealed unsafe class RecentDocuments : IDisposable
{
    private readonly NativeBuffer<Link> _buffer;
    private readonly Link* _links;
    private int _caughtUp;

    public RecentDocuments(int[] databaseOfDocument)
    {
        // Link -1 is the list's head. A document that has not been seen links to itself, so unlinking it does nothing.
        _buffer = new NativeBuffer<Link>(databaseOfDocument.Length);
        _links = _buffer.Pointer;
        for (int document = -1; document < databaseOfDocument.Length; document++)
        {
            _links[document] = new Link { Newer = document, Older = document, Database = document < 0 ? -1 : databaseOfDocument[document] };
        }
    }

    /// <summary>Starts on a block whose rows are visited from the last to the first.</summary>
    public void StartBlock(int rows) => _caughtUp = rows;

    /// <summary>Moves the document of each newly visited row, down to an index in the block, to the front of the list.</summary>
    [MethodImpl(Kernel.Loop)]
    public void CatchUp(int* documents, int index)
    {
        Debug.Assert(index >= 0 && index <= _caughtUp);
        Link* links = _links;
        for (long i = _caughtUp - 1; i >= index; i--)
        {
            Cache.Prefetch(links + documents[i - 16]);
            int document = documents[i];
            Debug.Assert((uint)document < _buffer.Length);
            Link* link = links + document;
            links[link->Newer].Older = link->Older;
            links[link->Older].Newer = link->Newer;
            int newest = links[-1].Older;
            (link->Newer, link->Older) = (-1, newest);
            links[newest].Newer = document;
            links[-1].Older = document;
        }

        _caughtUp = index;
    }

    /// <summary>Counts the <paramref name="total"/> most recent documents by database, skipping those in none. That many must have been seen.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Split(int total, Span<int> frequencies)
    {
        frequencies.Clear();
        for (Link* link = _links - 1; total > 0;)
        {
            Debug.Assert(link->Older >= 0, "The list has too few documents.");
            link = _links + link->Older;
            if (link->Database >= 0)
            {
                frequencies[link->Database]++;
                total--;
            }
        }
    }

    public void Dispose() => _buffer.Dispose();

    private struct Link
    {
        public int Newer;
        public int Older;
        public int Database;
    }
}
