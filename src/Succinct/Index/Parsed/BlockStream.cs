using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>One traversal of all the blocks, which derives those that are not stored.</summary>
/// <remarks>
/// A thread that has a block sorts its rows into a list for each phrase before them, which is one step of LF for all of
/// them at once. The thread that delivers a block's last list goes on with that block. So a thread walks leftwards along all
/// the genomes together, and finds their entries in its cache. The lists are small and many, and come from malloc.
/// </remarks>
internal sealed unsafe class BlockStream : IDisposable
{
    private const int StartsPerTask = 8;

    /// <summary>A task stops once it has visited one in this many of a thread's rows, so that no thread is left working alone.</summary>
    /// <remarks>The blocks that it has made ready wait for the next round, in which all threads share them.</remarks>
    private const int TasksPerThread = 16;

    private readonly BlockGraph _graph;
    private readonly ParsedText _text;
    private readonly StoredRows _stored;
    private readonly AllocationGroup _memory = new();

    // For each phrase the list of its rows while they wait, and for each block the lists that it still awaits.
    private readonly NativeBuffer<nint> _lists;
    private readonly NativeBuffer<int> _awaited;

    public BlockStream(BlockGraph graph, StoredRows stored)
    {
        (_graph, _text, _stored) = (graph, graph.Text, stored);
        _lists = _memory.Allocate<nint>(graph.Links.Length);
        _awaited = _memory.Allocate<int>(graph.Count);
    }

    /// <summary>A list and a cursor for each orientation of a phrase, a count for each block, and the waiting rows, of which many threads have more.</summary>
    public static long BytesFor(ParsedSizes sizes) =>
        (2 * (sizeof(nint) + sizeof(int)) * sizes.Parse.Phrases) + (sizeof(int) * sizes.Blocks) + (sizes.WaitingBytes * 5 / 4);

    public void Run(Job job, Action<PhraseBlock, int> visit)
    {
        BlockSchedule.CountAwaited(_graph, _awaited, job);
        ListSegmentEnds();
        int[] starts = BlockSchedule.Starts(_graph, _awaited, job);
        using var workers = new PerWorker<Worker>(job, () => new Worker(this));
        long rowsPerTask = job.Threads == 1 ? long.MaxValue : (_text.Entries / job.Threads / TasksPerThread) + 1;
        for (int perTask = StartsPerTask; starts.Length > 0; perTask = 1)
        {
            int[][] left = new int[(starts.Length + perTask - 1) / perTask][];
            job.ForEach(left.Length, (task, worker) =>
                left[task] = workers[worker].RunFrom(starts.AsSpan(task * perTask, Math.Min(perTask, starts.Length - (task * perTask))), rowsPerTask, visit, worker));
            starts = [.. left.SelectMany(blocks => blocks)];
        }
    }

    public void Dispose()
    {
        for (long phrase = 0; phrase < _lists.Length; phrase++)
        {
            NativeMemory.Free((void*)_lists[phrase]);
        }

        _memory.Dispose();
    }

    private BlockRow* NewList(int phrase) => (BlockRow*)(_lists[phrase] = (nint)NativeMemory.Alloc((nuint)_text.Dictionary.UsesOf(phrase), (nuint)sizeof(BlockRow)));

    /// <summary>The rows of a phrase that ends its segment are all equal, so they may come in any order.</summary>
    private void ListSegmentEnds()
    {
        using var listed = new NativeBuffer<int>(_lists.Length);
        SegmentMap segments = _text.EntrySegments;
        for (int segment = 0; segment < segments.Count; segment++)
        {
            long entry = segment < segments.ForwardCount ? segments.EndOf(segment) : _text.Entries - 1 - segments.StartOf(segments.Count - 1 - segment);
            int phrase = _text.PhraseAt(entry), length = _text.Dictionary.LengthOf(phrase);
            if (_graph.IsDerived(phrase))
            {
                BlockRow* list = listed[phrase] == 0 ? NewList(phrase) : (BlockRow*)_lists[phrase];
                list[listed[phrase]++] = new BlockRow { Entry = entry, Lcp = length, Remaining = length, Document = segments.DocumentAt(entry) };
            }
        }
    }

    /// <summary>Where the next row of one phrase goes.</summary>
    private struct Target
    {
        public BlockRow* Next;
        public int Advance;
        public int LastRow;
    }

    /// <summary>The least LCP from a row on. The entries of the stack ascend in both fields.</summary>
    private struct Minimum
    {
        public int Row;
        public int Lcp;
    }

    private sealed class Worker(BlockStream stream) : IDisposable
    {
        private readonly BlockGraph _graph = stream._graph;
        private readonly ParsedText _text = stream._text;
        private readonly Stack<int> _ready = new();
        private readonly ScratchArray<BlockRow> _rows = new();
        private readonly ScratchArray<int> _phraseOfRow = new();
        private readonly ScratchArray<Target> _targets = new();
        private readonly ScratchArray<Minimum> _minima = new();

        /// <returns>The blocks that are ready and were not visited, since the rows ran out.</returns>
        public int[] RunFrom(ReadOnlySpan<int> starts, long mostRows, Action<PhraseBlock, int> visit, int worker)
        {
            for (int i = starts.Length - 1; i >= 0; i--)
            {
                _ready.Push(starts[i]);
            }

            while (mostRows > 0 && _ready.TryPop(out int block))
            {
                int count = (int)_graph.RowsOf(block);
                mostRows -= count;
                BlockRow* rows = _rows.Reserve(count);
                int* phraseOfRow = _phraseOfRow.Reserve(count);
                if (_graph.IsStored(block))
                {
                    Load(_graph.FirstStoredRow(block), count, rows);
                }
                else
                {
                    Join(block, rows);
                }

                ReadOnlySpan<int> phrasesBefore = _graph.PhrasesBefore(block);
                FindPhrasesBefore(rows, count, phraseOfRow, phrasesBefore.Length);
                Deliver(rows, count, phraseOfRow, phrasesBefore);
                visit(new PhraseBlock(new ReadOnlySpan<BlockRow>(rows, count), phrasesBefore, new ReadOnlySpan<int>(phraseOfRow, count)), worker);
            }

            int[] left = [.. _ready];
            _ready.Clear();
            return left;
        }

