using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Keeps the words in lower case, with one space for whatever lies before, between and after them.</summary>
internal sealed class WordSpeller : Speller
{
    private const int None = -1;

    private bool _hasStarted;
    private bool _isInWord;
    private bool _isAfterApostrophe;
    private bool _isAfterCased;

    /// <summary>The code points that the open word or gap was given with, less those that are kept for it.</summary>
    private long _dropped;

    /// <summary>Where a sigma waits that is final unless a cased letter follows.</summary>
    private int _sigma = None;

    protected override bool IsUndecided => _sigma != None;

    [MethodImpl(Kernel.Loop)]
    protected override void TakeAscii(ReadOnlySpan<byte> characters)
    {
        for (int start = 0, end; start < characters.Length; start = end)
        {
            for (end = start; end < characters.Length && char.IsAsciiLetterOrDigit((char)characters[end]);)
            {
                end++;
            }

            if (end == start)
            {
                Separate(1, isApostrophe: characters[end++] == '\'');
                continue;
            }

            ContinueWord();
            Settle(isFinal: char.IsAsciiDigit((char)characters[start]));
            Span<byte> lower = Add(end - start);
            for (int i = 0; i < lower.Length; i++)
            {
                // Digits have this bit already.
                lower[i] = (byte)(characters[start + i] | 0x20);
            }

            _isAfterCased = !char.IsAsciiDigit((char)characters[end - 1]);
        }
    }

    protected override void Take(CharacterCluster cluster)
    {
        if (cluster.Role == WordRole.Ignored)
        {
            Start();
            _dropped += cluster.GivenLength;
            return;
        }

        if (cluster.Role is WordRole.Separator or WordRole.Apostrophe)
        {
            Separate(cluster.GivenLength, cluster.Role == WordRole.Apostrophe);
            return;
        }

        ContinueWord();
        if (cluster.Role != WordRole.Modifier)
        {
            Settle(isFinal: cluster.Role == WordRole.Uncased);
            _sigma = cluster.Role == WordRole.CapitalSigma && _isAfterCased ? WaitingCount : None;
            _isAfterCased = cluster.Role != WordRole.Uncased;
        }

        cluster.Lower.CopyTo(Add(cluster.Lower.Length));
        _dropped += cluster.GivenLength - cluster.LowerLength;
    }

    protected override void Finish()
    {
        if (_hasStarted)
        {
            Separate(0, isApostrophe: false);
            ShiftBy(_dropped);
            (_hasStarted, _dropped) = (false, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start()
    {
        if (!_hasStarted)
        {
            Add(1)[0] = SymbolMap.Space;
            _hasStarted = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ContinueWord()
    {
        if (!_isInWord)
        {
            Start();
            ShiftBy(_dropped);
            (_isInWord, _isAfterCased, _dropped) = (true, false, 0);
        }
        else if (_isAfterApostrophe)
        {
            Add(1)[0] = (byte)'\'';
            _isAfterApostrophe = false;
        }
    }

    private void Separate(int codePoints, bool isApostrophe)
    {
        if (_isInWord && isApostrophe && !_isAfterApostrophe)
        {
            _isAfterApostrophe = true;
            return;
        }

        Start();
        if (_isInWord)
        {
            Settle(isFinal: true);
            ShiftBy(_dropped);
            Add(1)[0] = SymbolMap.Space;
            (_dropped, _isInWord, _isAfterApostrophe) = (_isAfterApostrophe ? 0 : -1, false, false);
        }

        _dropped += codePoints;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(bool isFinal)
    {
        if (_sigma != None && isFinal)
        {
            "ς"u8.CopyTo(Waiting[_sigma..]);
        }

        _sigma = None;
    }
}
