using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Numbers a table's phrases anew by their first use, and packs the entries under those numbers.</summary>
/// <remarks>
/// The table numbered the phrases in whatever order the threads met them. The new numbers make the parse the same on any number
/// of threads, and keep neighbouring phrases together in memory. The queues are drained in waves, so that they are freed as the
/// parse grows. All threads look up and pack a wave's pieces, and one numbers the phrases that are new in it.
/// </remarks>
internal sealed unsafe class Renumbering : IDisposable
{
    /// <summary>A multiple of 64, so that pieces share no word of the parse, and no checkpoint.</summary>
    private const int PieceEntries = 1 << 14;

    private const int PiecesPerThread = 4;
    private const int PhrasesPerTask = 1 << 14;

    private readonly PhraseTable _table;
    private readonly AllocationGroup _kept;
    private readonly Job _job;
    private readonly NativeBuffer<PhraseRecord> _records;

    // For each of the table's numbers the new one plus one, and for each new number the table's.
    private readonly NativeBuffer<int> _newNumbers;
    private readonly NativeBuffer<int> _oldNumbers;
    private readonly NativeBuffer<uint> _wave;
    private readonly Piece[] _pieces;
    private int _nextOwnReverse;
    private int _nextOther;
    private int _segment;
    private long _position;

    /// <param name="table">The phrases.</param>
    /// <param name="kept">Gets all that is allocated.</param>
    /// <param name="entries">The entries that will come.</param>
    /// <param name="segments">Their segments.</param>
    /// <param name="job">The threads.</param>
    public Renumbering(PhraseTable table, AllocationGroup kept, long entries, int segments, Job job)
    {
        (_table, _kept, _job, _nextOther) = (table, kept, job, table.OwnReverses);
        Parse = kept.Add(() => new PackedArray(entries, ParsedText.WidthFor(table.Count)));
        Checkpoints = kept.Allocate<long>(ParsedText.CheckpointsFor(entries));
        LastEntries = kept.Allocate<long>(segments);
        _records = kept.Allocate<PhraseRecord>(table.Count);
        _newNumbers = kept.Allocate<int>(table.Count);
        _oldNumbers = kept.Allocate<int>(table.Count);
        _wave = kept.Allocate<uint>(WaveEntries(entries, job.Threads));
        _pieces = new Piece[(_wave.Length + PieceEntries - 1) / PieceEntries];
        for (int i = 0; i < _pieces.Length; i++)
        {
            _pieces[i] = new Piece();
        }
    }

    public PackedArray Parse { get; }

    public NativeBuffer<long> Checkpoints { get; }

    public NativeBuffer<long> LastEntries { get; }

    /// <summary>A wave, and its lists of unknown entries, which double as they grow.</summary>
    public static long WaveBytes(long entries, int threads) => 3 * sizeof(uint) * WaveEntries(entries, threads);

    public void Drain(IReadOnlyList<EntryRun> runs)
    {
        int firstEntry = 0, filled = 0;
        foreach (EntryRun run in runs)
        {
            for (long left = run.Entries; left > 0;)
            {
                ReadOnlySpan<uint> some = run.Queue.Dequeue(Math.Min(left, _wave.Length - filled));
                some.CopyTo(_wave.Slice(filled, some.Length));
                (left, filled) = (left - some.Length, filled + some.Length);
                if (filled == _wave.Length || firstEntry + filled == Parse.Length)
                {
                    PackWave(firstEntry, filled);
                    (firstEntry, filled) = (firstEntry + filled, 0);
                }
            }
        }
    }

    public PhraseDictionary ToDictionary()
    {
        NativeBuffer<ulong> words = _kept.Allocate<ulong>((_table.ShapeWith(0).DictionarySlots / Bases.PerWord) + 2);
        SegmentMap segments = _kept.Add(() => PhraseDictionary.SegmentsOf(_records, _table.BothStrands));
        _job.ForEach((_table.Count + PhrasesPerTask - 1) / PhrasesPerTask, task =>
        {
            var writer = new SharedBitWriter(words, 2 * segments.StartOf(task * PhrasesPerTask));
            for (int number = task * PhrasesPerTask, end = Math.Min(_table.Count, number + PhrasesPerTask); number < end; number++)
            {
                ParseAssembler.Write(_table[_oldNumbers[number]], isReverse: false, skipped: 0, ref writer);
                writer.Write(0, 2);
            }

            writer.Finish();
        });
        return new PhraseDictionary(_table.Triggers, new PackedText(words, "ACGT"u8.ToArray(), segments), _records, _table.OwnReverses);
    }

    public void Dispose()
    {
        _newNumbers.Dispose();
        _oldNumbers.Dispose();
        _wave.Dispose();
    }

