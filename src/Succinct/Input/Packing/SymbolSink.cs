using System.Text.Unicode;
using Succinct.Bits;
using Succinct.Input.Streams;
using Succinct.Text;

namespace Succinct.Input.Packing;

/// <summary>Decodes text, and keeps its characters or its words with the shifts that lead back to their places.</summary>
internal sealed class SymbolSink(Alphabet alphabet) : TextSink
{
    private readonly Speller _speller = Speller.For(alphabet);

    /// <summary>A record's encoding is judged from this much of it at a time.</summary>
    private readonly byte[] _undecoded = new byte[LineReader.BufferBytes];
    private readonly NativeQueue<byte> _shifts = new();
    private int _undecodedCount;
    private bool _isLegacy;
    private long _lastShift;

    public override long Bytes => base.Bytes + _shifts.Bytes;

    /// <summary>Drains the shifts of some files, in input order, from their sinks.</summary>
    public static Shifts MoveShifts(IReadOnlyList<StagedFile> files)
    {
        var entries = new NativeBuffer<byte>(files.Sum(file => file.ShiftBytes));
        long filled = 0;
        foreach (StagedFile file in files)
        {
            for (long end = filled + file.ShiftBytes; filled < end;)
            {
                ReadOnlySpan<byte> some = ((SymbolSink)file.Sink)._shifts.Dequeue(end - filled);
                some.CopyTo(entries.Slice(filled, some.Length));
                filled += some.Length;
            }
        }

        return new Shifts(entries);
    }

    public override StagedFile EndFile()
    {
        // An empty shift at each file's end lets the files' entries be joined as they are.
        StagedFile file = base.EndFile();
        Keep(new Shift(0, 0));
        _lastShift = 0;
        return file;
    }

    /// <summary>The space makes sure that the lowest letter, whose code the end marks hold, starts a symbol.</summary>
    public override void MarkLetters(Span<bool> occurs)
    {
        base.MarkLetters(occurs);
        occurs[SymbolMap.Space] = true;
    }

    /// <summary>Fills the open record from a segment of a saved text, whose letters are spelled already.</summary>
    public void Restore(IText text, int segment, Action advance)
    {
        (long start, long end) = (text.Segments.StartOf(segment), text.Segments.EndOf(segment));
        for (long done = start; done < end; done += _undecoded.Length)
        {
            Span<byte> letters = _undecoded.AsSpan(0, (int)Math.Min(_undecoded.Length, end - done));
            text.CopyLetters(done, letters);
            Keep(letters);
            advance();
        }

        foreach (Shift shift in text.Symbols!.Shifts.Between(start, end).Where(shift => shift.Amount != 0))
        {
            Keep(shift with { Position = shift.Position - start });
        }
    }

    public override void Discard()
    {
        _shifts.Discard();
        base.Discard();
    }

    public override void Dispose()
    {
        _shifts.Dispose();
        base.Dispose();
    }

    protected override void Encode(ReadOnlySpan<byte> sequence)
    {
        while (!sequence.IsEmpty)
        {
            int count = Math.Min(sequence.Length, _undecoded.Length - _undecodedCount);
            sequence[..count].CopyTo(_undecoded.AsSpan(_undecodedCount));
            sequence = sequence[count..];
            if ((_undecodedCount += count) == _undecoded.Length)
            {
                // The last character may be incomplete, so it waits.
                int whole = _undecodedCount - 1;
                while (whole > _undecodedCount - SymbolMap.LongestCharacter && SymbolMap.IsContinuation(_undecoded[whole]))
                {
                    whole--;
                }

                Decode(whole);
                Keep(_speller.TakeLetters());
            }
        }
    }

    protected override void FinishRecord()
    {
        Decode(_undecodedCount);
        Keep(_speller.EndRecord());
        Current.LegacyRecords += _isLegacy ? 1 : 0;
        _isLegacy = false;
    }

    protected override void WriteEndMark()
    {
        // A segment of words has a space for each word and one more, which is counted for its end mark.
        Current.Symbols += alphabet == Alphabet.Words ? 0 : 1;
        base.WriteEndMark();
    }

    private void Decode(int count)
    {
        ReadOnlySpan<byte> bytes = _undecoded.AsSpan(0, count);
        bool isUtf8 = Utf8.IsValid(bytes);
        _isLegacy |= !isUtf8;
        _speller.Append(isUtf8 ? bytes : TextEncodings.ToUtf8(bytes));
        _undecoded.AsSpan(count.._undecodedCount).CopyTo(_undecoded);
        _undecodedCount -= count;
    }

    private void Keep(ReadOnlySpan<byte> letters)
    {
        Write(letters);
        Current.Symbols += alphabet == Alphabet.Words ? letters.Count(SymbolMap.Space) : CountCodePoints(letters);
        foreach (Shift shift in _speller.Shifts)
        {
            Keep(shift);
        }

        _speller.Shifts.Clear();
    }

    private void Keep(Shift inSegment)
    {
        long position = Current.Slots + inSegment.Position;
        ReadOnlySpan<byte> entry = Shifts.Code(position - _lastShift, inSegment.Amount, stackalloc byte[Shifts.MostEntryBytes]);
        _shifts.Enqueue(entry);
        Current.ShiftBytes += entry.Length;
        _lastShift = position;
    }

    private static int CountCodePoints(ReadOnlySpan<byte> letters)
    {
        int count = 0;
        foreach (byte letter in letters)
        {
            count += SymbolMap.IsContinuation(letter) ? 0 : 1;
        }

        return count;
    }
}
