using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Numbers a table's phrases and passages anew by their first use, and packs the parse under those numbers.</summary>
/// <remarks>
/// The table numbered them in whatever order the threads met them. The new numbers make the entries the same on any number of
/// threads, and keep neighbouring phrases together in memory. Only the first quote of a passage has its phrases looked at.
/// </remarks>
internal sealed unsafe class Renumbering : IDisposable
{
    private const int PhrasesPerTask = 1 << 14;

    private readonly PhraseTable _table;
    private readonly ParseShape _shape;
    private readonly SegmentMap _segments;
    private readonly AllocationGroup _kept;
    private readonly NativeBuffer<PhraseRecord> _records;
    private readonly NativeBuffer<Passage> _passages;
    private readonly PackedArray _pool;
    private readonly PackedArray _quotes;
    private readonly NativeBuffer<long> _lastEntries;

    // For each of the table's phrases the new number plus one, and for each new number the table's.
    private readonly NativeBuffer<int> _newNumbers;
    private readonly NativeBuffer<int> _oldNumbers;

    // For each of the table's passages the new number plus one, and for each new number its quotes.
    private readonly NativeBuffer<int> _newPassages;
    private readonly NativeBuffer<long> _quoteCounts;
    private int _nextOwnReverse;
    private int _nextOther;
    private int _nextPassage;

    /// <param name="table">The phrases and passages.</param>
    /// <param name="shape">The size of what will come.</param>
    /// <param name="segments">The text's segments.</param>
    /// <param name="kept">Gets all that is allocated.</param>
    public Renumbering(PhraseTable table, ParseShape shape, SegmentMap segments, AllocationGroup kept)
    {
        (_table, _shape, _segments, _kept, _nextOther) = (table, shape, segments, kept, table.Phrases.OwnReverses);
        _pool = kept.Add(() => new PackedArray(shape.PooledEntries, PackedParse.WidthFor(shape.Phrases)));
        _quotes = kept.Add(() => new PackedArray(shape.Quotes, PackedParse.WidthFor(shape.Passages)));
        _passages = kept.Allocate<Passage>(shape.Passages + 1);
        _lastEntries = kept.Allocate<long>(segments.ForwardCount);
        _records = kept.Allocate<PhraseRecord>(shape.Phrases);
        _newNumbers = kept.Allocate<int>(shape.Phrases);
        _oldNumbers = kept.Allocate<int>(shape.Phrases);
        _newPassages = kept.Allocate<int>(shape.Passages);
        _quoteCounts = kept.Allocate<long>(shape.Passages);
    }

    /// <summary>The working space, beside the table and the text.</summary>
    public static long BytesFor(ParseShape shape) => (2 * sizeof(int) * shape.Phrases) + ((sizeof(int) + sizeof(long)) * shape.Passages);

    /// <summary>Drains the queues, and frees the table once it is no longer needed. The text takes over the segments.</summary>
    public ParsedText ToText(IReadOnlyList<EntryRun> runs, Job job)
    {
        Drain(runs, job);
        _table.Passages.Dispose();
        CountUses();
        PhraseDictionary dictionary = ToDictionary(job);
        _table.Dispose();
        SegmentMap entrySegments = _kept.Add(() => _segments.WithEnds(_lastEntries));
        PackedParse parse = _kept.Add(() => new PackedParse(_pool, _passages, _quotes, _shape.Entries, _segments.ForwardLength));
        return new ParsedText(dictionary, parse, _segments, entrySegments);
    }

    public void Dispose()
    {
        _newNumbers.Dispose();
        _oldNumbers.Dispose();
        _newPassages.Dispose();
        _quoteCounts.Dispose();
    }

