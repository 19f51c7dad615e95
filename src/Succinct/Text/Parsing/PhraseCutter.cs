using System.Diagnostics;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Cuts a stream of packed DNA into phrases, and hands them to a <see cref="PassageCutter"/>. It is not thread-safe.</summary>
/// <remarks>
/// The stream has a slot for each base and each end mark. The cutter holds a window of it that reaches back to the start
/// of the open phrase. An entry is a phrase's number times two, plus one where the text holds its reverse complement.
/// Many cutters may share a table.
/// </remarks>
internal sealed unsafe class PhraseCutter : IDisposable
{
    private const int FewestWords = 2048;
    private const int WordsMarkedAtOnce = 512;
    private const int BatchPhrases = 256;

    private readonly PhraseTable _table;
    private readonly Triggers _triggers;
    private readonly List<long> _endMarks = [];
    private readonly PackedString[] _batch = new PackedString[BatchPhrases];
    private readonly uint[] _hashes = new uint[BatchPhrases];
    private readonly uint[] _entries = new uint[BatchPhrases];
    private readonly bool[] _endsPassage = new bool[BatchPhrases];
    private readonly PassageCutter _passages;
    private NativeBuffer<ulong> _window = new(FewestWords);
    private NativeBuffer<ulong> _batchWords = new(FewestWords);
    private long _filledWords;
    private long _usedBatchWords;
    private int _batched;
    private int _endMarksPassed;
    private long _phraseStart;
    private long _scannedSlots;
    private bool _isFirst = true;
    private bool _skips;
    private long _entriesOfStream;
    private long _slotsOfStream;

    public PhraseCutter(PhraseTable table) => (_table, _triggers, _passages) = (table, table.Triggers, new PassageCutter(table));

    /// <summary>Off, triggers are found by the scalar path.</summary>
    public bool Vectorized { get; init; } = Vector.IsHardwareAccelerated;

    public NativeQueue<uint> Quotes => _passages.Quotes;

    /// <summary>The queue, and the window where a very long phrase has made it grow.</summary>
    public long Bytes => Quotes.Bytes + _window.Bytes + _batchWords.Bytes;

    /// <summary>Takes the next 32 slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong word)
    {
        if (_filledWords == _window.Length)
        {
            Cut();
            Slide();
        }

        _window.Pointer[_filledWords++] = word;
    }

    /// <summary>Notes an end mark, this many slots after the words that were added so far.</summary>
    public void EndSegment(int slotsAhead) => _endMarks.Add((_filledWords * Bases.PerWord) + slotsAhead);

    /// <summary>Cuts what is left, which must be whole segments. The next word starts a new stream.</summary>
    /// <returns>The entries of the stream.</returns>
    public EntryRun Finish()
    {
        Cut();
        Debug.Assert(_isFirst, "A phrase is open after the last end mark.");
        return StartAnew();
    }

    /// <summary>The same in the middle of a segment. The open phrase is dropped, since another cutter goes on with it.</summary>
    public EntryRun HandOver()
    {
        Cut();
        return StartAnew();
    }

    /// <summary>Takes the few words of a new stream as the middle of one, whose phrases so far are another cutter's.</summary>
    /// <returns>Whether a phrase ends in them, so that the open one is known. If not, the words are dropped.</returns>
    public bool TrySkipToOpenPhrase()
    {
        Debug.Assert(_scannedSlots == 0 && _entriesOfStream == 0);
        _skips = true;
        Cut();
        bool isKnown = _phraseStart > 0 || !_isFirst;
        _skips = false;
        if (!isKnown)
        {
            StartAnew();
        }

        return isKnown;
    }

    public void Dispose()
    {
        _window.Dispose();
        _batchWords.Dispose();
        _passages.Dispose();
    }

    private EntryRun StartAnew()
    {
        Debug.Assert(_endMarks.Count == 0);
        _passages.Finish();
        var run = new EntryRun(Quotes, _entriesOfStream, _slotsOfStream);
        (_filledWords, _phraseStart, _scannedSlots, _entriesOfStream, _slotsOfStream, _isFirst) = (0, 0, 0, 0, 0, true);
        return run;
    }

    /// <summary>Ends a phrase at each trigger and end mark that the window holds and that was not seen before.</summary>
    [SkipLocalsInit]
    private void Cut()
    {
        const int Overrun = 32;
        uint* marks = stackalloc uint[WordsMarkedAtOnce + Overrun];
        long slots = _filledWords * Bases.PerWord;
        for (long word = Math.Max(0, _scannedSlots - _triggers.Flank) / Bases.PerWord; word < _filledWords; word += WordsMarkedAtOnce)
        {
            int count = (int)Math.Min(WordsMarkedAtOnce, _filledWords - word);
            _triggers.Mark(_window.Pointer + word, count, marks, Vectorized);
            marks[count] = 0;
            CutAtMarks((ulong*)marks, (count + 1) / 2, word * Bases.PerWord, slots);
        }

        PassEndMarks(slots);
        NumberBatch();
        _endMarks.RemoveRange(0, _endMarksPassed);
        (_endMarksPassed, _scannedSlots) = (0, slots);
    }

