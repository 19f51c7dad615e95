using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Rank and select for the letters of a packed text that lie outside a range of bytes. Any number of threads may use it.</summary>
/// <remarks>
/// It tests a whole window of codes at once, so no bit vector is stored. Only long stretches need the directory, which takes a
/// quarter of a bit for each letter and is built when it is first needed. An end mark counts as the lowest letter.
/// </remarks>
internal sealed class LetterCounter : IDisposable
{
    private const int BlockLetters = 256;
    private const int WindowBits = 56;

    private readonly PackedText _text;
    private readonly Lazy<NativeBuffer<long>> _directory;
    private readonly int _bits;
    private readonly int _windowLetters;

    // Every other code is tested at a time, so that each has room for a carry. Adding 2^bits − c carries from codes of c or more.
    private readonly ulong _evenCodes;
    private readonly ulong _carries;
    private readonly ulong _carryFromFirst;
    private readonly ulong _carryPastLast;

    public LetterCounter(PackedText text, byte firstSkipped, byte lastSkipped)
    {
        (_text, _bits, _windowLetters) = (text, text.BitsPerLetter, WindowBits / text.BitsPerLetter);
        ulong ones = 0, codes = 1UL << _bits;
        for (int letter = 0; letter < _windowLetters; letter += 2)
        {
            ones |= 1UL << (letter * _bits);
        }

        (_evenCodes, _carries) = (ones * (codes - 1), ones << _bits);
        _carryFromFirst = ones * (codes - (ulong)text.CodesBelow(firstSkipped));
        _carryPastLast = ones * (codes - (ulong)text.CodesBelow(lastSkipped + 1));
        _directory = new(BuildDirectory);
    }

    public static long DirectoryBytes(long letters) => letters / BlockLetters * sizeof(long);

    public long Count(long start, int length) => length <= BlockLetters ? Scan(start, length) : Rank(start + length) - Rank(start);

    /// <summary>Counts without the directory.</summary>
    [MethodImpl(Kernel.Loop)]
    public long Scan(long start, long length)
    {
        Verify(start, length);
        long count = 0;
        for (; length > 0; start += _windowLetters, length -= _windowLetters)
        {
            count += BitOperations.PopCount(Marks(start, length));
        }

        return count;
    }

    /// <summary>The position of the counted letter that has <paramref name="skipped"/> others between a start and itself. There must be one.</summary>
    public long Select(long start, long skipped)
    {
        if (SelectNear(start, skipped) is >= 0 and long near)
        {
            return near;
        }

        NativeBuffer<long> before = _directory.Value;
        long rank = Rank(start) + skipped, block = 0;
        for (long after = before.Length; after - block > 1;)
        {
            long middle = (block + after) >> 1;
            (block, after) = before[middle] <= rank ? (middle, after) : (block, middle);
        }

        return SelectNear(block * BlockLetters, rank - before[block]);
    }

    public void Dispose()
    {
        if (_directory.IsValueCreated)
        {
            _directory.Value.Dispose();
        }
    }

    private long Rank(long position) => _directory.Value[position / BlockLetters] + Scan(position & -BlockLetters, position % BlockLetters);

    /// <returns>The position, or -1 if it is not within a block's length.</returns>
    private long SelectNear(long start, long skipped)
    {
        long length = Math.Min(BlockLetters, _text.Length - start);
        Verify(start, length);
        for (; length > 0; start += _windowLetters, length -= _windowLetters)
        {
            ulong marks = Marks(start, length);
            if (BitOperations.PopCount(marks) > skipped)
            {
                return start + (Word.Select(marks, (int)skipped) / _bits);
            }

            skipped -= BitOperations.PopCount(marks);
        }

        return -1;
    }

    /// <summary>The lowest bit of each counted code, in one window of up to some letters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Marks(long position, long letters)
    {
        ulong window = _text.Window(position);
        ulong marks = (Counted(window & _evenCodes) >> _bits) | Counted((window >> _bits) & _evenCodes);
        return marks & Word.Below(Math.Min(letters, _windowLetters) * _bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Counted(ulong codes) => (~(codes + _carryFromFirst) | (codes + _carryPastLast)) & _carries;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Verify(long start, long length) => _text.Words.Verify((start * _bits) >> 6, ((length * _bits) >> 6) + 2);

    private NativeBuffer<long> BuildDirectory()
    {
        Verify(0, _text.Length);
        var before = new NativeBuffer<long>((_text.Length / BlockLetters) + 1);
        for (long block = 1; block < before.Length; block++)
        {
            before[block] = before[block - 1] + Scan((block - 1) * BlockLetters, BlockLetters);
        }

        return before;
    }
}
