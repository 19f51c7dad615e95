using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Input.Packing;

/// <summary>Folds protein to upper case, and breaks it at X, stops and gaps.</summary>
internal sealed class ProteinSink : ByteSink
{
    private const int Step = 16;

    /// <summary>Whether to use vector instructions. Tests turn this off to check the scalar path.</summary>
    public bool Vectorized { get; init; } = Vector128.IsHardwareAccelerated;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Encode(ReadOnlySpan<byte> sequence)
    {
        // One letter that DNA lacks proves that the record is protein, so counting stops there.
        for (int i = 0; i < sequence.Length && RecordComposition.ProteinOnly == 0; i++)
        {
            RecordComposition.Add(sequence[i]);
        }

        while (!sequence.IsEmpty)
        {
            int clean = CountLeadingResidues(sequence);
            long positions = Current.Breaks + Current.LowerCase;
            if (clean > 0)
            {
                Write(sequence[..clean]);
            }
            else
            {
                EncodeUnusual(sequence[0]);
            }

            Scanner?.Append(sequence[..(Current.Breaks + Current.LowerCase > positions ? 1 : clean)]);
            sequence = sequence[Math.Max(clean, 1)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsResidue(int value) => value is >= 'A' and <= 'Z' and not 'X';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountLeadingResidues(ReadOnlySpan<byte> sequence)
    {
        int count = 0;
        for (; Vectorized && count + Step <= sequence.Length; count += Step)
        {
            Vector128<byte> bytes = Vector128.Create(sequence.Slice(count, Step));
            Vector128<byte> outside = Vector128.GreaterThan(bytes - Vector128.Create((byte)'A'), Vector128.Create((byte)('Z' - 'A')));
            uint unusual = (outside | Vector128.Equals(bytes, Vector128.Create((byte)'X'))).ExtractMostSignificantBits();
            if (unusual != 0)
            {
                return count + BitOperations.TrailingZeroCount(unusual);
            }
        }

        while (count < sequence.Length && IsResidue(sequence[count]))
        {
            count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EncodeUnusual(byte value)
    {
        byte upper = (byte)(value & ~0x20);
        if (IsResidue(upper))
        {
            Current.LowerCase++;
            Write(new ReadOnlySpan<byte>(in upper));
        }
        else if (upper == 'X')
        {
            Break(1);
        }
        else
        {
            TakeNonLetter(value);
        }
    }
}
