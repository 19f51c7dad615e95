using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A phrase or a passage in the orientation that stands for both strands, packed into whole words with zeros after it.</summary>
internal unsafe struct PackedString
{
    public ulong* Words;
    public int Length;
    public PhraseFlags Flags;

    public readonly ReadOnlySpan<ulong> Span => new(Words, Bases.WordsFor(Length));
}

/// <summary>Numbers the distinct strings while many threads read the text.</summary>
/// <remarks>
/// Threads look up a batch of strings at a time under a shared lock. They take turns to add those that are new, while the
/// others go on looking, and only doubling the slots stops them all. A slot holds a string's hash in its high bits and its
/// address in the store in its low bits. Where memory runs out, <see cref="Discard"/> turns the table into a sketch that only
/// estimates its own size.
/// </remarks>
internal sealed unsafe class StringTable : IDisposable
{
    private const int FewestSlots = 1 << 10;
    private const int Unknown = -1;

    private readonly ReaderWriterLockSlim _gate = new();
    private readonly Lock _adding = new();
    private readonly StringStore _store = new();
    private NativeBuffer<ulong> _slots = new(FewestSlots);
    private StringSketch? _sketch;
    private long _totalSlots;
    private long _lookups;

    public int Count => _store.Count;

    public int OwnReverses { get; private set; }

    /// <summary>The strings that have been numbered, repeats included.</summary>
    public long Lookups => _lookups;

    /// <summary>The distinct strings, and their letters with an end mark for each. Once they are discarded, both are estimates.</summary>
    public (long Strings, long Slots) Size => _sketch is null ? (Count, _totalSlots) : (Math.Min(_lookups, _sketch.Strings), _sketch.Slots);

    /// <summary>What the table takes at its present size, or nothing once it is discarded.</summary>
    public long Bytes => _sketch is null ? BytesFor(Count, _totalSlots) : 0;

