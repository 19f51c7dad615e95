using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>For each segment of the dictionary, the entries of the forward strand that hold it. Only locating needs this.</summary>
internal sealed class PhraseUses : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<int> _ends;
    private readonly PackedArray _entries;

    [MethodImpl(Kernel.Loop)]
    public PhraseUses(ParsedText text)
    {
        PhraseDictionary dictionary = text.Dictionary;
        _ends = _memory.Allocate<int>(dictionary.Count);
        _entries = _memory.Add(() => new PackedArray(text.ForwardEntries, Word.WidthOf(text.ForwardEntries)));
        for (int segment = 1; segment < dictionary.Count; segment++)
        {
            _ends[segment] = _ends[segment - 1] + dictionary.Records[segment - 1].Uses;
        }

        // Each cursor runs from the start of its segment's list to the end.
        for (long entry = 0; entry < text.ForwardEntries; entry++)
        {
            _entries[_ends[text.Parse[entry] >> 1]++] = entry;
        }
    }

    public long this[int index] => _entries[index];

    public static long BytesFor(ParseShape shape) => (sizeof(int) * shape.Phrases) + (shape.Entries * Word.WidthOf(shape.Entries) / 8);

    /// <summary>The indexes of a segment's entries.</summary>
    public (int First, int End) Of(int segment) => (segment == 0 ? 0 : _ends[segment - 1], _ends[segment]);

    public void Dispose() => _memory.Dispose();
}
