using System.Numerics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>A column that keeps a straight line for each block of 128 values, and each value's height above that line.</summary>
/// <remarks>
/// A block's heights take as many bits as the greatest needs. So constants, such as the lengths of reads, and counters, such as
/// the records of unbroken segments, take only the 1.5 bits per value of their lines. Values must lie from 0 to 2^60. The column
/// can be read once all its values have been added.
/// </remarks>
internal sealed class PackedColumn<T> : Column<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private const int BlockValues = 128;

    private readonly NativeBuffer<Block> _blocks;
    private readonly long[] _open = new long[BlockValues];
    private NativeBuffer<ulong>? _heights;
    private long _usedWords;
    private long _added;

    public PackedColumn(long length) => (Length, _blocks) = (length, new NativeBuffer<Block>((length + BlockValues - 1) / BlockValues));

    public override long Length { get; }

    public override long Bytes => _blocks.Bytes + (sizeof(ulong) * _usedWords);

    public override T this[long index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)index, (ulong)_added, nameof(index));
            (long number, long offset) = Math.DivRem(index, BlockValues);
            ref readonly Block block = ref _blocks[number];
            long bit = offset * block.Width, word = block.FirstWord + (bit >> 6);
            ulong height = block.Width == 0 ? 0 : Word.Window(_heights![word], _heights[word + 1], (int)bit) & Word.Lowest(block.Width);
            return T.CreateTruncating(block.Start + (offset * block.Slope) + (long)height);
        }
    }

    public void Add(T value)
    {
        int offset = (int)(_added++ % BlockValues);
        _open[offset] = long.CreateTruncating(value);
        if (offset == BlockValues - 1 || _added == Length)
        {
            _blocks[(_added - 1) / BlockValues] = Pack(_open.AsSpan(0, offset + 1));
        }
    }

    public override void Dispose()
    {
        _blocks.Dispose();
        _heights?.Dispose();
    }

    /// <summary>The highest line of a slope that no value lies under.</summary>
    private static Block LineUnder(ReadOnlySpan<long> values, long slope)
    {
        (long least, long most) = (long.MaxValue, long.MinValue);
        for (int i = 0; i < values.Length; i++)
        {
            long start = values[i] - (i * slope);
            (least, most) = (Math.Min(least, start), Math.Max(most, start));
        }

        return new Block(least, slope, FirstWord: 0, Width: least == most ? 0 : Word.WidthOf(most - least));
    }

    private Block Pack(ReadOnlySpan<long> values)
    {
        Block level = LineUnder(values, slope: 0), sloped = LineUnder(values, (values[^1] - values[0]) / Math.Max(1, values.Length - 1));
        Block block = (sloped.Width < level.Width ? sloped : level) with { FirstWord = checked((uint)_usedWords) };
        if (block.Width > 0)
        {
            Span<ulong> words = TakeWords(((values.Length * block.Width) + 63) >> 6);
            for (int i = 0, bit = 0; i < values.Length; i++, bit += block.Width)
            {
                ulong height = (ulong)(values[i] - block.Start - (i * block.Slope));
                words[bit >> 6] |= height << bit;
                words[(bit >> 6) + 1] |= Word.Spill(height, bit);
            }
        }

        return block;
    }

    /// <returns>The next words, and one more that a window may reach into.</returns>
    private Span<ulong> TakeWords(int count)
    {
        if (_heights is null || _usedWords + count >= _heights.Length)
        {
            // Doubling costs little, since pages that are never touched take no memory.
            var larger = new NativeBuffer<ulong>(2 * (_usedWords + count));
            _heights?.Slice(0, checked((int)_usedWords)).CopyTo(larger.Slice(0, (int)_usedWords));
            _heights?.Dispose();
            _heights = larger;
        }

        _usedWords += count;
        return _heights.Slice(_usedWords - count, count + 1);
    }

    private readonly record struct Block(long Start, long Slope, uint FirstWord, int Width);
}
