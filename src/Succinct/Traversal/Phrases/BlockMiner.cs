using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Finds the patterns whose first trigger is that of a block. It is not thread-safe.</summary>
/// <remarks>
/// Such a string is some letters before the trigger, then a path down the suffix tree of the rows that have those letters.
/// One tree serves a whole <see cref="LeftPath"/>. The rows that leave the path with one letter are at most half of them,
/// and get a tree of their own afterwards, so no row is in more than a logarithmic number of trees.
/// </remarks>
internal sealed unsafe class BlockMiner : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly Selection _selection;
    private readonly CountVectors _vectors;
    private readonly BlockTree _tree;
    private readonly LeftPath _path;
    private readonly BlockFindings _findings;
    private readonly BlockSplitter _splitter;
    private readonly int _triggerLength;
    private readonly List<SideGroups> _sides = [];
    private readonly Stack<(int Node, int ParentDepth)> _unvisited = new();

    public BlockMiner(ParsedText text, MiningTask task, EdgeRuns runs)
    {
        Selection selection = runs.Selection;
        (_selection, _vectors, _triggerLength) = (selection, new CountVectors(task.Databases), text.Dictionary.Triggers.Length);
        _tree = _memory.Add(() => new BlockTree(task, selection));
        _path = _memory.Add(() => new LeftPath(text.Dictionary, selection));
        _findings = new BlockFindings(_tree, _path, runs);
        _splitter = _memory.Add(() => new BlockSplitter(task, selection, _tree, _path, _findings));
    }

    /// <summary>One thread's memory for the largest block.</summary>
    /// <param name="sizes">The blocks.</param>
    /// <param name="documents">The documents.</param>
    /// <param name="databases">The databases, of which each node has a count.</param>
    /// <param name="fewestDocuments">A node in fewer documents is not kept.</param>
    /// <param name="longest">The longest pattern.</param>
    public static long BytesFor(ParsedSizes sizes, long documents, int databases, int fewestDocuments, int longest)
    {
        // Each kept node lies on the path to one of the lowest, and those have disjoint rows.
        long rows = sizes.LargestBlock, depth = Math.Min(sizes.DeepestPath, Math.Min(sizes.LongestSegment, longest));
        long nodes = Math.Min(fewestDocuments > 1 ? rows : 2 * rows, rows / fewestDocuments * depth);

        // Every node has counts in the tree. Those of one path also have them while they are open, and during a split.
        long countSets = nodes + ((1 + BlockSplitter.CountsPerFrame) * depth);
        long widerCounts = sizeof(int) * (CountVectors.StrideFor(databases) - CountVectors.StrideFor(1));
        return (rows * ParsedSizes.BytesPerBlockRow) + (countSets * widerCounts) + BlockTree.BytesFor(documents);
    }

    public void Mine(PhraseBlock block)
    {
        if (block.Rows.Length < _selection.MinimumTotal)
        {
            return;
        }

        _path.StartBlock(block.PhrasesBefore);
        fixed (BlockRow* rows = block.Rows)
        fixed (int* phraseOfRow = block.PhraseOfRow)
        {
            Mine(rows, phraseOfRow, block.Rows.Length, shared: 0, nesting: 0);
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Mines rows that share some letters before the trigger.</summary>
    private void Mine(BlockRow* rows, int* phraseOfRow, int count, int shared, int nesting)
    {
        bool anyLeaves = _path.Follow(phraseOfRow, count, shared);
        if (!anyLeaves && _selection.Cut.Longest < shared + _triggerLength)
        {
            return;
        }

        if (nesting == _sides.Count)
        {
            _sides.Add(_memory.Add(() => new SideGroups()));
        }

        SideGroups sides = _sides[nesting];
        sides.Clear(count);
        _tree.Build(rows, count);
        _findings.Rows = rows;
        for (int step = 0; step < _path.Steps.Count && _tree.IsFrequent; step++)
        {
            Cut(step);
            _splitter.Split(step, count);
            SetAside(step, rows, phraseOfRow, sides);
        }

        foreach ((int first, int length, int letters) in sides.Groups)
        {
            Mine(sides.Rows.Pointer + first, sides.PhraseOfRow.Pointer + first, length, letters, nesting + 1);
        }
    }

    /// <summary>Keeps the strings of a step that pass and have a length that the selection cuts at.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Cut(int step)
    {
        (int fewest, int most, _) = _path.Steps[step];
        Lengths cut = _selection.Cut;
        if (cut.Longest < fewest + _triggerLength)
        {
            return;
        }

        BlockNode* nodes = _tree.Nodes;
        for (_unvisited.Push((_tree.NodeCount - 1, _triggerLength - 1)); _unvisited.TryPop(out (int Node, int ParentDepth) next);)
        {
            Counts counts = _vectors.View(_tree.CountsOf(next.Node));
            int depth = nodes[next.Node].Depth;
            int first = Math.Max(fewest, cut.Shortest - depth), last = Math.Min(most, cut.Longest - next.ParentDepth - 1);
            if (first <= last && _selection.Passes(counts))
            {
                _findings.MoveTo(next.Node, step, LeftPath.NoLetter);
                for (int before = first; before <= last; before++)
                {
                    Lengths lengths = cut.Within(before + next.ParentDepth + 1, before + depth);
                    _findings.Keep(before, lengths, counts);
                }
            }

            if (counts.Total >= _selection.MinimumTotal && depth < cut.Longest - fewest)
            {
                for (int child = nodes[next.Node].FirstChild; child != BlockTree.None; child = nodes[child].NextSibling)
                {
                    _unvisited.Push((child, depth));
                }
            }
        }
    }

    /// <summary>Copies the rows that leave with each letter, if they can hold a pattern. Each gets the least LCP since the one before.</summary>
    [MethodImpl(Kernel.Loop)]
    private void SetAside(int step, BlockRow* rows, int* phraseOfRow, SideGroups sides)
    {
        ReadOnlySpan<int> leaving = _path.Leaving(step);
        int shared = _path.Steps[step].Most;
        Span<int> rowsOfLetter = stackalloc int[LeftPath.NoLetter + 1];
        foreach (int row in leaving.Length < _selection.MinimumTotal ? [] : leaving)
        {
            rowsOfLetter[_path.LetterOf(row)] += _path.HasRoomAfter(row, shared) ? 1 : 0;
        }

        for (int letter = 0; letter < LeftPath.NoLetter; letter++)
        {
            if (rowsOfLetter[letter] < _selection.MinimumTotal)
            {
                continue;
            }

            int target = sides.Add(rowsOfLetter[letter], shared + 1), previous = int.MaxValue;
            foreach (int row in leaving)
            {
                if (_path.LetterOf(row) == letter)
                {
                    BlockRow copy = rows[row];
                    for (int between = row - 1; between > previous; between--)
                    {
                        copy.Lcp = Branchless.Smaller(copy.Lcp, rows[between].Lcp);
                    }

                    (sides.Rows.Pointer[target], sides.PhraseOfRow.Pointer[target]) = (copy, phraseOfRow[row]);
                    (previous, target) = (row, target + 1);
                }
            }
        }
    }

    /// <summary>The groups of rows that have left one path.</summary>
    private sealed class SideGroups : IDisposable
    {
        private int _rows;

        public ScratchArray<BlockRow> Rows { get; } = new();

        public ScratchArray<int> PhraseOfRow { get; } = new();

        public List<(int First, int Length, int SharedLetters)> Groups { get; } = [];

        public void Clear(int mostRows)
        {
            Rows.Reserve(mostRows);
            PhraseOfRow.Reserve(mostRows);
            Groups.Clear();
            _rows = 0;
        }

        /// <returns>The new group's first row.</returns>
        public int Add(int rows, int sharedLetters)
        {
            Groups.Add((_rows, rows, sharedLetters));
            _rows += rows;
            return _rows - rows;
        }

        public void Dispose()
        {
            Rows.Dispose();
            PhraseOfRow.Dispose();
        }
    }
}
