using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The rows of the stored blocks, end to end. Each is its entry, its LCP and its remaining letters, in as few bits as hold them.</summary>
/// <param name="Words">The bits, which it takes over.</param>
/// <param name="Count">The rows.</param>
/// <param name="EntryBits">The width of an entry.</param>
/// <param name="LetterBits">The width of each of the other two fields.</param>
internal sealed unsafe record StoredRows(NativeBuffer<ulong> Words, long Count, int EntryBits, int LetterBits) : IDisposable
{
    public long Bytes => Words.Bytes;

    public int RowBits => EntryBits + (2 * LetterBits);

    public static long WordsFor(long count, int entryBits, int letterBits) => ((count * (entryBits + (2 * letterBits))) + 63) >> 6;

    public static long BytesFor(long count, long entries, int longestSegment) =>
        sizeof(ulong) * WordsFor(count, Word.WidthOf(entries), Word.WidthOf(longestSegment));

    /// <summary>Rows of zeros.</summary>
    public static StoredRows For(ParsedText text, long count)
    {
        (int entryBits, int letterBits) = (Word.WidthOf(text.Entries), Word.WidthOf(text.LongestSegment()));
        return new StoredRows(new NativeBuffer<ulong>(WordsFor(count, entryBits, letterBits)), count, entryBits, letterBits);
    }

    /// <summary>A row without its document, which follows from its entry.</summary>
    public BlockRow this[long row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((ulong)row < (ulong)Count);
            long bit = row * RowBits;
            return new BlockRow
            {
                Entry = Field(bit, EntryBits),
                Lcp = (int)Field(bit + EntryBits, LetterBits),
                Remaining = (int)Field(bit + EntryBits + LetterBits, LetterBits),
            };
        }
    }

    /// <summary>Fills a row. Other threads may fill those beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(long index, in BlockRow row)
    {
        var writer = new SharedBitWriter(Words, index * RowBits);
        writer.Write((ulong)row.Entry, EntryBits);
        writer.Write((uint)row.Lcp | ((ulong)row.Remaining << LetterBits), 2 * LetterBits);
        writer.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row) => Cache.Prefetch(Words.Pointer + ((row * RowBits) >> 6), 2 * sizeof(ulong));

    public void Dispose() => Words.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Field(long bit, int width) =>
        (long)((Unsafe.ReadUnaligned<ulong>((byte*)Words.Pointer + (bit >> 3)) >> (int)(bit & 7)) & Word.Below(width));
}
