using System.Numerics;

namespace Succinct.Bits;

/// <summary>A stack of non-negative integers in Elias δ codes, written to be read from the top.</summary>
/// <remarks>
/// A value v takes log(v + 1) + O(log log v) bits, and zero takes one, so values that sum to n take O(n) bits
/// (Fischer, Mäkinen and Välimäki, section 4.1.4). Push and pop take constant time.
/// </remarks>
internal sealed class DeltaStack
{
    // The first word stays empty, so that a read near the bottom needs no test.
    private const int Bottom = 64;

    private ulong[] _words = new ulong[8];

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

    /// <summary>Decodes the value whose code ends at <paramref name="end"/>, and moves that to the code's start.</summary>
    public long ReadBelow(ref long end)
    {
        ulong window = WordBelow(end);
        int headerBits = (2 * BitOperations.LeadingZeroCount(window)) + 1;
        int payloadBits = (int)(window >> -headerBits) - 1;
        end -= headerBits;
        ulong coded = ((WordBelow(end) >> 1) | (1UL << 63)) >> (63 - payloadBits);
        end -= payloadBits;
        return (long)(coded - 1);
    }

    private ulong WordBelow(long end) => Word.Window(_words[(end >> 6) - 1], _words[end >> 6], (int)end);

    private void Append(ulong bits, int count)
    {
        long index = Top >> 6;
        if (index + 2 >= _words.Length)
        {
            Array.Resize(ref _words, _words.Length + (_words.Length >> 1));
        }

        _words[index] = (_words[index] & Word.Below(Top)) | (bits << (int)Top);
        _words[index + 1] = bits >> 1 >> ~(int)Top;
        Top += count;
    }
}
