using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>The letters of all segments as codes of the fewest bits that tell them apart.</summary>
/// <remarks>
/// Position p of the forward strand lies at bit p × <see cref="BitsPerLetter"/>, little-endian. An end mark takes a
/// slot whose content means nothing; <see cref="Segments"/> knows where those are. The reverse strand of DNA is not
/// stored: position p there is the complement of position <see cref="Length"/> − 2 − p.
/// </remarks>
internal sealed unsafe class PackedText : IText
{
    /// <summary>The bits that one unaligned load yields at any bit offset.</summary>
    private const int WindowBits = 56;

    private readonly NativeBuffer<ulong> _words;
    private readonly byte* _bytes;
    private readonly byte[] _letters;
    private readonly long _forwardLength;
    private readonly int _windowLetters;

    /// <summary>Takes over the words and the segments.</summary>
    /// <param name="words">The forward strand's codes, at <see cref="BitsFor"/> bits each.</param>
    /// <param name="letters">The byte that each code stands for, ascending; <c>ACGT</c> for DNA.</param>
    /// <param name="segments">Where the end marks are.</param>
    public PackedText(NativeBuffer<ulong> words, byte[] letters, SegmentMap segments)
    {
        _words = words;
        _bytes = (byte*)words.Pointer;
        _letters = letters;
        _forwardLength = segments.ForwardLength;
        Segments = segments;
        Length = segments.Length;
        BitsPerLetter = BitsFor(letters.Length);
        _windowLetters = WindowBits / BitsPerLetter;
    }

    public SegmentMap Segments { get; }

    /// <summary>The symbols: letters and end marks, on every strand.</summary>
    public long Length { get; }

    public int BitsPerLetter { get; }

    public ReadOnlySpan<byte> Letters => _letters;

    public NativeBuffer<ulong> Words => _words;

    public long Bytes => _words.Bytes + Segments.Bytes;

    public static int BitsFor(int letterCount) => Word.WidthOf(Math.Max(1, letterCount - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeAt(long position) => (int)(Window(position) & Word.Below(BitsPerLetter));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long position) => Cache.Prefetch(_bytes + (FirstBit(position, ReverseMask(position)) >> 3));

    /// <summary>Writes <c>values[code]</c> for each position from <paramref name="start"/>, on one strand.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Unpack<T>(long start, Span<T> target, ReadOnlySpan<T> values)
    {
        int bits = BitsPerLetter;
        ulong mask = Word.Below(bits);
        for (int done = 0; done < target.Length; done += _windowLetters)
        {
            ulong window = Window(start + done);
            foreach (ref T slot in target.Slice(done, Math.Min(_windowLetters, target.Length - done)))
            {
                slot = values[(int)(window & mask)];
                window >>= bits;
            }
        }
    }

    /// <summary>
    /// How many codes agree from two positions on, up to <paramref name="limit"/>, which must not reach past the
    /// end of either strand.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CommonPrefix(long first, long second, int limit)
    {
        int agreed = AgreementInWindow(first, second);
        return agreed < _windowLetters ? Math.Min(agreed, limit) : CommonPrefix(first, second, limit, Vector128.IsHardwareAccelerated);
    }

    [MethodImpl(Kernel.Loop)]
    public int CommonPrefix(long first, long second, int limit, bool vectorized)
    {
        long length = 0;
        if (vectorized)
        {
            int vectorLetters = 128 / BitsPerLetter;
            while (length < limit && WideWindow(first + length) == WideWindow(second + length))
            {
                length += vectorLetters;
            }
        }

        for (int agreed = _windowLetters; length < limit && agreed == _windowLetters; length += agreed)
        {
            agreed = AgreementInWindow(first + length, second + length);
        }

        return (int)Math.Min(length, limit);
    }

    public void CopyLetters(long start, Span<byte> letters)
    {
        if (start < _forwardLength)
        {
            // Only the forward strand is read from a saved index that has not been verified whole.
            _words.Verify((start * BitsPerLetter) >> 6, ((letters.Length * (long)BitsPerLetter) >> 6) + 2);
        }

        Unpack(start, letters, Letters);
    }

    public int CompareStrands(long start, int length)
    {
        long opposite = Segments.Opposite(start, length);
        int agreed = CommonPrefix(start, opposite, length);
        return agreed == length ? 0 : CodeAt(start + agreed) - CodeAt(opposite + agreed);
    }

    public void Dispose()
    {
        _words.Dispose();
        Segments.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AgreementInWindow(long first, long second)
    {
        uint bit = (uint)BitOperations.TrailingZeroCount((Window(first) ^ Window(second)) | (1UL << WindowBits));
        return (int)(BitsPerLetter == 2 ? bit >> 1 : bit / (uint)BitsPerLetter);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReverseMask(long position) => (_forwardLength - 1 - position) >> 63;

    /// <summary>The lowest stored bit of the window at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FirstBit(long position, long reverse) => ((position ^ reverse) + ((Length - (WindowBits / 2)) & reverse)) * BitsPerLetter;

    /// <summary>The codes from a position on, in the low <see cref="WindowBits"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Window(long position)
    {
        long reverse = ReverseMask(position);
        long bit = FirstBit(position, reverse);
        ulong stored = Unsafe.ReadUnaligned<ulong>(_bytes + (bit >> 3)) >> (int)(bit & 7);
        ulong turned = BinaryPrimitives.ReverseEndianness(~stored) >> (64 - WindowBits);
        turned = ((turned >> 4) & 0x0F0F0F0F0F0F0F0F) | ((turned & 0x0F0F0F0F0F0F0F0F) << 4);
        turned = ((turned >> 2) & 0x3333333333333333) | ((turned & 0x3333333333333333) << 2);
        return stored ^ ((stored ^ turned) & (ulong)reverse);
    }

    /// <summary>128 bits of codes from a position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<ulong> WideWindow(long position)
    {
        bool reverse = position >= _forwardLength;
        long bit = (reverse ? Length - 65 - position : position) * BitsPerLetter;
        ulong* source = (ulong*)_bytes + (bit >> 6);
        int offset = (int)(bit & 63);
        Vector128<ulong> stored = (Vector128.Load(source) >>> offset) | (Vector128.Load(source + 1) << 1 << (63 - offset));
        if (!reverse)
        {
            return stored;
        }

        Vector128<byte> turned = Vector128.Shuffle((~stored).AsByte(), Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
        Vector128<byte> pairs = Vector128.Create((byte)0x33);
        turned = (turned >>> 4) | (turned << 4);
        return (((turned >>> 2) & pairs) | ((turned & pairs) << 2)).AsUInt64();
    }
}
