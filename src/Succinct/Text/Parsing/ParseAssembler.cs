using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Drains the cutters' queues, in input order, into a <see cref="ParsedText"/> or back into a packed text.</summary>
/// <remarks>
/// The table numbered the phrases in whatever order the threads met them. They are numbered anew by their first use, which
/// makes the parse the same on any number of threads, and keeps neighbouring phrases together in memory.
/// </remarks>
internal static unsafe class ParseAssembler
{
    /// <param name="table">The phrases. It is disposed on the way.</param>
    /// <param name="runs">Each file's queue, and how many of its entries are that file's.</param>
    /// <param name="segments">The text's segments, which the result takes over.</param>
    /// <exception cref="InputException">The parse is too long.</exception>
    public static ParsedText ToParsedText(PhraseTable table, IReadOnlyList<EntryRun> runs, SegmentMap segments)
    {
        long entries = runs.Sum(run => run.Entries);
        if (entries > ParseShape.MostEntries)
        {
            throw new InputException(
                $"The input has more than {Wording.Number(ParseShape.MostEntries)} phrases, which is the limit. Raise --phrase-length, or give --index-form sampled.");
        }

        table.Seal();
        var kept = new AllocationGroup();
        try
        {
            using var renumbering = new Renumbering(table, kept, entries, segments.ForwardCount);
            foreach (EntryRun run in runs)
            {
                for (long left = run.Entries; left > 0;)
                {
                    ReadOnlySpan<uint> some = run.Queue.Dequeue(left);
                    renumbering.Add(some);
                    left -= some.Length;
                }
            }

            PhraseDictionary dictionary = renumbering.ToDictionary();
            table.Dispose();
            SegmentMap entrySegments = kept.Add(() => segments.WithEnds(renumbering.LastEntries));
            return new ParsedText(dictionary, renumbering.Parse, renumbering.Checkpoints, segments, entrySegments);
        }
        catch
        {
            kept.Dispose();
            throw;
        }
    }

    /// <summary>Writes the letters and end marks that some entries stand for.</summary>
    [MethodImpl(Kernel.Loop)]
    public static void Expand(PhraseTable table, EntryRun run, ref BitWriter text)
    {
        for (long left = run.Entries; left > 0; left--)
        {
            uint entry = run.Queue.Dequeue();
            bool isReverse = (entry & 1) != 0;
            PackedPhrase phrase = table[(int)(entry >> 1)];
            PhraseFlags flags = isReverse ? phrase.Flags.Mirrored() : phrase.Flags;
            Write(phrase, isReverse, flags.HasFlag(PhraseFlags.First) ? 0 : table.Triggers.Length, ref text);
            if (flags.HasFlag(PhraseFlags.Last))
            {
                text.Write(0, 2);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(in PackedPhrase phrase, bool isReverse, long skipped, ref BitWriter text)
    {
        for (long done = skipped; done < phrase.Length; done += Bases.PerWord)
        {
            int count = (int)Math.Min(Bases.PerWord, phrase.Length - done);
            text.Write(Bases.First(isReverse ? Bases.Before(phrase.Words, phrase.Length - done) : Bases.From(phrase.Words, done), count), 2 * count);
        }
    }

    private sealed class Renumbering : IDisposable
    {
        private readonly PhraseTable _table;
        private readonly AllocationGroup _kept;
        private readonly NativeBuffer<PhraseRecord> _records;

        // For each of the table's numbers the new one plus one, and for each new number the table's.
        private readonly NativeBuffer<int> _newNumbers;
        private readonly NativeBuffer<int> _oldNumbers;
        private BitWriter _writer;
        private int _nextOwnReverse;
        private int _nextOther;
        private int _entry;
        private int _segment;
        private long _position;

        public Renumbering(PhraseTable table, AllocationGroup kept, long entries, int segments)
        {
            (_table, _kept, _nextOther) = (table, kept, table.OwnReverses);
            Parse = kept.Add(() => new PackedArray(entries, ParsedText.WidthFor(table.Count)));
            Checkpoints = kept.Allocate<long>(ParsedText.CheckpointsFor(entries));
            LastEntries = kept.Allocate<long>(segments);
            _records = kept.Allocate<PhraseRecord>(table.Count);
            _newNumbers = kept.Allocate<int>(table.Count);
            _oldNumbers = kept.Allocate<int>(table.Count);
            _writer = new BitWriter(Parse.Buffer);
        }

        public PackedArray Parse { get; }

        public NativeBuffer<long> Checkpoints { get; }

        public NativeBuffer<long> LastEntries { get; }

        [MethodImpl(Kernel.Loop)]
        public void Add(ReadOnlySpan<uint> entries)
        {
            (int overlap, int width) = (_table.Triggers.Length, Parse.Width);
            foreach (uint entry in entries)
            {
                Debug.Assert(entry >> 1 < _table.Count);
                int number = _newNumbers.Pointer[entry >> 1] - 1, strand = (int)entry & 1;
                number = number >= 0 ? number : Introduce((int)(entry >> 1));
                PhraseRecord* record = _records.Pointer + number;
                record->Uses++;
                _writer.Write((ulong)((2 * number) + strand), width);
                if ((_entry & ((1 << ParsedText.CheckpointShift) - 1)) == 0)
                {
                    Checkpoints[_entry >> ParsedText.CheckpointShift] = _position;
                }

                _position += record->Length - overlap;
                bool isLast = ((int)record->Flags & ((int)PhraseFlags.Last >> strand)) != 0;
                if (isLast)
                {
                    _position += overlap + 1;
                    LastEntries[_segment++] = _entry;
                }

                _entry++;
            }
        }

        public PhraseDictionary ToDictionary()
        {
            NativeBuffer<ulong> words = _kept.Allocate<ulong>((_table.ShapeWith(0).DictionarySlots / Bases.PerWord) + 2);
            var writer = new BitWriter(words);
            for (int number = 0; number < _table.Count; number++)
            {
                PackedPhrase phrase = _table[_oldNumbers[number]];
                Write(phrase, isReverse: false, skipped: 0, ref writer);
                writer.Write(0, 2);
            }

            SegmentMap segments = _kept.Add(() => PhraseDictionary.SegmentsOf(_records, _table.BothStrands));
            return new PhraseDictionary(_table.Triggers, new PackedText(words, "ACGT"u8.ToArray(), segments), _records, _table.OwnReverses);
        }

        public void Dispose()
        {
            _newNumbers.Dispose();
            _oldNumbers.Dispose();
        }

        private int Introduce(int oldNumber)
        {
            PackedPhrase phrase = _table[oldNumber];
            int number = phrase.Flags.HasFlag(PhraseFlags.OwnReverse) ? _nextOwnReverse++ : _nextOther++;
            (_newNumbers[oldNumber], _oldNumbers[number]) = (number + 1, oldNumber);
            _records[number] = new PhraseRecord { Length = phrase.Length, FirstEntry = _entry, Flags = phrase.Flags };
            return number;
        }
    }
}

/// <summary>The next entries of a cutter's queue.</summary>
internal readonly record struct EntryRun(NativeQueue<uint> Queue, long Entries);
