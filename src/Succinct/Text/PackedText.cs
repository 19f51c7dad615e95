using System.Diagnostics;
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
/// Positions are not checked, except by assertions. A load may overrun the words, but only into the buffer's margins.
/// </remarks>
internal sealed unsafe class PackedText : IText
{
    /// <summary>The bits that one unaligned load yields at any bit offset.</summary>
    private const int WindowBits = 56;

    /// <summary>The letters of DNA in one <see cref="Window"/>. Only DNA has a reverse strand, so reverse windows always hold as many.</summary>
    public const int BasesPerWindow = WindowBits / 2;

    /// <summary>The letters of DNA in one <see cref="WideWindow"/>.</summary>
    public const int WideWindowBases = 128 / 2;
    private const int FractionBits = 16;

    private readonly NativeBuffer<ulong> _words;
    private readonly byte* _bytes;
    private readonly byte[] _letters;
    private readonly long _forwardLength;
    private readonly int _windowLetters;

    // One over the bits per letter, rounded up. Multiplying by it divides any count of bits in a window exactly.
    private readonly int _lettersPerBit;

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
        _lettersPerBit = ((1 << FractionBits) / BitsPerLetter) + 1;
        Debug.Assert(!segments.BothStrands || BitsPerLetter == 2, "Only DNA has a reverse strand.");
        Debug.Assert(words.Length * 64 >= _forwardLength * BitsPerLetter, "The words must hold the whole forward strand.");
    }

    public SegmentMap Segments { get; }

    /// <summary>The symbols: letters and end marks, on every strand.</summary>
    public long Length { get; }

    public int BitsPerLetter { get; }

    /// <summary>The letters in one <see cref="Window"/>.</summary>
    public int WindowLetters => _windowLetters;

    public ReadOnlySpan<byte> Letters => _letters;

    /// <summary>The text takes it over.</summary>
    public SymbolMap? Symbols { get; set; }

    public NativeBuffer<ulong> Words => _words;

    public long Bytes => _words.Bytes + Segments.Bytes;

    public static int BitsFor(int letterCount) => Word.WidthOf(Math.Max(1, letterCount - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeAt(long position) => (int)(Window(position) & Word.Below(BitsPerLetter));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long position) => Cache.Prefetch(_bytes + (FirstBit(position, ReverseMask(position)) >> 3), sizeof(ulong));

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

    /// <summary>The same for bytes, with sixteen bases in each step.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Unpack(long start, Span<byte> target, ReadOnlySpan<byte> values)
    {
        const int Step = 16, Codes = 4;
        if (!Vector128.IsHardwareAccelerated || values.Length != Codes || BitsPerLetter != 2 || target.Length < Step)
        {
            Unpack<byte>(start, target, values);
            return;
        }

        Vector128<byte> table = Vector128.Create(BitConverter.ToUInt32(values)).AsByte();
        Vector128<byte> byteOfLane = Vector128.Create((byte)0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3);
        Vector128<byte> lowBit = Vector128.Create(0x40_10_04_01).AsByte(), highBit = lowBit + lowBit;
        for (int done = 0; done < target.Length; done += Step)
        {
            // The last step overlaps the one before it.
            int first = Math.Min(done, target.Length - Step);
            Vector128<byte> packed = Vector128.ShuffleNative(Vector128.CreateScalar(Window(start + first)).AsByte(), byteOfLane);
            Vector128<byte> codes = Vector128.Min(packed & lowBit, Vector128<byte>.One) | Vector128.Min(packed & highBit, Vector128.Create((byte)2));
            Vector128.ShuffleNative(table, codes).CopyTo(target[first..]);
        }
    }

    /// <summary>
    /// How many codes agree from two positions on, up to <paramref name="limit"/>, which must not reach past the
    /// end of either strand.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CommonPrefix(long first, long second, int limit)
    {
        int agreed = Agreement(Window(first), Window(second));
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
            agreed = Agreement(Window(first + length), Window(second + length));
        }

        return (int)Math.Min(length, limit);
    }

    /// <summary>How many codes agree from the start of two windows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Agreement(ulong first, ulong second)
    {
        const ulong EndOfWindow = 1UL << WindowBits;
        int equalBits = BitOperations.TrailingZeroCount((first ^ second) | EndOfWindow);
        return (equalBits * _lettersPerBit) >> FractionBits;
    }

    public void CopyLetters(long start, Span<byte> letters)
    {
        if (start < _forwardLength)
        {
            // A saved index is verified piece by piece. The reverse strand is read only after all of it has been verified.
            long firstWord = (start * BitsPerLetter) >> 6;
            long wholeWords = (letters.Length * (long)BitsPerLetter) >> 6;
            _words.Verify(firstWord, wholeWords + 2);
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
        Symbols?.Dispose();
        _words.Dispose();
        Segments.Dispose();
    }

    /// <summary>Reverses the order of the bases in the low <see cref="WindowBits"/> bits, and complements each by inverting its code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReverseComplement(ulong bases) => Bases.Reverse(~bases) >> (64 - WindowBits);

    /// <summary>Reverses the order of 64 bases, and complements each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> ReverseComplement(Vector128<ulong> bases)
    {
        Vector128<byte> lowPairs = Vector128.Create((byte)0x33);
        Vector128<byte> bytesReversed = Vector128.Shuffle((~bases).AsByte(), Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
        Vector128<byte> nibblesReversed = (bytesReversed >>> 4) | (bytesReversed << 4);
        return (((nibblesReversed >>> 2) & lowPairs) | ((nibblesReversed & lowPairs) << 2)).AsUInt64();
    }

    /// <summary>A mask that says whether a position is on the reverse strand. In suffix order, a branch on that is unpredictable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReverseMask(long position) => Branchless.MaskIfLess(_forwardLength - 1, position);

    /// <summary>The lowest stored bit of the window at a position.</summary>
    /// <remarks>A reverse window is stored backwards, so its lowest bit belongs to its last base.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FirstBit(long position, long reverse) => SegmentMap.MirrorIf(reverse, position, Length - BasesPerWindow) * BitsPerLetter;

    /// <summary>The codes from a position on, in the low <see cref="WindowBits"/> bits. The high bits are undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Window(long position)
    {
        long reverse = ReverseMask(position);
        long bit = FirstBit(position, reverse);
        AssertReadable(bit >> 3, sizeof(ulong));
        ulong stored = Unsafe.ReadUnaligned<ulong>(_bytes + (bit >> 3)) >> (int)(bit & 7);
        return Branchless.Choose((ulong)reverse, ReverseComplement(stored), stored);
    }

    /// <summary>128 bits of codes from a position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<ulong> WideWindow(long position)
    {
        long reverse = ReverseMask(position), firstStored = SegmentMap.MirrorIf(reverse, position, Length - WideWindowBases);
        long bit = firstStored * BitsPerLetter;
        AssertReadable((bit >> 6) * sizeof(ulong), 3 * sizeof(ulong));
        ulong* words = (ulong*)_bytes + (bit >> 6);
        int offset = (int)(bit & 63);

        // The left shift is split in two, because a single shift by 64 would be a shift by 0.
        Vector128<ulong> stored = (Vector128.Load(words) >>> offset) | (Vector128.Load(words + 1) << 1 << (63 - offset));
        return Vector128.ConditionalSelect(Vector128.Create((ulong)reverse), ReverseComplement(stored), stored);
    }

    [Conditional("DEBUG")]
    private void AssertReadable(long firstByte, int bytes)
    {
        const int Margin = NativeBuffer<ulong>.Margin;
        Debug.Assert(_words.Pointer != null, "The text is disposed.");
        Debug.Assert(firstByte >= -Margin && firstByte + bytes <= _words.Bytes + Margin, "The position is outside the text.");
    }
}