        public void Dispose()
        {
            _rows.Dispose();
            _phraseOfRow.Dispose();
            _targets.Dispose();
            _minima.Dispose();
        }

        /// <summary>The least LCP of the rows after <paramref name="row"/>. The top of the stack must be one of them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int LeastAfter(int row, Minimum* minima, int count)
        {
            int low = 0;
            for (int high = count - 1; low < high;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = minima[middle].Row <= row ? (middle + 1, high) : (low, middle);
            }

            return minima[low].Lcp;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Push(Minimum* minima, int count, int row, int lcp)
        {
            while (count > 0 && minima[count - 1].Lcp >= lcp)
            {
                count--;
            }

            minima[count] = new Minimum { Row = row, Lcp = lcp };
            return count + 1;
        }

        [MethodImpl(Kernel.Loop)]
        private void Load(long firstRow, int count, BlockRow* rows)
        {
            (SegmentMap segments, StoredRows stored) = (_text.EntrySegments, stream._stored);
            for (int i = 0; i < count; i++)
            {
                rows[i] = stored[firstRow + i];
                _text.PrefetchEntry(rows[i].Entry - 1);
                rows[i].Document = segments.DocumentAt(rows[i].Entry);
            }
        }

        /// <summary>Puts the lists of a block's phrases end to end, and frees them.</summary>
        private void Join(int block, BlockRow* rows)
        {
            int previous = -1;
            foreach (int phrase in _graph.PhrasesOf(block))
            {
                int count = (int)_text.Dictionary.UsesOf(phrase);
                ref nint list = ref stream._lists[phrase];
                new ReadOnlySpan<BlockRow>((void*)list, count).CopyTo(new Span<BlockRow>(rows, count));
                NativeMemory.Free((void*)list);
                list = 0;
                rows->Lcp = previous < 0 ? 0 : _text.Dictionary.CommonPrefix(previous, phrase);
                rows += count;
                previous = phrase;
            }
        }

        [MethodImpl(Kernel.Loop)]
        [SkipLocalsInit]
        private void FindPhrasesBefore(BlockRow* rows, int count, int* phraseOfRow, int phrases)
        {
            if (phrases == 1)
            {
                new Span<int>(phraseOfRow, count).Clear();
                return;
            }

            long* entries = stackalloc long[Cache.Burst];
            PhraseLinks* links = _graph.Links.Pointer;
            for (int done = 0; done < count; done += Cache.Burst)
            {
                int some = Math.Min(Cache.Burst, count - done);
                for (int i = 0; i < some; i++)
                {
                    entries[i] = rows[done + i].Entry - 1;
                }

                _text.PhrasesAt(entries, some, phraseOfRow + done);
            }

            for (int i = 0; i < count; i++)
            {
                phraseOfRow[i] = links[phraseOfRow[i]].IndexAtEnd;
                Debug.Assert(phraseOfRow[i] < phrases);
            }
        }

        private void Deliver(BlockRow* rows, int count, int* phraseOfRow, ReadOnlySpan<int> phrases)
        {
            Target* targets = _targets.Reserve(phrases.Length);
            for (int i = 0; i < phrases.Length; i++)
            {
                BlockRow* list = _graph.IsDerived(phrases[i]) ? stream.NewList(phrases[i]) : null;
                targets[i] = new Target { Next = list, Advance = _text.Dictionary.AdvanceOf(phrases[i]), LastRow = -1 };
            }

            Distribute(rows, count, phraseOfRow, targets);
            for (int i = 0; i < phrases.Length; i++)
            {
                int block = _graph.Links[phrases[i]].StartBlock;
                if (targets[i].Next is not null && Interlocked.Decrement(ref stream._awaited[block]) == 0)
                {
                    _ready.Push(block);
                }
            }
        }

        /// <summary>
        /// A stable partition that carries the LCPs along. Within a run of rows with one phrase they carry over as they are.
        /// The first row of a run shares with its phrase's previous row the least LCP of the rows between them.
        /// </summary>
        [MethodImpl(Kernel.Loop)]
        private void Distribute(BlockRow* rows, int count, int* phraseOfRow, Target* targets)
        {
            Minimum* minima = _minima.Reserve(count + 1L);
            for (int start = 0, end, stacked = 0; start < count; start = end)
            {
                int phrase = phraseOfRow[start], least = rows[start].Lcp;
                Target* target = targets + phrase;
                int sharedWithPrevious = target->LastRow < 0 ? 0 : Math.Min(least, LeastAfter(target->LastRow, minima, stacked));
                BlockRow* next = target->Next;
                for (end = start; end < count && phraseOfRow[end] == phrase; end++)
                {
                    least = Branchless.Smaller(least, rows[end].Lcp);
                    if (next is not null)
                    {
                        *next++ = StepBack(rows[end], target->Advance);
                    }
                }

                if (next is not null)
                {
                    target->Next->Lcp = sharedWithPrevious + target->Advance;
                    target->Next = next;
                }

                target->LastRow = end - 1;
                stacked = Push(minima, stacked, end - 1, least);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static BlockRow StepBack(in BlockRow row, int letters) =>
            new() { Entry = row.Entry - 1, Lcp = row.Lcp + letters, Remaining = row.Remaining + letters, Document = row.Document };
    }
}
