using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Background;

/// <summary>Neighbouring windows of a sequence that a store holds.</summary>
/// <param name="Offset">Where the first starts in the sequence.</param>
/// <param name="First">The lowest of their numbers, which are consecutive.</param>
/// <param name="Count">How many there are.</param>
/// <param name="IsReverse">Whether the store holds their reverse complements. Their numbers then fall along the sequence.</param>
internal readonly record struct WindowRun(int Offset, int First, int Count, bool IsReverse);

/// <summary>Numbers distinct windows, and finds them in a sequence while looking at only a part of it.</summary>
/// <remarks>
/// <para>
/// The windows lie in stretches of text with a zero before each, every window once, and its number is where it starts. Once one is found,
/// those that follow it are matched by comparing letters.
/// </para>
/// <para>
/// A <i>word</i> is 16 bases or 7 residues. A Bloom filter has every word of the text, on both strands. Every 31-base window holds one of
/// the words that start at each 16th base of a sequence, so an unrelated sequence costs one probe of the filter for 16 bases.
/// A hash table lists the places of every eighth word. Once it is filled, any number of threads may read it.
/// </para>
/// </remarks>
internal sealed unsafe class WindowStore : IDisposable
{
    /// <summary>The most that a letter takes, when the arrays have just doubled.</summary>
    public const int BytesPerLetter = 8;

    private const int MostLetters = 1 << 30, LeastCapacity = 1 << 10, MostSpacing = 8;

    private readonly int _window, _word, _spacing;
    private readonly bool _bothStrands;
    private readonly Action<long> _reserve;
    private NativeBuffer<byte> _text = new(0);
    private NativeBuffer<ulong> _filter = new(0);

    // Chains of the listed places, each as its place over the spacing, plus one.
    private NativeBuffer<int> _heads = new(0), _next = new(0);
    private int _filterShift, _headShift;

    /// <param name="kind">DNA or protein.</param>
    /// <param name="window">The letters of a window.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken.</param>
    public WindowStore(TextKind kind, int window, Action<long> reserve)
    {
        (_window, _bothStrands, _reserve) = (window, kind.BothStrands, reserve);
        _word = Math.Min(window, kind.Alphabet == Alphabet.Dna ? Math.Clamp(window - 5, 13, 16) : 7);
        _spacing = Math.Min(MostSpacing, 1 << BitOperations.Log2((uint)Stride));
        Grow(LeastCapacity);
    }

    /// <summary>Every window's number is below this.</summary>
    public int Length { get; private set; }

    /// <summary>The same for two stores only if they give the same windows the same numbers.</summary>
    public UInt128 Digest => XxHash128.HashToUInt128(Text, seed: (2L * _window) + (_bothStrands ? 1 : 0));

    private int Stride => _window - _word + 1;

    private Span<byte> Text => _text.Slice(0, Length);

    /// <summary>Adds those windows of some letters, which have no break, that are new.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Add(ReadOnlySpan<byte> letters)
    {
        for (int at = 0, lastAdded = -2; at + _window <= letters.Length;)
        {
            if (RunAt(letters, at) is { Count: > 0 } known)
            {
                at += known.Count;
                continue;
            }

            ReadOnlySpan<byte> added = lastAdded == at - 1 ? letters.Slice(at + _window - 1, 1) : letters.Slice(at, _window);
            int start = Length + (lastAdded == at - 1 ? 0 : 1);
            if ((long)start + added.Length > _text.Length)
            {
                Grow((long)start + added.Length);
            }

            added.CopyTo(_text.Slice(start, added.Length));
            (Length, lastAdded) = (start + added.Length, at++);
            ListWords(added.Length == _window ? start : Length - _word);
        }
    }

    /// <summary>The run from the window at an offset on. It is empty if the store lacks that window.</summary>
    [MethodImpl(Kernel.Loop)]
    public WindowRun RunAt(ReadOnlySpan<byte> letters, int at)
    {
        for (int back = 0; back < _spacing; back++)
        {
            if (!MayHold(HashOf(letters[(at + _window - _word - back)..])))
            {
                return default;
            }
        }

        return LikelyRunAt(letters, at);
    }

    /// <summary>The same without asking the filter, which only costs time where the window is known to be held.</summary>
    [MethodImpl(Kernel.Loop)]
    public WindowRun LikelyRunAt(ReadOnlySpan<byte> letters, int at)
    {
        ReadOnlySpan<byte> window = letters.Slice(at, _window);
        if (PlaceOf(window) is >= 0 and int place)
        {
            return new WindowRun(at, place, 1 + letters[(at + _window)..].CommonPrefixLength(Text[(place + _window)..]), IsReverse: false);
        }

        Span<byte> opposite = !_bothStrands ? [] : _window <= 256 ? stackalloc byte[_window] : new byte[_window];
        if (!_bothStrands || PlaceOf(ReverseComplement(window, opposite)) is not (>= 0 and int last))
        {
            return default;
        }

        // The zero before a stretch is no letter's complement, so this stays within the text.
        int first = last;
        for (int next = at + _window; next < letters.Length && Bases.ComplementOf(letters[next]) == _text.Pointer[first - 1]; next++)
        {
            first--;
        }

        return new WindowRun(at, first, last - first + 1, IsReverse: true);
    }

