using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Names in UTF-8, by number. Any number of threads may read it.</summary>
/// <param name="pool">The names' entries, with nothing between them.</param>
/// <param name="ends">Where each entry ends.</param>
/// <param name="isCoded">Whether a <see cref="NameCoder"/> made the entries. In a saved index they are the names themselves.</param>
internal sealed class NameList(NativeBuffer<byte> pool, Column<long> ends, bool isCoded) : IDisposable
{
    public int Count => (int)ends.Length;

    public long PoolBytes => pool.Bytes;

    public long Bytes => pool.Bytes + ends.Bytes;

    public ReadOnlySpan<byte> this[int index] => !isCoded ? Entry(index) : Entry(index) switch
    {
        [NameCoder.Whole, .. var name] => name,
        var entry => (byte[])[.. Entry(index - entry[0]).Slice(1, entry[1]), .. entry[2..]],
    };

    /// <summary>Where each name would end if all were written out one after another.</summary>
    public IEnumerable<long> PlainEnds()
    {
        long end = 0;
        for (int index = 0; index < Count; index++)
        {
            yield return end += this[index].Length;
        }
    }

    public void Dispose()
    {
        pool.Dispose();
        ends.Dispose();
    }

    private ReadOnlySpan<byte> Entry(int index)
    {
        long start = index == 0 ? 0 : ends[index - 1];
        return pool.Slice(start, (int)(ends[index] - start));
    }
}
