using System.Runtime.InteropServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Markers;

/// <summary>A window that passes: where one of its occurrences starts, and the number of its class.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct PassingWindow(long Position, int Class);

/// <summary>The windows that each document places, in a hash table of its own. Once it is filled, any number of threads may read it.</summary>
/// <remarks>A slot keeps some bits of the hash above the position, so the text is read only for a window that is nearly sure to match.</remarks>
internal sealed class WindowTable : IDisposable
{
    private const int PositionBits = 40;
    private const long PositionMask = (1L << PositionBits) - 1;

    private readonly IText _text;
    private readonly NativeBuffer<PassingWindow> _slots;
    private readonly long[] _firstSlots;

    /// <param name="text">Where the windows' letters are.</param>
    /// <param name="windows">How many windows each document places.</param>
    public WindowTable(IText text, long[] windows)
    {
        (_text, _firstSlots) = (text, new long[windows.Length + 1]);
        for (int document = 0; document < windows.Length; document++)
        {
            _firstSlots[document + 1] = _firstSlots[document] + SlotsFor(windows[document]);
        }

        _slots = new NativeBuffer<PassingWindow>(_firstSlots[^1]);
    }

    public static long BytesFor(long[] windows) => windows.Sum(SlotsFor) * (sizeof(long) + sizeof(int));

    /// <summary>Adds a window that is not there yet.</summary>
    public void Add(int document, PassingWindow window, ulong hash)
    {
        long slot = HomeOf(document, hash);
        while (_slots[slot].Position != 0)
        {
            slot = After(document, slot);
        }

        _slots[slot] = window with { Position = window.Position | TagOf(hash) };
    }

    /// <summary>The class of a window that the document places, or else -1.</summary>
    /// <param name="document">A document that places some.</param>
    /// <param name="letters">The window, on either strand.</param>
    /// <param name="hash">Its <see cref="WindowHash"/>.</param>
    /// <param name="scratch">Room for one window.</param>
    public int ClassOf(int document, ReadOnlySpan<byte> letters, ulong hash, Span<byte> scratch)
    {
        long tag = TagOf(hash);
        for (long slot = HomeOf(document, hash), tagged; (tagged = _slots[slot].Position) != 0; slot = After(document, slot))
        {
            if ((tagged & ~PositionMask) == tag && IsAt(tagged & PositionMask, letters, scratch))
            {
                return _slots[slot].Class;
            }
        }

        return -1;
    }

    public void Dispose() => _slots.Dispose();

    /// <summary>Most windows of a document are not in its table. Few are given spare room, so that a search for those ends at once.</summary>
    private static long SlotsFor(long windows) => windows == 0 ? 0 : Math.Max(Math.Min(8 * windows, 1 << 15), windows * 3 / 2);

    /// <summary>It is never zero, which marks an empty slot.</summary>
    private static long TagOf(ulong hash) => (long)((hash | 1) << PositionBits);

    private long HomeOf(int document, ulong hash) =>
        _firstSlots[document] + (long)Math.BigMul(hash, (ulong)(_firstSlots[document + 1] - _firstSlots[document]), out _);

    private long After(int document, long slot) => slot + 1 == _firstSlots[document + 1] ? _firstSlots[document] : slot + 1;

    private bool IsAt(long position, ReadOnlySpan<byte> letters, Span<byte> scratch)
    {
        // Windows of characters or words differ in their number of letters.
        if (_text.Symbols is not null && _text.Segments.LettersFrom(position) < letters.Length)
        {
            return false;
        }

        _text.CopyLetters(position, scratch);
        if (letters.SequenceEqual(scratch))
        {
            return true;
        }

        int agreed = 0;
        while (_text.Segments.BothStrands && agreed < letters.Length && letters[agreed] == Bases.ComplementOf(scratch[^(agreed + 1)]))
        {
            agreed++;
        }

        return agreed == letters.Length;
    }
}
