using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Input.Packing;

/// <summary>Stores one byte per letter, because the width of a code is known only after every letter has been seen.</summary>
internal abstract class ByteSink : RecordSink
{
    private readonly NativeQueue<byte> _letters = new();
    private readonly bool[] _occurs = new bool[256];

    public override long Bytes => base.Bytes + _letters.Bytes;

    public override void MarkLetters(Span<bool> occurs)
    {
        for (int letter = 0; letter < _occurs.Length; letter++)
        {
            occurs[letter] |= _occurs[letter];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MoveLetters(StagedFile file, ref BitWriter text, ReadOnlySpan<byte> codes, int bitsPerLetter)
    {
        int lettersPerWord = 64 / bitsPerLetter;
        for (long slots = file.Slots; slots > 0;)
        {
            ReadOnlySpan<byte> letters = _letters.Dequeue(slots);
            slots -= letters.Length;
            for (int start = 0; start < letters.Length; start += lettersPerWord)
            {
                ulong word = 0;
                int bits = 0;
                foreach (byte letter in letters.Slice(start, Math.Min(lettersPerWord, letters.Length - start)))
                {
                    word |= (ulong)codes[letter] << bits;
                    bits += bitsPerLetter;
                }

                text.Write(word, bits);
            }
        }
    }

    public override void Discard()
    {
        _letters.Discard();
        base.Discard();
    }

    public override void Dispose()
    {
        _letters.Dispose();
        base.Dispose();
    }

    protected override void WriteEndMark() => _letters.Enqueue(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Write(ReadOnlySpan<byte> letters)
    {
        bool[] occurs = _occurs;
        foreach (byte letter in letters)
        {
            occurs[letter] = true;
        }

        _letters.Enqueue(letters);
        Extend(letters.Length);
    }
}
