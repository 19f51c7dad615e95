using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal.Phrases;

/// <summary>A node of a <see cref="BlockTree"/>, which covers a range of rows.</summary>
internal struct BlockNode
{
    /// <summary>The letters that its rows share, from the trigger's start.</summary>
    public int Depth;
    public int FirstRow;
    public int EndRow;
    public int Parent;
    public int FirstChild;
    public int NextSibling;

    /// <summary>The last split that took rows from it, plus one.</summary>
    public int LastSplit;
}

/// <summary>What a <see cref="BlockTree"/> knows of a row.</summary>
internal struct RowLinks
{
    /// <summary>The deepest node that covers it.</summary>
    public int Node;
    public int Database;

    /// <summary>The neighbouring rows of the same document.</summary>
    public int Previous;
    public int Next;

    /// <summary>The first row of its document, which serves as that document's number within the tree.</summary>
    public int FirstOfDocument;
}

/// <summary>The suffix tree of some rows of a block, with Hui's counts, kept so that rows can be taken out of it. It is not thread-safe.</summary>
/// <remarks>
/// It is built by Kasai's bottom-up traversal. A node in fewer documents than any pattern needs is left out, and its rows
/// belong to its parent. Leaves are nodes like the others, and so are left out unless one document is enough.
/// </remarks>
internal sealed unsafe class BlockTree : IDisposable
{
    public const int None = -1;

    private readonly AllocationGroup _memory = new();
    private readonly CountVectors _vectors;
    private readonly Selection _selection;
    private readonly NativeBuffer<DocumentState> _documents;
    private readonly ScratchArray<BlockNode> _nodes;
    private readonly ScratchArray<int> _counts;
    private readonly ScratchArray<RowLinks> _links;
    private readonly ScratchArray<OpenBlockNode> _open;
    private readonly ScratchArray<int> _openCounts;
    private readonly ScratchArray<int> _unplacedRows;
    private int _unplaced;

    // Rows are timed by a clock that runs on from tree to tree, so that the documents' states never need clearing.
    private long _clock = 1;

    public BlockTree(MiningTask task, Selection selection)
    {
        (_vectors, _selection) = (new CountVectors(task.Databases), selection);
        _documents = _memory.Allocate<DocumentState>(task.DatabaseOfDocument.Length);
        for (int document = 0; document < _documents.Length; document++)
        {
            _documents[document].Database = task.DatabaseOfDocument[document];
        }

        (_nodes, _counts, _links) = (_memory.Scratch<BlockNode>(), _memory.Scratch<int>(), _memory.Scratch<RowLinks>());
        (_open, _openCounts, _unplacedRows) = (_memory.Scratch<OpenBlockNode>(), _memory.Scratch<int>(), _memory.Scratch<int>());
    }

    /// <summary>The nodes, each after its children.</summary>
    public BlockNode* Nodes { get; private set; }

    public int NodeCount { get; private set; }

    /// <summary>Each node's counts, a stride apart.</summary>
    public int* Counts { get; private set; }

    public RowLinks* Links { get; private set; }

    /// <summary>Whether the rows that are left are in enough documents for any pattern.</summary>
    public bool IsFrequent => NodeCount > 0 && CountVectors.TotalOf(CountsOf(NodeCount - 1)) >= _selection.MinimumTotal;

    public static long BytesFor(long documents) => sizeof(DocumentState) * documents;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* CountsOf(int node) => Counts + ((long)node * _vectors.Stride);