    private static long WaveEntries(long entries, int threads) => Math.Min(entries, (long)threads * PiecesPerThread * PieceEntries);

    private void PackWave(int firstEntry, int count)
    {
        int pieces = (count + PieceEntries - 1) / PieceEntries;
        for (int i = 0; i < pieces; i++)
        {
            _pieces[i].MoveTo(_wave.Pointer + (i * PieceEntries), firstEntry + (i * PieceEntries), Math.Min(PieceEntries, count - (i * PieceEntries)));
        }

        _job.ForEach(pieces, i => LookUp(_pieces[i]));
        Array.ForEach(_pieces[..pieces], NumberUnknown);
        _job.ForEach(pieces, i => Pack(_pieces[i]));
        Array.ForEach(_pieces[..pieces], Append);
    }

    /// <summary>Gives the entries of known phrases their new numbers, and lists the others.</summary>
    [MethodImpl(Kernel.Loop)]
    private void LookUp(Piece piece)
    {
        uint* entries = piece.Entries;
        int* newNumbers = _newNumbers.Pointer;
        for (int i = 0; i < piece.Count; i++)
        {
            Debug.Assert(entries[i] >> 1 < _table.Count);
            int number = newNumbers[entries[i] >> 1] - 1;
            if (number < 0)
            {
                piece.Unknown.Add(i);
            }
            else
            {
                entries[i] = (uint)(2 * number) + (entries[i] & 1);
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void NumberUnknown(Piece piece)
    {
        foreach (int i in piece.Unknown)
        {
            int oldNumber = (int)(piece.Entries[i] >> 1), number = _newNumbers[oldNumber] - 1;
            if (number < 0)
            {
                PackedPhrase phrase = _table[oldNumber];
                number = (phrase.Flags & PhraseFlags.OwnReverse) != 0 ? _nextOwnReverse++ : _nextOther++;
                (_newNumbers[oldNumber], _oldNumbers[number]) = (number + 1, oldNumber);
                _records[number] = new PhraseRecord { Length = phrase.Length, FirstEntry = piece.FirstEntry + i, Flags = phrase.Flags };
            }

            piece.Entries[i] = (uint)(2 * number) + (piece.Entries[i] & 1);
        }
    }

    /// <summary>Writes a piece's entries and counts their uses. Its checkpoints are as yet counted from its own start.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Pack(Piece piece)
    {
        int overlap = _table.Triggers.Length;
        long position = 0;
        for (int i = 0, entry = piece.FirstEntry; i < piece.Count; i++, entry++)
        {
            if ((entry & ((1 << ParsedText.CheckpointShift) - 1)) == 0)
            {
                Checkpoints[entry >> ParsedText.CheckpointShift] = position;
            }

            PhraseRecord* record = _records.Pointer + (piece.Entries[i] >> 1);
            position += record->Length - overlap;
            bool isLast = ((int)record->Flags & ((int)PhraseFlags.Last >> (int)(piece.Entries[i] & 1))) != 0;
            if (isLast)
            {
                position += overlap + 1;
                piece.LastEntries.Add(entry);
            }
        }

        // An atomic addition would hold up the misses of the loop above. By now the records are in the cache.
        for (int i = 0; i < piece.Count; i++)
        {
            Interlocked.Increment(ref _records.Pointer[piece.Entries[i] >> 1].Uses);
        }

        Parse.Store(piece.FirstEntry, new ReadOnlySpan<uint>(piece.Entries, piece.Count));
        piece.Slots = position;
    }

    private void Append(Piece piece)
    {
        for (long i = piece.FirstEntry >> ParsedText.CheckpointShift; i < ParsedText.CheckpointsFor(piece.FirstEntry + piece.Count); i++)
        {
            Checkpoints[i] += _position;
        }

        foreach (int entry in piece.LastEntries)
        {
            LastEntries[_segment++] = entry;
        }

        _position += piece.Slots;
    }

    /// <summary>The entries of a wave that one thread takes at a time.</summary>
    private sealed class Piece
    {
        public uint* Entries { get; private set; }

        public int FirstEntry { get; private set; }

        public int Count { get; private set; }

        /// <summary>The indexes of the entries whose phrases had no new number before the wave.</summary>
        public List<int> Unknown { get; } = [];

        public List<int> LastEntries { get; } = [];

        /// <summary>The slots of the text that its entries advance by.</summary>
        public long Slots { get; set; }

        public void MoveTo(uint* entries, int firstEntry, int count)
        {
            Entries = entries;
            (FirstEntry, Count) = (firstEntry, count);
            Unknown.Clear();
            LastEntries.Clear();
        }
    }
}