    /// <inheritdoc cref="StringStore.this"/>
    public PackedString this[int number]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _store[number];
    }

    private bool IsCrowded => 4L * Count > 3 * _slots.Length;

    /// <summary>The store, and the slots just after they have doubled.</summary>
    public static long BytesFor(long strings, long totalSlots) =>
        StringStore.BytesFor(strings, totalSlots) + (12 * (long)BitOperations.RoundUpToPowerOf2((ulong)(strings * 4 / 3)));

    /// <summary>Finds the number of each string, and adds those that are new.</summary>
    /// <param name="strings">The strings.</param>
    /// <param name="hashes">Their hashes.</param>
    /// <param name="oriented">For each, one if the text holds its reverse complement. Twice its number is added to that.</param>
    [MethodImpl(Kernel.Loop)]
    public void Number(ReadOnlySpan<PackedString> strings, ReadOnlySpan<uint> hashes, Span<uint> oriented)
    {
        Span<int> numbers = stackalloc int[strings.Length];
        Interlocked.Add(ref _lookups, strings.Length);
        while (!TryNumber(strings, hashes, numbers))
        {
            _gate.EnterWriteLock();
            try
            {
                // Another thread may have seen to it meanwhile.
                if (_sketch is null && IsCrowded)
                {
                    DoubleSlots();
                }
            }
            finally
            {
                _gate.ExitWriteLock();
            }
        }

        for (int i = 0; i < numbers.Length; i++)
        {
            oriented[i] |= (uint)numbers[i] << 1;
        }
    }

    /// <summary>Frees the strings. From now on they are counted roughly, and their numbers mean nothing.</summary>
    public void Discard()
    {
        _gate.EnterWriteLock();
        try
        {
            if (_sketch is null)
            {
                _sketch = new StringSketch();
                for (long i = 0; i < _slots.Length; i++)
                {
                    if (_slots[i] != 0)
                    {
                        _sketch.Add([_store.At((uint)_slots[i])], [(uint)(_slots[i] >> 32)]);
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

    /// <summary>Frees the slots once no string is left to look up.</summary>
    public void Seal() => _slots.Dispose();

    public void Dispose()
    {
        Free();
        _gate.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long HomeOf(uint hash, long slots) => (hash * slots) >> 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqual(in PackedString first, in PackedString second) =>
        first.Length == second.Length && first.Flags == second.Flags && first.Span.SequenceEqual(second.Span);

    /// <returns>False if the slots must be doubled first.</returns>
    private bool TryNumber(ReadOnlySpan<PackedString> strings, ReadOnlySpan<uint> hashes, Span<int> numbers)
    {
        _gate.EnterReadLock();
        try
        {
            if (_sketch is null)
            {
                return LookUp(strings, hashes, numbers) || TryAddNew(strings, hashes, numbers);
            }

            _sketch.Add(strings, hashes);
            numbers.Clear();
            return true;
        }
        finally
        {
            _gate.ExitReadLock();
        }
    }

    /// <returns>Whether all the strings are known.</returns>
    [MethodImpl(Kernel.Loop)]
    private bool LookUp(ReadOnlySpan<PackedString> strings, ReadOnlySpan<uint> hashes, Span<int> numbers)
    {
        ulong* slots = _slots.Pointer;
        long slotCount = _slots.Length;
        foreach (uint hash in hashes)
        {
            Cache.Prefetch(slots + HomeOf(hash, slotCount));
        }

        // Until it is checked, each number holds the address of the first string with that hash, or zero.
        for (int i = 0; i < hashes.Length; i++)
        {
            ulong slot;
            for (long index = HomeOf(hashes[i], slotCount); (slot = Volatile.Read(ref slots[index])) != 0 && slot >> 32 != hashes[i];)
            {
                index = (index + 1) & (slotCount - 1);
            }

            numbers[i] = (int)slot;
        }

        foreach (int address in numbers)
        {
            if (address != 0)
            {
                _store.Prefetch((uint)address);
            }
        }

        // A string that shares its hash with an earlier one counts as unknown here, and is found when it is to be added.
        for (int i = 0; i < strings.Length; i++)
        {
            uint address = (uint)numbers[i];
            numbers[i] = address != 0 && AreEqual(_store.At(address), strings[i]) ? _store.NumberAt(address) : Unknown;
        }

        return !numbers.Contains(Unknown);
    }

    private bool TryAddNew(ReadOnlySpan<PackedString> strings, ReadOnlySpan<uint> hashes, Span<int> numbers)
    {
        lock (_adding)
        {
            for (int i = numbers.IndexOf(Unknown); i >= 0 && i < numbers.Length && !IsCrowded; i++)
            {
                if (numbers[i] != Unknown)
                {
                    continue;
                }

                // Another thread, or this batch, may have added it meanwhile.
                ulong* slot = Probe(strings[i], hashes[i]);
                if (*slot == 0)
                {
                    Volatile.Write(ref *slot, ((ulong)hashes[i] << 32) | _store.Add(strings[i]));
                    _totalSlots += strings[i].Length + 1L;
                    OwnReverses += (strings[i].Flags & PhraseFlags.OwnReverse) != 0 ? 1 : 0;
                }

                numbers[i] = _store.NumberAt((uint)*slot);
            }

            return !numbers.Contains(Unknown);
        }
    }

    /// <summary>The string's slot, or else the empty one where it belongs.</summary>
    private ulong* Probe(in PackedString item, uint hash)
    {
        Debug.Assert(Count < _slots.Length, "A probe ends at an empty slot.");
        for (long index = HomeOf(hash, _slots.Length); ; index = (index + 1) & (_slots.Length - 1))
        {
            ulong* slot = _slots.Pointer + index;
            if (*slot == 0 || (*slot >> 32 == hash && AreEqual(_store.At((uint)*slot), item)))
            {
                return slot;
            }
        }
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
        _store.Dispose();
    }
}
