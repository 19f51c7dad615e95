using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>A stack of non-negative integers in Elias δ codes, written to be read from the top.</summary>
/// <remarks>
/// A value v takes log(v + 1) + O(log log v) bits, and zero takes one, so values that sum to n take O(n) bits
/// (Fischer, Mäkinen and Välimäki, section 4.1.4). Push and pop take constant time.
/// </remarks>
internal sealed class DeltaStack
{
    // The first word stays empty, so that a read near the bottom needs no bounds check.
    private const int Bottom = 64;
    private const int PageShift = 9;

    // The words are kept in pages, because a growing array would leave its old copies in memory until a collection.
    private readonly List<ulong[]> _pages = [new ulong[1 << PageShift]];

    /// <summary>Where the top code ends. <see cref="ReadBelow"/> can start from it later.</summary>
    public long Top { get; private set; } = Bottom;

    public long Bits => Top - Bottom;

    public void Push(long value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        ulong coded = (ulong)value + 1;
        int payloadBits = BitOperations.Log2(coded);
        int lengthBits = BitOperations.Log2((uint)payloadBits + 1);
        Append(coded & Word.Below(payloadBits), payloadBits);
        Append((ulong)payloadBits + 1, (2 * lengthBits) + 1);
    }

    public long Pop()
    {
        if (Top == Bottom)
        {
            throw new InvalidOperationException("The stack is empty.");
        }

        long top = Top;
        long value = ReadBelow(ref top);
        Top = top;
        return value;
    }

    /// <summary>Decodes the value whose code ends at <paramref name="end"/>, and moves <paramref name="end"/> to that code's start.</summary>
    public long ReadBelow(ref long end)
    {
        Debug.Assert(end > Bottom && end <= Top);

        // From the top down, a code is k zeros, then its payload length plus one in k + 1 bits, then the payload.
        ulong window = WordBelow(end);
        int headerBits = (2 * BitOperations.LeadingZeroCount(window)) + 1;
        int payloadBits = (int)Word.HighBits(window, headerBits) - 1;
        end -= headerBits;
        ulong withLeadingOne = (WordBelow(end) >> 1) | (1UL << 63);
        ulong coded = withLeadingOne >> (63 - payloadBits);
        end -= payloadBits;
        return (long)(coded - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong WordAt(long index) => ref _pages[(int)(index >> PageShift)][index & ((1 << PageShift) - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong WordBelow(long end) => Word.Window(WordAt((end >> 6) - 1), WordAt(end >> 6), (int)end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ulong bits, int count)
    {
        long index = Top >> 6;
        if ((index + 1) >> PageShift == _pages.Count)
        {
            _pages.Add(new ulong[1 << PageShift]);
        }

        ref ulong word = ref WordAt(index);
        word = (word & Word.Below(Top)) | (bits << (int)Top);
        WordAt(index + 1) = Word.Spill(bits, (int)Top);
        Top += count;
    }
}
