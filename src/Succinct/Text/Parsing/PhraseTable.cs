using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A phrase in the orientation that stands for both strands, packed into whole words with zeros after it.</summary>
internal unsafe struct PackedPhrase
{
    public ulong* Words;
    public int Length;
    public PhraseFlags Flags;

    public readonly ReadOnlySpan<ulong> Span => new(Words, Bases.WordsFor(Length));
}

/// <summary>Numbers the distinct phrases while many threads read the text.</summary>
/// <remarks>
/// Threads look up a batch of phrases at a time under a shared lock, and take the exclusive lock only for those that are
/// new, which in a cohort are few. A slot holds a phrase's hash in its high bits and its number plus one in its low bits.
/// Where memory runs out, <see cref="Discard"/> turns the table into a sketch that only estimates its own size.
/// </remarks>
internal sealed unsafe class PhraseTable(Triggers triggers, bool bothStrands) : IDisposable
{
    private const int MostPhrases = 1 << 29;
    private const int PageShift = 13;
    private const int ChunkWords = 32 << 10;
    private const int FewestSlots = 1 << 10;

    private readonly ReaderWriterLockSlim _gate = new();
    private readonly List<NativeBuffer<PackedPhrase>> _pages = [];
    private readonly List<NativeBuffer<ulong>> _chunks = [];
    private NativeBuffer<ulong> _slots = new(FewestSlots);
    private PhraseSketch? _sketch;
    private long _chunkRoom;
    private long _dictionarySlots;

    public Triggers Triggers => triggers;

    public bool BothStrands => bothStrands;

    public int Count { get; private set; }

    public int OwnReverses { get; private set; }

    /// <summary>What the table takes at its present size, or nothing once it is discarded.</summary>
    public long Bytes => _sketch is null ? BytesFor(Count, _dictionarySlots) : 0;

