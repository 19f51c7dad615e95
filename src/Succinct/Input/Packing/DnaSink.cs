using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Input.Packing;

/// <summary>Packs DNA into two bits per base as it arrives. Runs of plain bases are packed sixteen at a time.</summary>
/// <param name="phrases">If given, the words go on to be cut into phrases, and are not kept.</param>
/// <param name="spareThreads">How many other threads may do that.</param>
internal sealed class DnaSink(PhraseTable? phrases = null, int spareThreads = 0) : RecordSink
{
    private const int Step = 16;
    private const int CaseBit = 0x20;

    private readonly NativeQueue<ulong> _words = new();
    private readonly CutterFeed? _cutter = phrases is null ? null : new(phrases, spareThreads);
    private ulong _pending;
    private int _pendingBits;

    /// <summary>Whether to use vector instructions. Tests turn this off to check the scalar path.</summary>
    public bool Vectorized { get; init; } = Vector128.IsHardwareAccelerated;

    public override long Bytes => base.Bytes + (_cutter?.Bytes ?? _words.Bytes);

    public override StagedFile EndFile()
    {
        StagedFile file = base.EndFile();
        if (_pendingBits > 0)
        {
            PassOn(_pending);
            (_pending, _pendingBits) = (0, 0);
        }

        file.Entries = _cutter?.EndFile() ?? [];
        return file;
    }

    public override void MarkLetters(Span<bool> occurs) => occurs['A'] = occurs['C'] = occurs['G'] = occurs['T'] = true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MoveLetters(StagedFile file, ref BitWriter text, ReadOnlySpan<byte> codes, int bitsPerLetter)
    {
        Debug.Assert(_cutter is null, "Phrases are expanded by ParseAssembler.");

        for (long bits = 2 * file.Slots; bits > 0; bits -= 64)
        {
            text.Write(_words.Dequeue(), (int)Math.Min(bits, 64));
        }
    }

    public override void Discard()
    {
        _words.Discard();
        _cutter?.Discard();
        base.Discard();
    }

    public override void Dispose()
    {
        _words.Dispose();
        _cutter?.Dispose();
        base.Dispose();
    }

    protected override void WriteEndMark()
    {
        _cutter?.EndSegment(slotsAhead: _pendingBits / 2);
        Write(0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Encode(ReadOnlySpan<byte> sequence)
    {
        while (!sequence.IsEmpty)
        {
            if (Vectorized && sequence.Length >= Step)
            {
                int bases = EncodeLeadingBases(sequence);
                Scanner?.Append(sequence[..bases]);
                sequence = sequence[bases..];
            }

            // Runs of N are long, so stay on the scalar path until the next base.
            bool wasBase = false;
            for (; !wasBase && !sequence.IsEmpty; sequence = sequence[1..])
            {
                long breaks = Current.Breaks;
                wasBase = EncodeByte(sequence[0]);
                Scanner?.Append(wasBase || Current.Breaks > breaks ? sequence[..1] : []);
            }
        }
    }

    /// <summary>One bit for each lane, set where the two vectors are equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint EqualLanes(Vector128<byte> first, Vector128<byte> second) => Vector128.Equals(first, second).ExtractMostSignificantBits();

    /// <summary>Packs sixteen codes, one in each byte, into 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PackCodes(Vector128<byte> codes)
    {
        Vector128<uint> singles = codes.AsUInt32();
        Vector128<uint> pairs = singles | (singles >>> 6);
        Vector128<uint> fours = pairs | (pairs >>> 12);

        // The low byte of each 32-bit lane now holds that lane's four codes.
        return Vector128.Shuffle(fours.AsByte(), Vector128.Create((byte)0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)).AsUInt32().ToScalar();
    }

    /// <summary>Encodes the bases before the first other byte, and returns their number. The input must be at least one step long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EncodeLeadingBases(ReadOnlySpan<byte> sequence)
    {
        Debug.Assert(sequence.Length >= Step);

        // A, C, T, U and G differ in their low four bits, which index both tables. No upper-cased byte equals 0xFF.
        Vector128<byte> baseOfNibble = Vector128.Create(0xFF, 0x41, 0xFF, 0x43, 0x54, 0x55, 0xFF, 0x47, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF);
        Vector128<byte> codeOfNibble = Vector128.Create((byte)0, 0, 0, 1, 3, 3, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0);
        int done = 0;
        int lowerCase = 0;
        int uracils = 0;
        for (int count = Step; count == Step && done < sequence.Length; done += count)
        {
            // The last step starts earlier so that it ends with the line, and ignores the lanes that are already encoded.
            int start = Math.Min(done, sequence.Length - Step);
            int seen = done - start;
            Vector128<byte> bytes = Vector128.Create(sequence.Slice(start, Step));
            Vector128<byte> upper = bytes & Vector128.Create(unchecked((byte)~CaseBit));
            Vector128<byte> nibbles = bytes & Vector128.Create((byte)0x0F);
            uint isBase = EqualLanes(Vector128.ShuffleNative(baseOfNibble, nibbles), upper);
            count = BitOperations.TrailingZeroCount(~(isBase >> seen));
            uint takenLanes = ((1u << count) - 1) << seen;
            lowerCase += BitOperations.PopCount(~EqualLanes(bytes, upper) & takenLanes);
            uracils += BitOperations.PopCount(EqualLanes(upper, Vector128.Create((byte)'U')) & takenLanes);

            ulong codes = PackCodes(Vector128.ShuffleNative(codeOfNibble, nibbles));
            ulong takenCodes = (codes >> (2 * seen)) & Word.Below(2 * count);
            Write(takenCodes, count);
        }

        Current.LowerCase += lowerCase;
        Current.Uracils += uracils;
        RecordComposition.Bases += done;
        Extend(done);
        return done;
    }

    /// <returns>Whether the byte was a base.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EncodeByte(byte value)
    {
        char upper = (char)(value & ~CaseBit);
        int code = upper switch { 'A' => 0, 'C' => 1, 'G' => 2, 'T' or 'U' => 3, _ => -1 };
        if (code >= 0)
        {
            Current.LowerCase += upper == value ? 0 : 1;
            Current.Uracils += upper == 'U' ? 1 : 0;
            RecordComposition.Bases++;
            Write((ulong)code, 1);
            Extend(1);
        }
        else if (upper == 'N')
        {
            Break(1);
        }
        else if (char.IsAsciiLetterUpper(upper))
        {
            long proteinOnly = RecordComposition.ProteinOnly;
            RecordComposition.Add(value);
            Current.Strays += RecordComposition.ProteinOnly - proteinOnly;
            Break(1);
        }
        else
        {
            TakeNonLetter(value);
        }

        return code >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassOn(ulong word)
    {
        if (_cutter is not null)
        {
            _cutter.Add(word);
        }
        else if (Scanner is null)
        {
            _words.Enqueue(word);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(ulong codes, int count)
    {
        _pending |= codes << _pendingBits;
        _pendingBits += 2 * count;
        if (_pendingBits >= 64)
        {
            PassOn(_pending);
            _pendingBits -= 64;
            _pending = codes >> ((2 * count) - _pendingBits);
        }
    }
}