    [MethodImpl(Kernel.Loop)]
    private void CutAtMarks(ulong* marks, int count, long firstSlot, long slots)
    {
        (int length, int flank) = (_triggers.Length, _triggers.Flank);
        for (int i = 0; i < count; i++)
        {
            for (ulong bits = marks[i]; bits != 0; bits &= bits - 1)
            {
                long coreEnd = firstSlot + (i << 6) + BitOperations.TrailingZeroCount(bits) + 1, end = coreEnd + flank;
                if (end <= _scannedSlots || end > slots)
                {
                    continue;
                }

                PassEndMarks(end);
                if (end - length >= _phraseStart && !_triggers.RepeatsItself(_window.Pointer, coreEnd))
                {
                    AddPhrase(end, PhraseFlags.None, _triggers.EndsPassage(_window.Pointer, coreEnd));
                    (_phraseStart, _isFirst) = (end - length, false);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassEndMarks(long before)
    {
        while (_endMarksPassed < _endMarks.Count && _endMarks[_endMarksPassed] < before)
        {
            long endMark = _endMarks[_endMarksPassed++];
            AddPhrase(endMark, PhraseFlags.Last, endsPassage: true);
            (_phraseStart, _isFirst) = (endMark + 1, true);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void AddPhrase(long end, PhraseFlags flags, bool endsPassage)
    {
        if (_skips)
        {
            return;
        }

        long start = _phraseStart;
        int length = (int)(end - start), words = Bases.WordsFor(length);
        Debug.Assert(start >= 0 && length > 0 && end <= _filledWords * Bases.PerWord);
        if (_batched == BatchPhrases || _usedBatchWords + words > _batchWords.Length)
        {
            MakeRoom(words);
        }

        _slotsOfStream += length - (_isFirst ? 0 : _triggers.Length) + (flags == PhraseFlags.Last ? 1 : 0);
        flags |= _isFirst ? PhraseFlags.First : PhraseFlags.None;
        int order = _table.BothStrands ? CompareStrands(start, length, flags) : -1;
        ulong* source = _window.Pointer, target = _batchWords.Pointer + _usedBatchWords;
        for (long i = 0; i < words; i++)
        {
            target[i] = order > 0 ? Bases.Before(source, end - (i * Bases.PerWord)) : Bases.From(source, start + (i * Bases.PerWord));
        }

        target[words - 1] = Bases.First(target[words - 1], length - ((words - 1) * Bases.PerWord));
        flags = order > 0 ? flags.Mirrored() : order == 0 ? flags | PhraseFlags.OwnReverse : flags;
        _batch[_batched] = new PackedString { Words = target, Length = length, Flags = flags };
        _hashes[_batched] = (uint)XxHash3.HashToUInt64(new ReadOnlySpan<byte>(target, words * sizeof(ulong)), seed: (8L * length) + (int)flags);
        _endsPassage[_batched] = endsPassage;
        _entries[_batched++] = order > 0 ? 1u : 0;
        _usedBatchWords += words;
    }

    /// <summary>Any fixed order of a phrase and its reverse complement will do, so they are compared as words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CompareStrands(long start, int length, PhraseFlags flags)
    {
        for (long done = 0; done < length; done += Bases.PerWord)
        {
            ulong forward = Bases.First(Bases.From(_window.Pointer, start + done), length - done);
            ulong reverse = Bases.First(Bases.Before(_window.Pointer, start + length - done), length - done);
            if (forward != reverse)
            {
                return forward.CompareTo(reverse);
            }
        }

        return (int)flags - (int)flags.Mirrored();
    }

    private void MakeRoom(int words)
    {
        NumberBatch();
        if (words > _batchWords.Length)
        {
            _batchWords.Dispose();
            _batchWords = new NativeBuffer<ulong>(words);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void NumberBatch()
    {
        _table.Phrases.Number(_batch.AsSpan(0, _batched), _hashes.AsSpan(0, _batched), _entries.AsSpan(0, _batched));
        for (int i = 0; i < _batched; i++)
        {
            _passages.Add(_entries[i], _hashes[i], _batch[i].Flags, _endsPassage[i]);
        }

        _entriesOfStream += _batched;
        (_batched, _usedBatchWords) = (0, 0);
    }

    /// <summary>Drops the words before the open phrase, and doubles the window where that phrase fills over half of it.</summary>
    private void Slide()
    {
        long dropped = _phraseStart / Bases.PerWord;
        int kept = (int)(_filledWords - dropped);
        NativeBuffer<ulong> next = 2L * kept > _window.Length ? new NativeBuffer<ulong>(2 * _window.Length) : _window;
        _window.Slice(dropped, kept).CopyTo(next.Slice(0, kept));
        if (next != _window)
        {
            _window.Dispose();
            _window = next;
        }

        long droppedSlots = dropped * Bases.PerWord;
        (_filledWords, _phraseStart, _scannedSlots) = (kept, _phraseStart - droppedSlots, _scannedSlots - droppedSlots);
        foreach (ref long endMark in CollectionsMarshal.AsSpan(_endMarks))
        {
            endMark -= droppedSlots;
        }
    }
}