    /// <summary>Adds to a list every window of some letters that the store holds.</summary>
    [MethodImpl(Kernel.Loop)]
    public void FindRuns(ReadOnlySpan<byte> letters, List<WindowRun> runs)
    {
        Span<ulong> hashes = stackalloc ulong[Cache.Burst];
        int stride = Stride, last = letters.Length - _window, at = 0;

        // A word is looked at for the windows that start within one stride up to it. Those before `at` are settled.
        while (at <= last)
        {
            int firstWord = at + stride - 1, count = Math.Min(hashes.Length, ((last - at) / stride) + 1);
            for (int i = 0; i < count; i++)
            {
                hashes[i] = HashOf(letters[(firstWord + (i * stride))..]);
                Cache.Prefetch(_filter.Pointer + (hashes[i] >> _filterShift));
            }

            for (int i = 0, word = firstWord; i < count; i++, word += stride)
            {
                for (at = MayHold(hashes[i]) ? at : Math.Max(at, word + 1); at <= Math.Min(word, last); at++)
                {
                    if (RunAt(letters, at) is { Count: > 0 } run)
                    {
                        runs.Add(run);
                        at += run.Count - 1;
                    }
                }
            }
        }
    }

    public void Dispose() => Array.ForEach<IDisposable>([_text, _filter, _heads, _next], buffer => buffer.Dispose());

    private static Span<byte> ReverseComplement(ReadOnlySpan<byte> bases, Span<byte> opposite)
    {
        for (int i = 0; i < bases.Length; i++)
        {
            opposite[bases.Length - 1 - i] = Bases.ComplementOf(bases[i]);
        }

        return opposite;
    }

    /// <summary>A word sets three bits of one filter word, which its hash's high bits choose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitsOf(ulong hash) => (1UL << (int)hash) | (1UL << (int)(hash >> 6)) | (1UL << (int)(hash >> 12));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayHold(ulong hash) => (~_filter.Pointer[hash >> _filterShift] & BitsOf(hash)) == 0;

    /// <summary>Hashes the first word of some letters, as its two ends, which may overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong HashOf(ReadOnlySpan<byte> letters)
    {
        (ulong start, ulong end) = _word >= 8 ? (MemoryMarshal.Read<ulong>(letters), MemoryMarshal.Read<ulong>(letters[(_word - 8)..]))
            : _word >= 4 ? (MemoryMarshal.Read<uint>(letters), MemoryMarshal.Read<uint>(letters[(_word - 4)..]))
            : (letters[0] + (256UL * letters[_word / 2]), letters[_word - 1]);
        ulong high = Math.BigMul(start ^ 0x9E3779B97F4A7C15, end ^ 0xD1B54A32D192ED03, out ulong low);
        return high ^ low;
    }

    /// <summary>Where the text has a window as it is spelled, or -1. Just one of its last few words starts at a listed place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ReadOnlySpan<byte> window)
    {
        for (int offset = _window - _word; offset > _window - _word - _spacing; offset--)
        {
            for (int entry = _heads[(long)(HashOf(window[offset..]) >> _headShift)]; entry > 0; entry = _next[entry - 1])
            {
                int place = ((entry - 1) * _spacing) - offset;
                if (place >= 0 && Text[place..].StartsWith(window))
                {
                    return place;
                }
            }
        }

        return -1;
    }

    /// <summary>Enters the words that start from a place on.</summary>
    [MethodImpl(Kernel.Loop)]
    private void ListWords(int from)
    {
        Span<byte> text = Text, opposite = stackalloc byte[_word];
        for (int place = from; place + _word <= text.Length; place++)
        {
            ulong hash = HashOf(text[place..]), other = _bothStrands ? HashOf(ReverseComplement(text.Slice(place, _word), opposite)) : hash;
            _filter[(long)(hash >> _filterShift)] |= BitsOf(hash);
            _filter[(long)(other >> _filterShift)] |= BitsOf(other);
            if ((place & (_spacing - 1)) == 0)
            {
                ref int head = ref _heads[(long)(hash >> _headShift)];
                (_next[place / _spacing], head) = (head, (place / _spacing) + 1);
            }
        }
    }

    private void Grow(long letters)
    {
        if (letters > MostLetters)
        {
            throw new UsageException("The positives have over a billion windows that may pass, which is the limit for streaming. Raise --min-support.");
        }

        long capacity = (long)BitOperations.RoundUpToPowerOf2((ulong)letters), listed = capacity / _spacing;
        _reserve((3 * capacity) + (2 * sizeof(int) * listed));
        var text = new NativeBuffer<byte>(capacity);
        Text.CopyTo(text.Slice(0, Length));
        Dispose();
        (_text, _filter, _heads, _next) = (text, new(capacity / 4), new(listed), new(listed));
        (_filterShift, _headShift) = (BitOperations.LeadingZeroCount((ulong)_filter.Length) + 1, BitOperations.LeadingZeroCount((ulong)listed) + 1);
        ListWords(0);
    }
}