    /// <param name="rows">At least one row, in order.</param>
    /// <param name="count">Their number.</param>
    [MethodImpl(Kernel.Loop)]
    public void Build(BlockRow* rows, int count)
    {
        Debug.Assert(count > 0);
        CountVectors vectors = _vectors;
        (long stride, int longest, int least) = (vectors.Stride, _selection.MaxLength, _selection.MinimumTotal);
        long mostNodes = least > 1 ? count : 2L * count;
        Nodes = _nodes.Reserve(mostNodes);
        Counts = _counts.Pointer;
        Links = _links.Reserve(count);
        int* unplaced = _unplacedRows.Reserve(count);
        (NodeCount, _unplaced) = (0, 0);

        // The slot above the top holds the leaf or the node that is being closed. The bottom is above the block's root.
        OpenBlockNode* bottom = _open.Reserve(count + 2L), top = bottom;
        int* topCounts = _openCounts.Reserve(2 * stride);
        *top = new OpenBlockNode { FirstChild = None };
        for (int row = 0; row < count; row++)
        {
            int database = Link(row, rows[row].Document);
            if (Links[row].Previous != None)
            {
                CountVectors.CountDuplicate(topCounts - ((top - DeepestBy(bottom, top, Links[row].Previous)) * stride), database);
            }

            unplaced[_unplaced++] = row;
            top[1] = new OpenBlockNode { Depth = Branchless.Smaller(rows[row].Remaining, longest), FirstRow = row, FirstChild = None };
            vectors.SetRow(topCounts + stride, database);
            int next = row + 1 < count ? Branchless.Smaller(rows[row + 1].Lcp, longest) : 0;
            for (; ; top--, topCounts -= stride)
            {
                bool isKept = CountVectors.TotalOf(topCounts + stride) >= least && top[1].Depth > Branchless.Larger(top->Depth, next);
                int closed = isKept ? AddNode(top[1], row + 1, topCounts + stride) : None;
                if (top->Depth < next)
                {
                    // What was closed is the first child of a new node, which takes over its slot and its counts.
                    top++;
                    topCounts = _openCounts.Extend((top - bottom + 2) * stride, (top - bottom + 1) * stride) + ((top - bottom) * stride);
                    (top->Depth, top->FirstChild) = (next, closed);
                    break;
                }

                vectors.Add(topCounts, topCounts + stride);
                if (isKept)
                {
                    (Nodes[closed].NextSibling, top->FirstChild) = (top->FirstChild, closed);
                }

                if (top->Depth == next)
                {
                    break;
                }
            }
        }

        _clock += count;
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Hui's search for the deepest open node that had started by a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OpenBlockNode* DeepestBy(OpenBlockNode* bottom, OpenBlockNode* top, int row)
    {
        for (long candidates = top - bottom + 1; candidates > 1; candidates -= candidates >> 1)
        {
            bottom += (candidates >> 1) & ~Branchless.MaskIfLess((long)row, bottom[candidates >> 1].FirstRow);
        }

        return bottom;
    }

    /// <summary>Links a row to its document's previous one, and returns its database. A document that is left out has no links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Link(int row, int document)
    {
        DocumentState* state = _documents.Pointer + document;
        long previous = state->LatestTime - _clock;
        state->LatestTime = _clock + row;
        RowLinks* links = Links + row;
        *links = new RowLinks { Database = state->Database, Previous = None, Next = None, FirstOfDocument = row };
        if (!Branchless.EitherNegative(previous, state->Database))
        {
            (links->Previous, links->FirstOfDocument, Links[previous].Next) = ((int)previous, Links[previous].FirstOfDocument, row);
        }

        return state->Database;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddNode(in OpenBlockNode open, int endRow, int* counts)
    {
        int node = NodeCount++;
        BlockNode* nodes = Nodes;
        nodes[node] = new BlockNode { Depth = open.Depth, FirstRow = open.FirstRow, EndRow = endRow, Parent = None, FirstChild = open.FirstChild, NextSibling = None };
        Counts = _counts.Extend((node + 1L) * _vectors.Stride, (long)node * _vectors.Stride);
        _vectors.Copy(CountsOf(node), counts);
        for (int child = open.FirstChild; child != None; child = nodes[child].NextSibling)
        {
            nodes[child].Parent = node;
        }

        int* unplaced = _unplacedRows.Pointer;
        int left = _unplaced;
        for (; left > 0 && unplaced[left - 1] >= open.FirstRow; left--)
        {
            Links[unplaced[left - 1]].Node = node;
        }

        _unplaced = left;
        return node;
    }

    private struct OpenBlockNode
    {
        public int Depth;
        public int FirstRow;
        public int FirstChild;
    }

    private struct DocumentState
    {
        public long LatestTime;
        public int Database;
    }
}
