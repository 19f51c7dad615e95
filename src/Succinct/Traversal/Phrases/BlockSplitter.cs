using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Traversal.Phrases;

/// <summary>Takes the rows that leave the path out of a block's tree, and judges the nodes above them. It is not thread-safe.</summary>
/// <remarks>
/// Every other node has one letter before all its rows, and so is no pattern. A private mutation therefore costs one path of
/// the tree, and not the whole block. The leaving rows are visited in order with their ancestors on a stack, and Hui's
/// method counts for each ancestor the documents that leave with each letter, and those that it loses altogether.
/// </remarks>
internal sealed unsafe class BlockSplitter(MiningTask task, Selection selection, BlockTree tree, LeftPath path, BlockFindings findings) : IDisposable
{
    /// <summary>A frame has counts for each letter, and then those that its node loses.</summary>
    public const int CountsPerFrame = Letters + 1;

    private const int Letters = 4;

    private readonly CountVectors _vectors = new(task.Databases);
    private readonly ScratchArray<Frame> _frames = new();
    private readonly ScratchArray<int> _frameCounts = new();
    private readonly ScratchArray<int> _latestRows = new();
    private readonly ScratchArray<int> _candidateCounts = new();
    private readonly List<(int Child, int Letter)> _candidates = [];
    private int _depth;
    private int _step;
    private PathStep _at;

    // A bit for each letter that some row leaves with.
    private int _leavingLetters;

    /// <param name="step">The step of the path that ends in the split.</param>
    /// <param name="rows">The number of rows that the tree was built on.</param>
    [MethodImpl(Kernel.Loop)]
    public void Split(int step, int rows)
    {
        (_step, _at, _depth, _leavingLetters) = (step, path.Steps[step], 0, 0);
        _frames.Reserve(tree.NodeCount);
        _latestRows.Reserve((long)Letters * rows);
        foreach (int row in path.Leaving(step))
        {
            while (_depth > 0 && _frames.Pointer[_depth - 1].EndRow <= row)
            {
                Close();
            }

            OpenAncestorsOf(row);
            Remove(row);
        }

        while (_depth > 0)
        {
            Close();
        }

        _candidates.Clear();
    }

