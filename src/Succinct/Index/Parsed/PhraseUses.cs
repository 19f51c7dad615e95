using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>For each segment of the dictionary, the entries of the forward strand that hold it. Only locating needs this.</summary>
internal sealed class PhraseUses : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<int> _ends;

    /// <param name="text">The parse.</param>
    /// <param name="saved">The lists as they were saved; otherwise they are built.</param>
    public PhraseUses(ParsedText text, PackedArray? saved = null)
    {
        PhraseDictionary dictionary = text.Dictionary;
        _ends = _memory.Allocate<int>(dictionary.Count);
        Entries = saved ?? _memory.Add(() => new PackedArray(text.ForwardEntries, WidthFor(text.ForwardEntries)));
        for (int segment = 0, end = 0; segment < dictionary.Count; segment++)
        {
            _ends[segment] = end += dictionary.Records[segment].Uses;
        }

        if (saved is null)
        {
            Fill(text);
        }
    }

    /// <summary>The lists end to end, each in ascending order.</summary>
    public PackedArray Entries { get; }

    public long Bytes => _ends.Bytes + Entries.Bytes;

    public long this[int index]
    {
        get
        {
            Entries.Verify(index);
            return Entries[index];
        }
    }

    public static int WidthFor(long entries) => Word.WidthOf(entries);

    public static long BytesFor(ParseShape shape) => (2 * sizeof(int) * shape.Phrases) + (shape.Entries * WidthFor(shape.Entries) / 8);

    /// <summary>The indexes of a segment's entries.</summary>
    public (int First, int End) Of(int segment) => (segment == 0 ? 0 : _ends[segment - 1], _ends[segment]);

    public void Dispose() => _memory.Dispose();

    [MethodImpl(Kernel.Loop)]
    private void Fill(ParsedText text)
    {
        using NativeBuffer<int> cursors = _ends.Copy();
        for (long entry = text.ForwardEntries - 1; entry >= 0; entry--)
        {
            Entries[--cursors[text.Parse[entry] >> 1]] = entry;
        }
    }
}
