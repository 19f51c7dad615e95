using System.Runtime.CompilerServices;

namespace Succinct.Text.Parsing;

/// <summary>Has one stream of packed DNA cut into phrases, in batches that spare threads share. It is not thread-safe.</summary>
/// <remarks>
/// Where a phrase ends depends only on the letters there. So an idle cutter can find the open phrase from the last words of a
/// batch, and go on with the stream while the first cutter finishes that batch on another thread. If no cutter is idle, or those
/// words end no phrase, the thread that reads cuts the batch itself.
/// </remarks>
internal sealed class CutterFeed : IDisposable
{
    /// <summary>Cutting takes about twice as long as reading, so the thread that reads could not keep more than these busy.</summary>
    public const int MostHelpers = 4;

    /// <summary>Enough for about a millisecond of cutting, which is worth waking a thread for.</summary>
    private const int WordsPerHandover = 1 << 14;

    private const int WordsPerCall = 1 << 8;

    private readonly Lane[] _lanes;

    // The entries of each share of the file, which is the batches that one cutter took in a row.
    private readonly List<Task<EntryRun>> _shares = [];
    private Lane _current;

    /// <param name="table">The phrases.</param>
    /// <param name="spareThreads">The threads of the pool that may cut.</param>
    /// <param name="batchWords">Lets tests hand over far more often.</param>
    public CutterFeed(PhraseTable table, int spareThreads, int? batchWords = null)
    {
        _lanes = new Lane[1 + Math.Min(spareThreads, MostHelpers)];
        for (int i = 0; i < _lanes.Length; i++)
        {
            _lanes[i] = new Lane(new PhraseCutter(table), batchWords ?? (spareThreads > 0 ? WordsPerHandover : WordsPerCall));
        }

        _current = _lanes[0];
    }

    /// <summary>What the cutters held when they last stood still.</summary>
    public long Bytes
    {
        get
        {
            long bytes = 0;
            foreach (Lane lane in _lanes)
            {
                bytes += lane.Bytes;
            }

            return bytes;
        }
    }

    /// <inheritdoc cref="PhraseCutter.Add"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong word)
    {
        Lane lane = _current;
        lane.Words[lane.Count++] = word;
        if (lane.Count == lane.Words.Length)
        {
            PassOn();
        }
    }

    /// <inheritdoc cref="PhraseCutter.EndSegment"/>
    public void EndSegment(int slotsAhead) => _current.EndMarks.Add((_current.Count * Bases.PerWord) + slotsAhead);

    /// <summary>Cuts what is left, which must be whole segments.</summary>
    /// <returns>The entries since the last call, in the order of the text.</returns>
    public EntryRun[] EndFile()
    {
        _shares.Add(Task.FromResult(_current.EndShare(endsFile: true)));
        EntryRun[] runs = [.. _shares.Select(share => share.GetAwaiter().GetResult())];
        _shares.Clear();
        return runs;
    }

    /// <summary>Frees the entries. Later ones are counted but not kept.</summary>
    public void Discard()
    {
        foreach (Lane lane in _lanes)
        {
            if (!lane.Cutter.Quotes.Discards)
            {
                lane.Await();
                lane.Cutter.Quotes.Discard();
            }
        }
    }

    public void Dispose()
    {
        foreach (Lane lane in _lanes)
        {
            // Reading may have failed while a batch was being cut. That failure is the one to report.
            lane.Cutting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            lane.Cutter.Dispose();
        }
    }

    private void PassOn()
    {
        Lane full = _current;
        if (FindIdle() is { } next && next.TryFollow(full))
        {
            Task<EntryRun> share = Task.Run(() => full.EndShare(endsFile: false));
            _shares.Add(share);
            full.Cutting = share;
            _current = next;
        }
        else
        {
            full.CutBatch();
        }
    }

    private Lane? FindIdle()
    {
        foreach (Lane lane in _lanes)
        {
            if (lane != _current && lane.Cutting.IsCompleted)
            {
                lane.Await();
                return lane;
            }
        }

        return null;
    }

    /// <summary>A cutter with the batch that waits for it.</summary>
    private sealed class Lane(PhraseCutter cutter, int capacity)
    {
        /// <summary>With the default triggers, these words end about thirty phrases.</summary>
        private const int WordsFollowed = 64;

        public PhraseCutter Cutter => cutter;

        public ulong[] Words { get; } = new ulong[capacity];

        public int Count { get; set; }

        /// <summary>The slots of the end marks, counted from the batch's start.</summary>
        public List<int> EndMarks { get; } = [];

        public Task Cutting { get; set; } = Task.CompletedTask;

        public long Bytes { get; private set; }

        public void Await() => Cutting.GetAwaiter().GetResult();

        /// <summary>Prepares this lane's cutter for the words after another lane's batch, if that batch's last words allow it.</summary>
        public bool TryFollow(Lane before)
        {
            before.Feed(cutter, firstWord: Math.Max(0, before.Count - WordsFollowed));
            return cutter.TrySkipToOpenPhrase();
        }

        public void CutBatch()
        {
            Feed(cutter, firstWord: 0);
            EndMarks.Clear();
            (Count, Bytes) = (0, cutter.Bytes);
        }

        public EntryRun EndShare(bool endsFile)
        {
            CutBatch();
            EntryRun run = endsFile ? cutter.Finish() : cutter.HandOver();
            Bytes = cutter.Bytes;
            return run;
        }

        private void Feed(PhraseCutter target, int firstWord)
        {
            int added = firstWord;
            foreach (int slot in EndMarks)
            {
                if (slot / Bases.PerWord >= firstWord)
                {
                    AddWords(target, added, added = slot / Bases.PerWord);
                    target.EndSegment(slot % Bases.PerWord);
                }
            }

            AddWords(target, added, Count);
        }

        private void AddWords(PhraseCutter target, int first, int end)
        {
            foreach (ulong word in Words.AsSpan(first..end))
            {
                target.Add(word);
            }
        }
    }
}
