using System.Runtime.CompilerServices;

namespace Succinct.Text.Parsing;

/// <summary>Hands packed DNA to a <see cref="PhraseCutter"/> in batches. It is not thread-safe.</summary>
/// <remarks>With a thread to spare, one batch is cut while the next is read. That overlaps the two halves of the work on a single large file.</remarks>
/// <param name="table">The phrases.</param>
/// <param name="hasSpareThread">Whether the cutter may run on a thread of the pool.</param>
internal sealed class CutterFeed(PhraseTable table, bool hasSpareThread) : IDisposable
{
    /// <summary>Enough for about a millisecond of cutting, which is worth waking a thread for.</summary>
    private const int WordsPerHandover = 1 << 14;

    private const int WordsPerCall = 1 << 8;

    private readonly PhraseCutter _cutter = new(table);
    private Batch _filling = new(hasSpareThread ? WordsPerHandover : WordsPerCall);
    private Batch? _handedOver = hasSpareThread ? new(WordsPerHandover) : null;
    private Task _cutting = Task.CompletedTask;

    /// <summary>What the cutter held when it last stood still.</summary>
    public long Bytes { get; private set; }

    /// <inheritdoc cref="PhraseCutter.Add"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong word)
    {
        Batch batch = _filling;
        batch.Words[batch.Count++] = word;
        if (batch.Count == batch.Words.Length)
        {
            PassOn();
        }
    }

    /// <inheritdoc cref="PhraseCutter.EndSegment"/>
    public void EndSegment(int slotsAhead) => _filling.EndMarks.Add((_filling.Count * Bases.PerWord) + slotsAhead);

    /// <summary>Cuts what is left, which must be whole segments.</summary>
    /// <returns>The entries since the last call.</returns>
    public EntryRun EndFile()
    {
        Await();
        _filling.MoveTo(_cutter);
        var run = new EntryRun(_cutter.Entries, _cutter.EndFile());
        Bytes = _cutter.Bytes;
        return run;
    }

    /// <summary>Frees the entries. Later ones are counted but not kept.</summary>
    public void Discard()
    {
        Await();
        _cutter.Entries.Discard();
    }

    public void Dispose()
    {
        // Reading may have failed while a batch was being cut. That failure is the one to report.
        _cutting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _cutter.Dispose();
    }

    private void Await() => _cutting.GetAwaiter().GetResult();

    private void PassOn()
    {
        Await();
        Bytes = _cutter.Bytes;
        Batch full = _filling;
        if (_handedOver is null)
        {
            full.MoveTo(_cutter);
        }
        else
        {
            (_filling, _handedOver) = (_handedOver, full);
            _cutting = Task.Run(() => full.MoveTo(_cutter));
        }
    }

    private sealed class Batch(int capacity)
    {
        public ulong[] Words { get; } = new ulong[capacity];

        public int Count { get; set; }

        /// <summary>The slots of the end marks, counted from the batch's start.</summary>
        public List<int> EndMarks { get; } = [];

        public void MoveTo(PhraseCutter cutter)
        {
            int added = 0;
            foreach (int slot in EndMarks)
            {
                AddWords(cutter, added, added = slot / Bases.PerWord);
                cutter.EndSegment(slot % Bases.PerWord);
            }

            AddWords(cutter, added, Count);
            EndMarks.Clear();
            Count = 0;
        }

        private void AddWords(PhraseCutter cutter, int first, int end)
        {
            foreach (ulong word in Words.AsSpan(first..end))
            {
                cutter.Add(word);
            }
        }
    }
}
