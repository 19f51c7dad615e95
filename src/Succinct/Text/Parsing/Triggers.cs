using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Chooses the short strings at which DNA is cut into phrases (Boucher and others 2019).</summary>
/// <remarks>
/// A string is a trigger when the hash of its core falls in the lowest 1/P of the range. The core is the whole string, or
/// its middle 15 or 16 bases where it is longer, so that a core fits a 32-bit lane. The hash is the same on both strands,
/// so a reverse complement is cut at the same places. A core that repeats itself is never a trigger, which keeps a run of
/// one letter or a microsatellite from becoming a phrase at every step.
/// </remarks>
internal sealed record Triggers
{
    /// <summary>Among thousands of genomes, shorter triggers recur by chance, and each false cycle makes another block be stored.</summary>
    public const int DefaultLength = 20;

    public const int DefaultSpacing = 64;

    /// <summary>The bases in one lane, which is also the longest core.</summary>
    public const int LaneBases = 16;

    /// <summary>Longer passages make fewer quotes, but each mutation adds a whole passage to the pool.</summary>
    private const uint MeanPassage = 8;

    private const uint Salt = 0x5BD1E995;
    private const uint Multiplier = 0x9E3779B1;

    private readonly int _core;
    private readonly uint _coreMask;
    private readonly uint _hashLimit;

    /// <param name="length">W, the length of a trigger.</param>
    /// <param name="spacing">P, the mean distance between triggers.</param>
    /// <exception cref="UsageException">Either is out of range.</exception>
    public Triggers(int? length = null, int? spacing = null)
    {
        (Length, Spacing) = (length ?? DefaultLength, spacing ?? DefaultSpacing);
        if (Length < 2 || Length > IndexOptions.LongestTrigger || Spacing < 2)
        {
            throw new UsageException($"--trigger-length must be from 2 to {IndexOptions.LongestTrigger}, and --phrase-length at least 2.");
        }

        _core = Length <= LaneBases ? Length : LaneBases - (Length & 1);
        _coreMask = (uint)Word.Lowest(2 * _core);
        _hashLimit = uint.MaxValue / (uint)Spacing;
    }

    public int Length { get; }

    public int Spacing { get; }

    /// <summary>The bases of a trigger on each side of its core.</summary>
    public int Flank => (Length - _core) / 2;

    /// <summary>Where the first trigger in some codes ends; zero where there is none.</summary>
    public int FirstEnd(ReadOnlySpan<byte> codes)
    {
        uint core = 0;
        for (int end = 1; end + Flank <= codes.Length; end++)
        {
            core = (core >> 2) | ((uint)codes[end - 1] << ((2 * _core) - 2));
            if (end + Flank >= Length && HasLowHash(core) && !RepeatsItself(core))
            {
                return end + Flank;
            }
        }

        return 0;
    }

    /// <summary>Whether the core that ends at a position has a period of half its length or less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe bool RepeatsItself(ulong* words, long coreEnd) => RepeatsItself(CoreBefore(words, coreEnd));

    /// <summary>Whether the trigger whose core ends at a position also ends a passage, as one in <see cref="MeanPassage"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe bool EndsPassage(ulong* words, long coreEnd) => HashOf(CoreBefore(words, coreEnd)) < _hashLimit / MeanPassage;

    /// <summary>Sets a bit for each base that ends a core with a low hash.</summary>
    /// <param name="words">The bases. The word before them, and a vector's length after them, must be readable.</param>
    /// <param name="count">How many words to look at.</param>
    /// <param name="marks">Gets 32 bits for each word, and may be overrun by a vector's length.</param>
    /// <param name="vectorized">Off, each base is hashed alone.</param>
    [MethodImpl(Kernel.Loop)]
    public unsafe void Mark(ulong* words, int count, uint* marks, bool vectorized)
    {
        Debug.Assert(count >= 0);
        if (vectorized)
        {
            uint* lanes = (uint*)words;
            for (int lane = 0; lane < 2 * count; lane += 2 * Vector<uint>.Count)
            {
                Vector.Narrow(MarkLanes(lanes + lane), MarkLanes(lanes + lane + Vector<uint>.Count)).Store((ushort*)marks + lane);
            }

            return;
        }

        for (int word = 0; word < count; word++)
        {
            marks[word] = 0;
            for (int i = 0; i < Bases.PerWord; i++)
            {
                marks[word] |= (HasLowHash(CoreBefore(words + word, i + 1)) ? 1u : 0) << i;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> ReverseComplement(Vector<uint> lanes)
    {
        static Vector<uint> Swap(Vector<uint> bits, int width, uint low) => ((bits >>> width) & new Vector<uint>(low)) | ((bits & new Vector<uint>(low)) << width);
        return Swap(Swap(Swap(Swap(~lanes, 16, 0x0000FFFF), 8, 0x00FF00FF), 4, 0x0F0F0F0F), 2, 0x33333333);
    }

    /// <summary>Each lane rolls both strands of a core through its own 16 bases, starting from the 16 before them.</summary>
    [MethodImpl(Kernel.Loop)]
    private unsafe Vector<uint> MarkLanes(uint* lanes)
    {
        Vector<uint> baseMask = new(3), coreMask = new(_coreMask), limit = new(_hashLimit), lastMark = new(1u << (LaneBases - 1));
        Vector<uint> before = Vector.Load(lanes - 1), unread = Vector.Load(lanes), marks = Vector<uint>.Zero;
        Vector<uint> forward = before >>> (2 * (LaneBases - _core)), reverse = ReverseComplement(before);
        int lastBaseShift = (2 * _core) - 2;
        for (int i = 0; i < LaneBases; i++, unread >>>= 2)
        {
            Vector<uint> next = unread & baseMask;
            forward = (forward >>> 2) | (next << lastBaseShift);
            reverse = ((reverse << 2) | (next ^ baseMask)) & coreMask;
            Vector<uint> hash = (Vector.Min(forward, reverse) + new Vector<uint>(Salt)) * Multiplier;
            marks = (marks >>> 1) | (Vector.LessThan(hash, limit) & lastMark);
        }

        return marks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe uint CoreBefore(ulong* words, long end) => (uint)Bases.From(words, end - _core) & _coreMask;

    private bool HasLowHash(uint core) => HashOf(core) < _hashLimit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint HashOf(uint core)
    {
        uint reverse = (uint)(Bases.Reverse(~(ulong)core) >> (64 - (2 * _core)));
        return (Math.Min(core, reverse) + Salt) * Multiplier;
    }

    /// <summary>A period of a quarter or less has a multiple between a quarter and a half, so only those are tried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RepeatsItself(uint core)
    {
        for (int period = _core / 2; period > _core / 4; period--)
        {
            if (core >> (2 * period) == (core & (_coreMask >> (2 * period))))
            {
                return true;
            }
        }

        return false;
    }
}
