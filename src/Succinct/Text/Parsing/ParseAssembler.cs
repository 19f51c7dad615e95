using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Drains the cutters' queues, in input order, into a <see cref="ParsedText"/> or back into a packed text.</summary>
internal static unsafe class ParseAssembler
{
    /// <param name="table">The phrases. It is disposed on the way.</param>
    /// <param name="runs">Each file's queue, and how much of it is that file's.</param>
    /// <param name="segments">The text's segments, which the result takes over.</param>
    /// <param name="job">The threads.</param>
    /// <exception cref="InputException">The parse is past a limit.</exception>
    public static ParsedText ToParsedText(PhraseTable table, IReadOnlyList<EntryRun> runs, SegmentMap segments, Job job)
    {
        ParseShape shape = table.ShapeWith(runs.Sum(run => run.Entries));
        shape.CheckLimits();
        table.Phrases.Seal();
        table.Passages.Seal();
        var kept = new AllocationGroup();
        try
        {
            using var renumbering = new Renumbering(table, shape, segments, kept);
            return renumbering.ToText(runs, job);
        }
        catch
        {
            kept.Dispose();
            throw;
        }
    }

    /// <summary>Writes the letters and end marks that the entries stand for into zeroed words. Each thread drains one queue at a time.</summary>
    public static void Expand(PhraseTable table, IReadOnlyList<EntryRun> runs, NativeBuffer<ulong> words, Job job)
    {
        long[] firstSlots = new long[runs.Count];
        List<NativeQueue<uint>> queues = [];
        for (int run = 0; run < runs.Count; run++)
        {
            firstSlots[run] = run == 0 ? 0 : firstSlots[run - 1] + runs[run - 1].Slots;
            if (!queues.Contains(runs[run].Queue))
            {
                queues.Add(runs[run].Queue);
            }
        }

        job.ForEach(queues.Count, queue =>
        {
            for (int run = 0; run < runs.Count; run++)
            {
                if (runs[run].Queue == queues[queue])
                {
                    Expand(table, runs[run], new SharedBitWriter(words, 2 * firstSlots[run]));
                }
            }
        });
    }

    [MethodImpl(Kernel.Loop)]
    private static void Expand(PhraseTable table, EntryRun run, SharedBitWriter text)
    {
        for (long left = run.Entries; left > 0;)
        {
            uint quote = run.Queue.Dequeue();
            ReadOnlySpan<uint> entries = table.EntriesOf((int)(quote >> 1));
            for (int offset = 0; offset < entries.Length; offset++, left--)
            {
                uint entry = (quote & 1) == 0 ? entries[offset] : entries[^(offset + 1)] ^ 1;
                bool isReverse = (entry & 1) != 0;
                PackedString phrase = table.Phrases[(int)(entry >> 1)];
                PhraseFlags flags = isReverse ? phrase.Flags.Mirrored() : phrase.Flags;
                Write(phrase, isReverse, flags.HasFlag(PhraseFlags.First) ? 0 : table.Triggers.Length, ref text);
                if (flags.HasFlag(PhraseFlags.Last))
                {
                    text.Write(0, 2);
                }
            }
        }

        text.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(in PackedString phrase, bool isReverse, long skipped, ref SharedBitWriter text)
    {
        for (long done = skipped; done < phrase.Length; done += Bases.PerWord)
        {
            int count = (int)Math.Min(Bases.PerWord, phrase.Length - done);
            text.Write(Bases.First(isReverse ? Bases.Before(phrase.Words, phrase.Length - done) : Bases.From(phrase.Words, done), count), 2 * count);
        }
    }
}

/// <summary>The next quotes of a cutter's queue, by the entries and the slots that they add to the text.</summary>
internal readonly record struct EntryRun(NativeQueue<uint> Queue, long Entries, long Slots);
