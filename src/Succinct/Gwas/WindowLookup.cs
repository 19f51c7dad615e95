using Succinct.Markers;
using Succinct.Text;

namespace Succinct.Gwas;

/// <summary>Finds some windows of the text in other letters, on either strand. Any number of threads may use it.</summary>
internal sealed class WindowLookup : IDisposable
{
    private const int Absent = -1;

    private readonly WindowTable _table;
    private readonly int _window;
    private readonly bool _bothStrands;

    public WindowLookup(IText text, TestedWindow[] windows, int window)
    {
        (_table, _window, _bothStrands) = (new WindowTable(text, [windows.Length + 1]), window, text.Segments.BothStrands);
        byte[] letters = new byte[window];
        for (int number = 0; number < windows.Length; number++)
        {
            text.CopyLetters(windows[number].Position, letters);
            _table.Add(0, new PassingWindow(windows[number].Position, number), new WindowHash(letters, _bothStrands).Value);
        }
    }

    /// <summary>The hash of each window of some letters.</summary>
    public ulong[] Hashes(ReadOnlySpan<byte> letters)
    {
        ulong[] hashes = new ulong[Math.Max(0, letters.Length - _window + 1)];
        var hash = new WindowHash(letters[..Math.Min(_window, letters.Length)], _bothStrands);
        for (int start = 0; start < hashes.Length; start++)
        {
            hashes[start] = hash.Value;
            hash.Roll(letters[start], letters[Math.Min(start + _window, letters.Length - 1)]);
        }

        return hashes;
    }

    /// <summary>Each place in some letters where one of the windows starts, with that window's number.</summary>
    public List<(int Start, int Number)> Find(ReadOnlySpan<byte> letters)
    {
        (ulong[] hashes, byte[] scratch) = (Hashes(letters), new byte[_window]);
        List<(int, int)> found = [];
        for (int start = 0; start < hashes.Length; start++)
        {
            if (_table.ClassOf(0, letters.Slice(start, _window), hashes[start], scratch) is not Absent and int number)
            {
                found.Add((start, number));
            }
        }

        return found;
    }

    public void Dispose() => _table.Dispose();
}
