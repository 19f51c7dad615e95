using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Turns DNA that has been read in one form into the other. Each result is a text of its own.</summary>
internal static unsafe class TextConversion
{
    public static ParsedText Parse(PackedText text, Triggers triggers, Job job, long slotsPerTask = 1 << 22)
    {
        SegmentMap segments = text.Segments;
        List<int> firstSegments = [0];
        for (int segment = 1; segment <= segments.ForwardCount; segment++)
        {
            if (segment == segments.ForwardCount || segments.StartOf(segment) - segments.StartOf(firstSegments[^1]) >= slotsPerTask)
            {
                firstSegments.Add(segment);
            }
        }

        using var table = new PhraseTable(triggers, segments.BothStrands);
        using var cutters = new PerWorker<PhraseCutter>(job, () => new PhraseCutter(table));
        var runs = new EntryRun[firstSegments.Count - 1];
        job.ForEach(runs.Length, (task, worker) => runs[task] = Cut(text, firstSegments[task], firstSegments[task + 1], cutters[worker]));
        SegmentMap copy = segments.Copy();
        try
        {
            return ParseAssembler.ToParsedText(table, runs, copy, job);
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    public static PackedText Expand(ParsedText text)
    {
        PhraseDictionary dictionary = text.Dictionary;
        var parts = new AllocationGroup();
        NativeBuffer<ulong> words = parts.Allocate<ulong>((text.Segments.ForwardLength / Bases.PerWord) + 2);
        SegmentMap segments = parts.Add(text.Segments.Copy);
        var writer = new BitWriter(words);
        for (long entry = 0; entry < text.ForwardEntries; entry++)
        {
            int phrase = text.PhraseAt(entry);
            long start = dictionary.StartOf(phrase), end = start + dictionary.LengthOf(phrase);
            for (start += dictionary.IsFirst(phrase) ? 0 : dictionary.Triggers.Length; start < end; start += PackedText.BasesPerWindow)
            {
                int count = (int)Math.Min(PackedText.BasesPerWindow, end - start);
                writer.Write(Bases.First(dictionary.Text.Window(start), count), 2 * count);
            }

            if (dictionary.IsLast(phrase))
            {
                writer.Write(0, 2);
            }
        }

        return new PackedText(words, text.Letters.ToArray(), segments);
    }

    private static EntryRun Cut(PackedText text, int segment, int endSegment, PhraseCutter cutter)
    {
        SegmentMap segments = text.Segments;
        for (long position = segments.StartOf(segment); segment < endSegment; position += Bases.PerWord)
        {
            for (; segment < endSegment && segments.EndOf(segment) < position + Bases.PerWord; segment++)
            {
                cutter.EndSegment((int)(segments.EndOf(segment) - position));
            }

            // The last word reaches into the next task's bases, and a trigger among those would open a phrase here.
            ulong word = Bases.From(text.Words.Pointer, position);
            cutter.Add(segment < endSegment ? word : Bases.First(word, segments.EndOf(endSegment - 1) + 1 - position));
        }

        return cutter.Finish();
    }
}
