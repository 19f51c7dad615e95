using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Computes the LCP values that do not follow from their predecessor in the text. Not thread-safe.</summary>
/// <remarks>
/// Those are the rows whose symbol is an end mark or differs from the row before. They sum to O(n log n)
/// (Kärkkäinen, Manzini and Puglisi 2009), so comparing the packed text directly is cheap even on identical genomes.
/// </remarks>
internal sealed unsafe class IrreducibleLcps<TBwt> : IDisposable
    where TBwt : struct, IBwt
{
    /// <summary>One word short of the most that can be decoded, because a block also needs the row before its first.</summary>
    public const int BlockRows = RowBlock.MostRows - 64;

    private readonly TBwt _bwt;
    private readonly SuffixSamples _samples;
    private readonly PackedText _text;
    private readonly BitVector _positions;
    private readonly BitVector _lcpBits;
    private readonly AllocationGroup _memory = new();
    private readonly BlockDecoder<TBwt> _decoder;
    private readonly NativeBuffer<long> _routes;
    private readonly NativeBuffer<ushort> _slots;

    /// <param name="bwt">The transform.</param>
    /// <param name="samples">Its samples.</param>
    /// <param name="text">The text.</param>
    /// <param name="positions">Receives a set bit at the text position p of each irreducible value.</param>
    /// <param name="lcpBits">Receives a set bit at 2p plus that value.</param>
    public IrreducibleLcps(TBwt bwt, SuffixSamples samples, PackedText text, BitVector positions, BitVector lcpBits)
    {
        (_bwt, _samples, _text, _positions, _lcpBits) = (bwt, samples, text, positions, lcpBits);
        _decoder = _memory.Add(() => new BlockDecoder<TBwt>(bwt, samples, RowBlock.MostRows));
        _routes = _memory.Allocate<long>(RowBlock.MostRows);
        _slots = _memory.Allocate<ushort>(RowBlock.MostRows);
    }

    /// <summary>Sets the bits for one block, whose first row must be a multiple of 64.</summary>
    public void AddBlock(long firstRow)
    {
        Debug.Assert(firstRow % 64 == 0 && firstRow < _text.Length);
        long endRow = Math.Min(_text.Length, firstRow + BlockRows);
        long firstDecoded = Math.Max(0, firstRow - 1);
        _decoder.FindSamples(firstDecoded, (int)(endRow - firstDecoded), _routes.Pointer);
        if (firstRow == 0)
        {
            // The first row's suffix is just an end mark, so its value is zero.
            long position = _routes[0];
            BlockDecoder<TBwt>.ToPositions(_samples, &position, 1);
            _positions.Set(position);
            _lcpBits.Set(2 * position);
        }

        for (int listed = ListSlots(firstRow, endRow, firstDecoded), done = 0; done < listed; done += Cache.Burst)
        {
            AddRows(_slots.Pointer + done, Math.Min(Cache.Burst, listed - done));
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Lists the block's irreducible rows, other than row zero, and returns their number.</summary>
    [MethodImpl(Kernel.Loop)]
    private int ListSlots(long firstRow, long endRow, long firstDecoded)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        ushort* slot = _slots.Pointer;
        ulong endMarkBefore = firstRow > 0 ? bwt.Matches(0, (firstRow >> 6) - 1) >> 63 : 0;
        for (long word = firstRow >> 6; word << 6 < endRow; word++)
        {
            ulong endMarks = bwt.Matches(0, word);
            ulong breaks = endMarks | (endMarks << 1) | endMarkBefore;
            endMarkBefore = endMarks >> 63;
            ulong* planes = bwt.Planes(word), before = bwt.Planes(Math.Max(0, word - 1));
            for (int plane = 0; plane < bwt.PlaneCount - 1; plane++)
            {
                ulong previousRows = Word.Window(before[plane], planes[plane], 63);
                breaks |= planes[plane] ^ previousRows;
            }

            ulong inBlock = Word.Lowest((int)Math.Min(64, endRow - (word << 6)));
            ulong hasPreviousRow = word == 0 ? ~1UL : ulong.MaxValue;
            breaks &= inBlock & hasPreviousRow;
            for (; breaks != 0; breaks &= breaks - 1)
            {
                *slot++ = (ushort)((word << 6) - firstDecoded + BitOperations.TrailingZeroCount(breaks));
            }
        }

        return (int)(slot - _slots.Pointer);
    }

    /// <summary>Computes the values of a burst of rows. Each stage is a loop of its own, so that its cache misses overlap.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private void AddRows(ushort* slots, long count)
    {
        Debug.Assert(count <= Cache.Burst);
        long* own = stackalloc long[Cache.Burst];
        long* previous = stackalloc long[Cache.Burst];
        int* limits = stackalloc int[Cache.Burst];
        long* routes = _routes.Pointer;
        (PackedText letters, SegmentMap segments, BitVector irreducible, BitVector unary) = (_text, _text.Segments, _positions, _lcpBits);
        for (long i = 0; i < count; i++)
        {
            (own[i], previous[i]) = (routes[slots[i]], routes[slots[i] - 1]);
        }

        BlockDecoder<TBwt>.ToPositions(_samples, own, count);
        BlockDecoder<TBwt>.ToPositions(_samples, previous, count);
        for (long i = 0; i < count; i++)
        {
            letters.Prefetch(own[i]);
            letters.Prefetch(previous[i]);
            segments.PrefetchDirectory(previous[i]);
        }

        for (long i = 0; i < count; i++)
        {
            segments.PrefetchSegment(previous[i]);
        }

        for (long i = 0; i < count; i++)
        {
            // The smaller suffix reaches its end mark first, if either does.
            limits[i] = segments.LettersFrom(previous[i]);
        }

        long* bits = previous;
        for (long i = 0; i < count; i++)
        {
            bits[i] = (2 * own[i]) + letters.CommonPrefix(own[i], previous[i], limits[i]);
        }

        for (long i = 0; i < count; i++)
        {
            irreducible.Prefetch(own[i]);
            unary.Prefetch(bits[i]);
        }

        for (long i = 0; i < count; i++)
        {
            irreducible.Set(own[i]);
            unary.Set(bits[i]);
        }
    }
}