    public ref readonly PackedPhrase this[int number]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[number >> PageShift].Pointer[number & ((1 << PageShift) - 1)];
    }

    /// <summary>The letters, half a word of padding and an entry for each phrase, and the slots just after they have doubled.</summary>
    public static long BytesFor(long phrases, long dictionarySlots) =>
        (dictionarySlots / 4) + (phrases * (4 + sizeof(PackedPhrase))) + (12 * (long)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)(phrases * 4 / 3)));

    public ParseShape ShapeWith(long entries) => _sketch is null
        ? new ParseShape(triggers, Count, _dictionarySlots, entries)
        : new ParseShape(triggers, Math.Min(entries, _sketch.Phrases), _sketch.DictionarySlots, entries);

    /// <summary>Finds the number of each phrase, and adds those that are new.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Number(ReadOnlySpan<PackedPhrase> phrases, ReadOnlySpan<uint> hashes, Span<int> numbers)
    {
        bool anyIsNew = false;
        _gate.EnterReadLock();
        try
        {
            if (_sketch is not null)
            {
                _sketch.Add(phrases, hashes);
                numbers.Clear();
                return;
            }

            foreach (uint hash in hashes)
            {
                Cache.Prefetch(_slots.Pointer + HomeOf(hash, _slots.Length));
            }

            foreach (uint hash in hashes)
            {
                // Most phrases are in their home slot, and each is two more cache misses away.
                if ((int)_slots.Pointer[HomeOf(hash, _slots.Length)] - 1 is >= 0 and int likely)
                {
                    Cache.Prefetch(this[likely].Words);
                }
            }

            for (int i = 0; i < phrases.Length; i++)
            {
                numbers[i] = (int)*Probe(phrases[i], hashes[i]) - 1;
                anyIsNew |= numbers[i] < 0;
            }
        }
        finally
        {
            _gate.ExitReadLock();
        }

        if (anyIsNew)
        {
            AddNew(phrases, hashes, numbers);
        }
    }

    /// <summary>Frees the phrases. From now on they are counted roughly, and their numbers mean nothing.</summary>
    public void Discard()
    {
        _gate.EnterWriteLock();
        try
        {
            if (_sketch is null)
            {
                _sketch = new PhraseSketch();
                for (long i = 0; i < _slots.Length; i++)
                {
                    if (_slots[i] != 0)
                    {
                        _sketch.Add([this[(int)_slots[i] - 1]], [(uint)(_slots[i] >> 32)]);
                    }
                }

                Free();
            }
        }
        finally
        {
            _gate.ExitWriteLock();
        }
    }

    /// <summary>Frees the slots once no phrase is left to look up.</summary>
    public void Seal() => _slots.Dispose();

    public void Dispose()
    {
        Free();
        _gate.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long HomeOf(uint hash, long slots) => (hash * slots) >> 32;

    /// <summary>The phrase's slot, or else the empty one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Probe(in PackedPhrase phrase, uint hash)
    {
        Debug.Assert(Count < _slots.Length, "A probe ends at an empty slot.");
        for (long index = HomeOf(hash, _slots.Length); ; index = (index + 1) & (_slots.Length - 1))
        {
            ulong* slot = _slots.Pointer + index;
            if (*slot == 0 || (*slot >> 32 == hash && AreEqual(this[(int)*slot - 1], phrase)))
            {
                return slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqual(in PackedPhrase first, in PackedPhrase second) =>
        first.Length == second.Length && first.Flags == second.Flags && first.Span.SequenceEqual(second.Span);

    private void AddNew(ReadOnlySpan<PackedPhrase> phrases, ReadOnlySpan<uint> hashes, Span<int> numbers)
    {
        _gate.EnterWriteLock();
        try
        {
            for (int i = 0; i < phrases.Length && _sketch is null; i++)
            {
                if (numbers[i] < 0)
                {
                    // Another thread, or this batch, may have added it meanwhile.
                    ulong* slot = Probe(phrases[i], hashes[i]);
                    *slot = *slot != 0 ? *slot : ((ulong)hashes[i] << 32) | (uint)(Store(phrases[i]) + 1);
                    numbers[i] = (int)*slot - 1;
                    if (4L * Count > 3 * _slots.Length)
                    {
                        DoubleSlots();
                    }
                }
            }

            _sketch?.Add(phrases, hashes);
        }
        finally
        {
            _gate.ExitWriteLock();
        }
    }

    private int Store(PackedPhrase phrase)
    {
        if (Count == MostPhrases)
        {
            throw new InputException($"The input has more than {Wording.Number(MostPhrases)} distinct phrases, which is the limit. Give --index-form sampled.");
        }

        ReadOnlySpan<ulong> words = phrase.Span;
        if (words.Length > _chunkRoom)
        {
            _chunks.Add(new NativeBuffer<ulong>(_chunkRoom = Math.Max(ChunkWords, words.Length)));
        }

        if (Count >> PageShift == _pages.Count)
        {
            _pages.Add(new NativeBuffer<PackedPhrase>(1 << PageShift));
        }

        phrase.Words = _chunks[^1].Pointer + _chunks[^1].Length - _chunkRoom;
        words.CopyTo(new Span<ulong>(phrase.Words, words.Length));
        _chunkRoom -= words.Length;
        _pages[^1][Count & ((1 << PageShift) - 1)] = phrase;
        _dictionarySlots += phrase.Length + 1L;
        OwnReverses += phrase.Flags.HasFlag(PhraseFlags.OwnReverse) ? 1 : 0;
        return Count++;
    }

    [MethodImpl(Kernel.Loop)]
    private void DoubleSlots()
    {
        var doubled = new NativeBuffer<ulong>(2 * _slots.Length);
        using NativeBuffer<ulong> old = _slots;
        _slots = doubled;
        for (ulong* slot = old.Pointer, end = slot + old.Length; slot < end; slot++)
        {
            if (*slot != 0)
            {
                long index = HomeOf((uint)(*slot >> 32), doubled.Length);
                while (doubled.Pointer[index] != 0)
                {
                    index = (index + 1) & (doubled.Length - 1);
                }

                doubled.Pointer[index] = *slot;
            }
        }
    }

    private void Free()
    {
        _slots.Dispose();
        _pages.ForEach(page => page.Dispose());
        _chunks.ForEach(chunk => chunk.Dispose());
    }
}
