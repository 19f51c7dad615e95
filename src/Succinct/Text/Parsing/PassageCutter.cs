using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Cuts a stream of entries into passages, and queues their quotes. It is not thread-safe, but many may share a table.</summary>
/// <remarks>
/// A quote is a passage's number times two, plus one where the text holds its reverse complement. Any cuts would give the same
/// text. Those that depend only on a trigger's letters give the same passages in every genome, which is what saves the space.
/// </remarks>
internal sealed unsafe class PassageCutter(PhraseTable table) : IDisposable
{
    private const int BatchPassages = 64;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private readonly NativeBuffer<uint> _entries = new(BatchPassages * PackedParse.LongestPassage);
    private readonly PackedString[] _batch = new PackedString[BatchPassages];
    private readonly uint[] _hashes = new uint[BatchPassages];
    private readonly uint[] _quotes = new uint[BatchPassages];
    private int _batched;
    private int _length;
    private PhraseFlags _flags;

    // The open passage is hashed as each strand reads it. The phrases' hashes are used, since their numbers depend on the threads.
    private ulong _forwardHash;
    private ulong _reverseHash;
    private ulong _power = 1;

    public NativeQueue<uint> Quotes { get; } = new();

    private uint* OpenEntries => _entries.Pointer + (_batched * PackedParse.LongestPassage);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(uint entry, uint hashOfPhrase, PhraseFlags flags, bool endsPassage)
    {
        _flags |= flags;
        ulong term = ((ulong)hashOfPhrase << 1) | (entry & 1);
        (_forwardHash, _reverseHash, _power) = ((_forwardHash * Multiplier) + term, _reverseHash + ((term ^ 1) * _power), _power * Multiplier);
        OpenEntries[_length++] = entry;
        if (endsPassage || _length == PackedParse.LongestPassage)
        {
            EndPassage();
        }
    }

    /// <summary>Ends the open passage, if there is one, and queues all that wait.</summary>
    public void Finish()
    {
        if (_length > 0)
        {
            EndPassage();
        }

        NumberBatch();
    }

    public void Dispose()
    {
        _entries.Dispose();
        Quotes.Dispose();
    }

    [MethodImpl(Kernel.Loop)]
    private void EndPassage()
    {
        uint* entries = OpenEntries;

        // A passage at a segment's end is never reversed, so that every quote of a passage advances by the same length.
        bool isReverse = table.BothStrands && (_flags & (PhraseFlags.First | PhraseFlags.Last)) == 0 && _reverseHash < _forwardHash;
        for (int first = 0, last = _length - 1; isReverse && first <= last; first++, last--)
        {
            (entries[first], entries[last]) = (entries[last] ^ 1, entries[first] ^ 1);
        }

        if ((_length & 1) != 0)
        {
            // A string fills its last word with zeros.
            entries[_length] = 0;
        }

        _batch[_batched] = new PackedString { Words = (ulong*)entries, Length = _length * PhraseTable.LettersPerEntry };
        _hashes[_batched] = (uint)(((isReverse ? _reverseHash : _forwardHash) * Multiplier) >> 32);
        _quotes[_batched++] = isReverse ? 1u : 0;
        (_length, _flags, _forwardHash, _reverseHash, _power) = (0, PhraseFlags.None, 0, 0, 1);
        if (_batched == BatchPassages)
        {
            NumberBatch();
        }
    }

    private void NumberBatch()
    {
        table.Passages.Number(_batch.AsSpan(0, _batched), _hashes.AsSpan(0, _batched), _quotes.AsSpan(0, _batched));
        Quotes.Enqueue(_quotes.AsSpan(0, _batched));
        _batched = 0;
    }
}
