using System.Runtime.CompilerServices;
using Succinct.Text;

namespace Succinct.Input.Packing;

/// <summary>Finds very long tandem repeats by testing one short window in every stride of sequence for a period.</summary>
/// <remarks>It misses repeats shorter than two strides and units longer than half a window. Those need too little memory to matter.</remarks>
internal sealed class TandemProbe(bool foldsCase)
{
    private const int Stride = 1 << 16;
    private const int Window = 256;
    private const int CaseBit = 0x20;

    private readonly byte[] _window = new byte[Window];
    private long _untilWindow = Stride;
    private int _filled;
    private int _period;
    private long _windows;
    private Tandems _found;

    /// <summary>Probes a text that has been read already.</summary>
    public static Tandems Find(IText text)
    {
        var probe = new TandemProbe(foldsCase: false);
        for (long position = 0; position + Window < text.Segments.ForwardLength; position += Stride)
        {
            bool isUnbroken = text.Segments.LettersFrom(position) >= Window;
            if (isUnbroken)
            {
                text.CopyLetters(position, probe._window);
            }

            probe.Count(isUnbroken ? probe.Period() : 0);
        }

        return probe.EndRecord();
    }

    /// <summary>Takes the next piece of a record.</summary>
    /// <param name="sequence">The piece.</param>
    /// <param name="stretch">The number of unbroken letters that end with the piece. It tells a repeat from a run of N.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> sequence, long stretch)
    {
        if ((_untilWindow -= sequence.Length) < 0)
        {
            Look(sequence, stretch);
        }
    }

    /// <summary>Ends a record, and returns the repeats found in it.</summary>
    public Tandems EndRecord()
    {
        Tandems found = _found;
        (_untilWindow, _filled, _windows, _found) = (Stride, 0, 0, default);
        return found;
    }

    private void Look(ReadOnlySpan<byte> sequence, long stretch)
    {
        while (_untilWindow < 0)
        {
            // A negative distance counts back from the end of the piece to the window's next letter.
            byte letter = sequence[(int)(sequence.Length + _untilWindow++)];
            _window[_filled++] = (byte)(letter | (foldsCase ? CaseBit : 0));
            if (_filled == Window)
            {
                _filled = 0;
                _untilWindow += Stride - Window;
                Count(stretch >= Window ? Period() : 0);
            }
        }
    }

    private int Period()
    {
        for (int period = 1; period <= Window / 2; period++)
        {
            if (_window.AsSpan(period).SequenceEqual(_window.AsSpan(0, Window - period)))
            {
                return period;
            }
        }

        return 0;
    }

    private void Count(int period)
    {
        (_windows, _period) = (period == _period ? _windows + 1 : 1, period);
        for (int start = 0; _windows > 1 && start < period; start++)
        {
            long copies = (_windows + 1) * Stride / period;
            int hashOfStart = ((_window[start] * 5) + _window[start + 1]) & 63;
            _found += new Tandems(copies, 1UL << hashOfStart);
        }
    }
}