    [MethodImpl(Kernel.Loop)]
    private void Drain(IReadOnlyList<EntryRun> runs, Job job)
    {
        var writer = new BitWriter(_quotes.Buffer);
        long entry = 0, position = 0;
        int segment = 0;
        foreach (EntryRun run in runs)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (long end = entry + run.Entries; entry < end;)
            {
                uint quote = run.Queue.Dequeue();
                ref int known = ref _newPassages[quote >> 1];
                int passage = (known = known > 0 ? known : AddPassage(quote, entry) + 1) - 1;
                writer.Write(((ulong)passage << 1) | (quote & 1), _quotes.Width);
                _quoteCounts[passage]++;
                entry += _passages[passage + 1].Start - _passages[passage].Start;
                if ((position += _passages[passage].Advance) > _segments.Ends[segment])
                {
                    _lastEntries[segment++] = entry - 1;
                }
            }
        }
    }

    /// <summary>Pools the passage of a quote that starts at an entry, and numbers its new phrases in the order of the text.</summary>
    [MethodImpl(Kernel.Loop)]
    private int AddPassage(uint quote, long firstEntry)
    {
        ReadOnlySpan<uint> entries = _table.EntriesOf((int)(quote >> 1));
        int start = _passages[_nextPassage].Start, overlap = _table.Triggers.Length;
        long advance = 0;
        for (int offset = 0; offset < entries.Length; offset++)
        {
            int index = (quote & 1) == 0 ? offset : entries.Length - 1 - offset;
            int number = NumberOf((int)(entries[index] >> 1), firstEntry + offset);
            ref readonly PhraseRecord record = ref _records[number];
            int isReverse = (record.Flags & PhraseFlags.OwnReverse) != 0 ? 0 : (int)(entries[index] & 1);
            _pool.Fill(start + index, (2L * number) + isReverse);

            // The phrase's last trigger is the next one's first, unless the text ends its segment there.
            PhraseFlags flags = isReverse == 0 ? record.Flags : record.Flags.Mirrored();
            advance += record.Length + ((flags & PhraseFlags.Last) != 0 ? 1L : -overlap);
        }

        (_passages[_nextPassage], _passages[_nextPassage + 1]) = (new Passage(start, advance), new Passage(start + entries.Length, 0));
        return _nextPassage++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NumberOf(int oldNumber, long entry)
    {
        if (_newNumbers[oldNumber] == 0)
        {
            PackedString phrase = _table.Phrases[oldNumber];
            int number = (phrase.Flags & PhraseFlags.OwnReverse) != 0 ? _nextOwnReverse++ : _nextOther++;
            (_newNumbers[oldNumber], _oldNumbers[number]) = (number + 1, oldNumber);
            _records[number] = new PhraseRecord { Length = phrase.Length, FirstEntry = entry, Flags = phrase.Flags };
        }

        return _newNumbers[oldNumber] - 1;
    }

    /// <exception cref="InputException">A phrase has more uses than can be counted.</exception>
    [MethodImpl(Kernel.Loop)]
    private void CountUses()
    {
        for (int passage = 0, index = 0; passage < _nextPassage; passage++)
        {
            for (; index < _passages[passage + 1].Start; index++)
            {
                ref int uses = ref _records[_pool[index] >> 1].Uses;
                uses = uses + _quoteCounts[passage] <= int.MaxValue ? uses + (int)_quoteCounts[passage] : throw ParseShape.TooRepetitive();
            }
        }
    }

    private PhraseDictionary ToDictionary(Job job)
    {
        StringTable phrases = _table.Phrases;
        NativeBuffer<ulong> words = _kept.Allocate<ulong>((_shape.DictionarySlots / Bases.PerWord) + 2);
        SegmentMap segments = _kept.Add(() => PhraseDictionary.SegmentsOf(_records, _table.BothStrands));
        job.ForEach((phrases.Count + PhrasesPerTask - 1) / PhrasesPerTask, task =>
        {
            var writer = new SharedBitWriter(words, 2 * segments.StartOf(task * PhrasesPerTask));
            for (int number = task * PhrasesPerTask, end = Math.Min(phrases.Count, number + PhrasesPerTask); number < end; number++)
            {
                ParseAssembler.Write(phrases[_oldNumbers[number]], isReverse: false, skipped: 0, ref writer);
                writer.Write(0, 2);
            }

            writer.Finish();
        });
        return new PhraseDictionary(_table.Triggers, new PackedText(words, "ACGT"u8.ToArray(), segments), _records, phrases.OwnReverses);
    }
}
