using Succinct.Text;

namespace Succinct.Markers;

/// <summary>A rolling hash of a window. Where both strands count, a window and its reverse complement have the same one.</summary>
internal struct WindowHash
{
    private const ulong Base = 0x9E3779B97F4A7C15;

    /// <summary>The inverse of <see cref="Base"/> modulo 2⁶⁴.</summary>
    private const ulong InverseBase = 0xF1DE83E19937733D;

    private readonly ulong _highestPower = 1;
    private readonly bool _bothStrands;
    private ulong _forward;
    private ulong _reverse;

    public WindowHash(ReadOnlySpan<byte> window, bool bothStrands)
    {
        _bothStrands = bothStrands;
        for (int i = 0; i < window.Length; i++)
        {
            _highestPower *= i > 0 ? Base : 1;
            _forward = (_forward * Base) + window[i];
            _reverse += Bases.ComplementOf(window[i]) * _highestPower;
        }
    }

    public readonly ulong Value
    {
        get
        {
            ulong sum = _bothStrands ? _forward + _reverse : _forward;
            ulong mixed = (sum ^ (sum >> 32)) * Base;
            return mixed ^ (mixed >> 32);
        }
    }

    /// <summary>Moves on by one letter.</summary>
    public void Roll(byte leaving, byte entering)
    {
        _forward = ((_forward - (leaving * _highestPower)) * Base) + entering;
        _reverse = ((_reverse - Bases.ComplementOf(leaving)) * InverseBase) + (Bases.ComplementOf(entering) * _highestPower);
    }
}
