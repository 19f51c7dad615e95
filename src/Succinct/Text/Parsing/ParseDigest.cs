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
        ReadOnlySpan<long> sizes =
            [dictionary.Triggers.Length, dictionary.Triggers.Spacing, segments.BothStrands ? 2 : 1, dictionary.Count, text.ForwardEntries, segments.ForwardCount];
        hash.Append(MemoryMarshal.AsBytes(sizes));
        Append(hash, dictionary.Text.Segments.Ends, dictionary.Count);
        Append(hash, dictionary.Text.Words, (dictionary.Text.Segments.ForwardLength + Bases.PerWord - 1) / Bases.PerWord);
        Append(hash, text.Parse.Buffer, text.Parse.Buffer.Length);
        Append(hash, segments.Ends, segments.ForwardCount);
        Append(hash, segments.Documents, segments.ForwardCount);
        return hash.GetCurrentHashAsUInt128();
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
