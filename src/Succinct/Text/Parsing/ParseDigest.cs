using System.IO.Hashing;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A hash of a parsed text: its triggers, its letters in their order, and the documents of its segments.</summary>
internal static class ParseDigest
{
    private const int ItemsAtOnce = 1 << 20;

    public static UInt128 Of(ParsedText text)
    {
        var hash = new XxHash128();
        (PhraseDictionary dictionary, SegmentMap segments) = (text.Dictionary, text.EntrySegments);
        (Triggers triggers, int strands) = (dictionary.Triggers, segments.BothStrands ? 2 : 1);
        ReadOnlySpan<long> sizes = [triggers.Length, triggers.Spacing, strands, dictionary.Count, text.ForwardEntries, segments.ForwardCount];
        hash.Append(MemoryMarshal.AsBytes(sizes));
        Append(hash, dictionary.Text.Segments.Ends, dictionary.Count);
        Append(hash, dictionary.Text.Words, (dictionary.Text.Segments.ForwardLength + Bases.PerWord - 1) / Bases.PerWord);
        AppendEntries(hash, text);
        Append(hash, segments.Ends, segments.ForwardCount);
        Append(hash, segments.Documents, segments.ForwardCount);
        return hash.GetCurrentHashAsUInt128();
    }

    /// <summary>The entries are hashed as a plain packed array, so that the hash does not depend on where passages were cut.</summary>
    private static void AppendEntries(XxHash128 hash, ParsedText text)
    {
        const int EntriesAtOnce = 1 << 12;
        int[] phrases = new int[EntriesAtOnce];
        for (long done = 0; done < text.ForwardEntries; done += EntriesAtOnce)
        {
            Span<int> some = phrases.AsSpan(0, (int)Math.Min(EntriesAtOnce, text.ForwardEntries - done));
            text.ReadPhrases(done, some);
            using var packed = new PackedArray(some.Length, PackedParse.WidthFor(text.Dictionary.Count));
            packed.Store(0, some);
            Append(hash, packed.Buffer, packed.Buffer.Length);
        }
    }

    private static void Append<T>(XxHash128 hash, NativeBuffer<T> items, long count)
        where T : unmanaged
    {
        for (long done = 0; done < count; done += ItemsAtOnce)
        {
            hash.Append(MemoryMarshal.AsBytes(items.Slice(done, (int)Math.Min(ItemsAtOnce, count - done))));
        }
    }
}
