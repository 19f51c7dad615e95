using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Shortens the names of one file's records by front coding, since the names of reads differ only near their ends. It is not thread-safe.</summary>
/// <remarks>
/// An entry is a zero and a whole name. Or else it has a byte for how many entries back the latest whole name is, a byte for
/// the length of the prefix that it shares with that name, and the rest.
/// </remarks>
internal sealed class NameCoder
{
    public const byte Whole = 0;

    /// <summary>The contigs of a genome stay whole. They are few, and some formats print them on every line.</summary>
    public const int FirstNamesKeptWhole = 1024;

    private const int FarthestBack = 31;
    private const int ShortestPrefix = 3;

    private readonly byte[] _latestWhole = new byte[byte.MaxValue];
    private int _latestLength;
    private long _latestNumber;
    private long _number;

    public void BeginFile() => _number = 0;

    /// <returns>The bytes of the entry.</returns>
    public int Write(ReadOnlySpan<byte> name, NativeQueue<byte> entries)
    {
        long number = _number++, back = number - _latestNumber;
        int shared = number < FirstNamesKeptWhole || back > FarthestBack ? 0 : name.CommonPrefixLength(_latestWhole.AsSpan(0, _latestLength));
        if (shared >= ShortestPrefix)
        {
            entries.Enqueue([(byte)back, (byte)shared]);
            entries.Enqueue(name[shared..]);
            return 2 + name.Length - shared;
        }

        (_latestNumber, _latestLength) = (number, Math.Min(name.Length, _latestWhole.Length));
        name[.._latestLength].CopyTo(_latestWhole);
        entries.Enqueue(Whole);
        entries.Enqueue(name);
        return 1 + name.Length;
    }
}