    public void Dispose()
    {
        _frames.Dispose();
        _frameCounts.Dispose();
        _latestRows.Dispose();
        _candidateCounts.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* CountsOf(int frame, int letter) => _frameCounts.Pointer + ((((long)frame * CountsPerFrame) + letter) * _vectors.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* LossOf(int frame) => CountsOf(frame, Letters);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OpenAncestorsOf(int row)
    {
        BlockNode* nodes = tree.Nodes;
        Frame* frames = _frames.Pointer;
        int deepestOpen = _depth > 0 ? frames[_depth - 1].Node : BlockTree.None, first = _depth, end = _depth;
        for (int node = tree.Links[row].Node; node != deepestOpen; node = nodes[node].Parent)
        {
            frames[end++] = new Frame { Node = node, FirstRow = nodes[node].FirstRow, EndRow = nodes[node].EndRow, FirstCandidate = _candidates.Count };
        }

        new Span<Frame>(frames + first, end - first).Reverse();
        _frameCounts.Extend((long)end * CountsPerFrame * _vectors.Stride, (long)first * CountsPerFrame * _vectors.Stride);
        _vectors.Clear(CountsOf(first, 0), (end - first) * CountsPerFrame);
        _depth = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Remove(int row)
    {
        RowLinks* links = tree.Links;
        RowLinks own = links[row];
        CountVectors.AddRow(LossOf(_depth - 1), own.Database);
        if ((own.Previous & own.Next) != BlockTree.None)
        {
            // A node keeps the document if it has another of its rows, and then it has a neighbouring one.
            CountVectors.CountDuplicate(LossOf(DeepestWithEither(own.Previous, own.Next)), own.Database);
            if (own.Previous != BlockTree.None)
            {
                links[own.Previous].Next = own.Next;
            }

            if (own.Next != BlockTree.None)
            {
                links[own.Next].Previous = own.Previous;
            }
        }

        int letter = path.LetterOf(row);
        if (letter == LeftPath.NoLetter)
        {
            return;
        }

        _leavingLetters |= 1 << letter;
        CountVectors.AddRow(CountsOf(_depth - 1, letter), own.Database);

        // The slots are never cleared. One is believed only if it names an earlier row that left in the same way.
        ref int latest = ref _latestRows.Pointer[((long)Letters * own.FirstOfDocument) + letter];
        if ((uint)latest < (uint)row && links[latest].FirstOfDocument == own.FirstOfDocument && path.LeavesAt(latest, _step) && path.LetterOf(latest) == letter)
        {
            CountVectors.CountDuplicate(CountsOf(DeepestWithEither(latest, BlockTree.None), letter), own.Database);
        }

        latest = row;
    }

    /// <summary>The deepest open node that holds a row before the current one, or a row after it. One of the two may be none.</summary>
    private int DeepestWithEither(int earlier, int later)
    {
        Frame* frames = _frames.Pointer;
        int low = 0;
        for (int high = _depth - 1; low < high;)
        {
            int middle = (low + high + 1) >>> 1;
            bool holds = frames[middle].FirstRow <= earlier || (uint)later < (uint)frames[middle].EndRow;
            (low, high) = holds ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close()
    {
        int frame = --_depth, node = _frames.Pointer[frame].Node;
        int* counts = tree.CountsOf(node), loss = LossOf(frame);

        // The heavy letter has no rows that leave, so its slot is free for what the node keeps.
        _vectors.Subtract(CountsOf(frame, _at.HeavyLetter), counts, loss);
        if (CountVectors.TotalOf(counts) >= selection.MinimumTotal)
        {
            if (selection.IsMinimal)
            {
                JudgeMinimal(frame, node);
            }
            else
            {
                JudgeUncovered(frame, node);
            }
        }

        _vectors.Copy(counts, CountsOf(frame, _at.HeavyLetter));
        tree.Nodes[node].LastSplit = _step + 1;
        if (frame > 0)
        {
            _vectors.Add(CountsOf(frame - 1, 0), CountsOf(frame, 0), CountsPerFrame);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JudgeUncovered(int frame, int node)
    {
        Frame* frames = _frames.Pointer;
        Counts own = _vectors.View(tree.CountsOf(node));

        // The parent must hear of this child now, before its counts change.
        if (frame > 0 && !frames[frame - 1].IsCovered && selection.Covers(own, _vectors.View(tree.CountsOf(frames[frame - 1].Node))))
        {
            frames[frame - 1].IsCovered = true;
        }

        int length = _at.Most + tree.Nodes[node].Depth;
        if (!frames[frame].IsCovered && selection.Nodes.Contains(length) && selection.Passes(own) && !IsCovered(frame, node, own))
        {
            findings.MoveTo(node, _step, LeftPath.NoLetter);
            findings.Keep(_at.Most, new Lengths(length, length), own);
        }
    }

    /// <summary>Tries the letters on the left, and on the right those children that the split has not touched.</summary>
    private bool IsCovered(int frame, int node, in Counts own)
    {
        for (int letters = _leavingLetters | (1 << _at.HeavyLetter); letters != 0; letters &= letters - 1)
        {
            if (selection.Covers(_vectors.View(CountsOf(frame, int.TrailingZeroCount(letters))), own))
            {
                return true;
            }
        }

        BlockNode* nodes = tree.Nodes;
        for (int child = nodes[node].FirstChild; child != BlockTree.None; child = nodes[child].NextSibling)
        {
            if (nodes[child].LastSplit != _step + 1 && selection.Covers(_vectors.View(tree.CountsOf(child)), own))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A child that fails, but passes with a letter before it, leaves a candidate. The candidate is minimal if the node
    /// itself fails with that letter.
    /// </summary>
    private void JudgeMinimal(int frame, int node)
    {
        int first = _frames.Pointer[frame].FirstCandidate, length = _at.Most + tree.Nodes[node].Depth;
        long stride = _vectors.Stride;
        for (int i = first; i < _candidates.Count && selection.Nodes.Contains(length); i++)
        {
            (int child, int letter) = _candidates[i];
            if (!selection.Passes(_vectors.View(CountsOf(frame, letter))))
            {
                findings.MoveTo(child, _step, letter);
                findings.Keep(_at.Most + 1, new Lengths(length + 2, length + 2), _vectors.View(_candidateCounts.Pointer + (i * stride)));
            }
        }

        Debug.Assert(first <= _candidates.Count);
        _candidates.RemoveRange(first, _candidates.Count - first);
        if (selection.Passes(_vectors.View(tree.CountsOf(node))))
        {
            return;
        }

        for (int letters = _leavingLetters | (1 << _at.HeavyLetter); letters != 0; letters &= letters - 1)
        {
            int letter = int.TrailingZeroCount(letters);
            if (selection.Passes(_vectors.View(CountsOf(frame, letter))))
            {
                long used = _candidates.Count * stride;
                _vectors.Copy(_candidateCounts.Extend(used + stride, used) + used, CountsOf(frame, letter));
                _candidates.Add((node, letter));
            }
        }
    }

    private struct Frame
    {
        public int Node;
        public int FirstRow;
        public int EndRow;
        public int FirstCandidate;

        /// <summary>Whether a child that the split has touched covers the node.</summary>
        public bool IsCovered;
    }
}
