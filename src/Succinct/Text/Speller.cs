using System.Runtime.CompilerServices;
using System.Text;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Turns one record after another into the letters that <see cref="SymbolMap"/> describes, piece by piece. It is not thread-safe.</summary>
internal abstract class Speller
{
    /// <summary>In UTF-16 units. Unicode's own bound for text that can be streamed is 30 marks.</summary>
    private const int LongestCluster = 128;

    private readonly char[] _cluster = new char[LongestCluster + 1];
    private int _clusterLength;
    private Rune _last;
    private byte[] _letters = new byte[64];
    private long _taken;

    /// <summary>The shifts that have not been taken, by position in the record's segment. The caller clears them.</summary>
    public List<Shift> Shifts { get; } = [];

    /// <summary>The letters that have not been taken.</summary>
    protected Span<byte> Waiting => _letters.AsSpan(0, WaitingCount);

    protected int WaitingCount { get; private set; }

    /// <summary>Whether what follows may still change a waiting letter.</summary>
    protected virtual bool IsUndecided => false;

    public static Speller For(Alphabet alphabet) => alphabet == Alphabet.Words ? new WordSpeller() : new CharacterSpeller();

    /// <summary>The letters of a pattern, and the start of each symbol in them with one more for their end.</summary>
    public static (byte[] Letters, int[] Starts) Spell(Alphabet alphabet, ReadOnlySpan<byte> pattern)
    {
        Speller speller = For(alphabet);
        speller.Append(pattern);
        byte[] letters = speller.EndRecord().ToArray();
        IEnumerable<int> all = Enumerable.Range(0, letters.Length);
        return (letters, alphabet == Alphabet.Words
            ? [.. all.Where(at => letters[at] == SymbolMap.Space)]
            : [.. all.Where(at => !SymbolMap.IsContinuation(letters[at])), letters.Length]);
    }

    /// <summary>Takes the next whole characters of a record.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Append(ReadOnlySpan<byte> utf8)
    {
        while (!utf8.IsEmpty)
        {
            // A mark may follow the last character of a run of ASCII.
            int plain = utf8[0] >= 0x80 ? 0 : (utf8.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int end ? end : utf8.Length) - 1;
            if (plain > 0)
            {
                EndCluster();
                TakeAscii(utf8[..plain]);
            }

            _ = Rune.DecodeFromUtf8(utf8[plain..], out Rune next, out int size);
            if (_clusterLength >= LongestCluster || !CharacterCluster.Joins(_last, next))
            {
                EndCluster();
            }

            _clusterLength += next.EncodeToUtf16(_cluster.AsSpan(_clusterLength));
            _last = next;
            utf8 = utf8[(plain + size)..];
        }
    }

    /// <summary>Gives the letters that are settled. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> TakeLetters()
    {
        ReadOnlySpan<byte> settled = IsUndecided ? [] : Waiting;
        _taken += settled.Length;
        WaitingCount -= settled.Length;
        return settled;
    }

    /// <summary>Gives the rest of the record's letters, and starts afresh.</summary>
    public ReadOnlySpan<byte> EndRecord()
    {
        EndCluster();
        Finish();
        ReadOnlySpan<byte> rest = TakeLetters();
        (_taken, _last) = (0, default);
        return rest;
    }

    protected abstract void TakeAscii(ReadOnlySpan<byte> characters);

    protected abstract void Take(CharacterCluster cluster);

    protected virtual void Finish()
    {
    }

    /// <summary>Adds letters, for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Span<byte> Add(int letters)
    {
        if (WaitingCount + letters > _letters.Length)
        {
            Array.Resize(ref _letters, 2 * (WaitingCount + letters));
        }

        WaitingCount += letters;
        return _letters.AsSpan(WaitingCount - letters, letters);
    }

    /// <summary>Notes that the letters so far stand for some more code points than they have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void ShiftBy(long amount)
    {
        if (amount != 0)
        {
            Shifts.Add(new Shift(_taken + WaitingCount, amount));
        }
    }

    private void EndCluster()
    {
        if (_clusterLength > 0)
        {
            Take(_clusterLength == _last.Utf16SequenceLength ? CharacterCluster.Of(_last) : CharacterCluster.Of(_cluster.AsSpan(0, _clusterLength)));
            _clusterLength = 0;
        }
    }
}

/// <summary>Keeps every character, composed.</summary>
internal sealed class CharacterSpeller : Speller
{
    protected override void TakeAscii(ReadOnlySpan<byte> characters) => characters.CopyTo(Add(characters.Length));

    /// <summary>Each code point stands for one that was given while those last, and the final one for all that are left.</summary>
    protected override void Take(CharacterCluster cluster)
    {
        int left = cluster.GivenLength;
        for (ReadOnlySpan<byte> rest = cluster.Composed; !rest.IsEmpty;)
        {
            _ = Rune.DecodeFromUtf8(rest, out _, out int size);
            rest[..size].CopyTo(Add(size));
            rest = rest[size..];
            int covered = rest.IsEmpty ? left : Math.Min(1, left);
            ShiftBy(covered - 1);
            left -= covered;
        }
    }
}
