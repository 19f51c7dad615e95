using System.IO.Hashing;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Finds the string that comes nearest to passing a rule, and the longest that fail through one document alone.</summary>
/// <remarks>
/// It is the test of a traversal of its own, which then keeps the closed patterns that are at least as near as any before.
/// What it finds does not depend on the order in which the strings come, nor on whether some come twice.
/// </remarks>
internal sealed class NearestMisses : IFrequencyTest
{
    public const int MostBlocked = 200;

    private const int MostDatabases = 64;
    private const long MostOccurrences = 1 << 22;

    private readonly Lock _gate = new();
    private readonly Rule _rule;
    private readonly IText _text;
    private readonly int[] _sizes;
    private readonly SortedList<(int Length, ulong Hash), Match> _blocked = [];
    private (double Nearness, int Length, int[] Frequencies) _best = (double.MinValue, 0, []);

    // The traversal's threads read this without the lock, to turn most strings away.
    private double _nearest = double.MinValue;
    private volatile bool _anyPasses;

    private NearestMisses(Rule rule, IEnumerable<Database> databases, IText text)
    {
        (_rule, _text, _sizes) = (rule, text, [.. databases.Select(database => database.Documents)]);

        // A blocked string that is under the minimum is one document short of it, and in all but one of some database.
        int allButOne = _sizes.Min(size => size > 1 ? size - 1 : int.MaxValue);
        MinimumTotal = Math.Clamp(allButOne, Math.Max(1, rule.MinimumTotal - 1), rule.MinimumTotal);
    }

    /// <summary>The longest of the nearest strings. Its length is zero if there is none.</summary>
    public (int Length, int[] Frequencies) Nearest => (_best.Length, _best.Frequencies);

    /// <summary>The longest strings that have an <see cref="Obstacle"/>.</summary>
    public IList<Match> Blocked => _blocked.Values;

    public int MinimumTotal { get; private set; }

    /// <summary>Traverses near the rule's own minimum, which is quick, and once more further down if a nearer string could lie there.</summary>
    /// <returns>Null if some string passes.</returns>
    public static NearestMisses? Find(Rule rule, MiningOptions options, IEnumerable<Database> databases, int[] databaseOfDocument, IIndex index, Job job)
    {
        var misses = new NearestMisses(rule, databases, index.Text);
        MiningOptions closed = options with { Patterns = PatternSelection.Closed, Top = null, CarriesDocuments = true };
        var task = new MiningTask(databaseOfDocument, misses._sizes.Length, misses, closed);
        for (int searched = int.MaxValue; misses.MinimumTotal < searched && !misses._anyPasses;)
        {
            searched = misses.MinimumTotal;
            foreach (KeptEdge kept in Miner.KeptEdges(index, task, job))
            {
                misses.Add(kept);
            }

            misses.MinimumTotal = Math.Max(1, rule.FewestDocumentsAsNearAs(misses._nearest));
        }

        return misses._anyPasses ? null : misses;
    }

    /// <summary>Whether a string is worth keeping as a miss.</summary>
    public bool Passes(ReadOnlySpan<int> frequencies)
    {
        if (_anyPasses || _rule.Passes(frequencies))
        {
            _anyPasses = true;
            return false;
        }

        double nearness = _rule.Nearness(frequencies);
        if (nearness > Volatile.Read(ref _nearest))
        {
            lock (_gate)
            {
                _nearest = Math.Max(_nearest, nearness);
            }
        }

        return nearness >= Volatile.Read(ref _nearest) || Obstacle(frequencies) is not null;
    }

    /// <summary>Finds the database in which a single document keeps a string from passing, and whether that document holds the string.</summary>
    public (int Database, bool Holds)? Obstacle(ReadOnlySpan<int> frequencies)
    {
        if (_sizes.Length > MostDatabases)
        {
            return null;
        }

        Span<int> changed = stackalloc int[_sizes.Length];
        frequencies.CopyTo(changed);
        for (int i = 0; i < _sizes.Length; changed[i] = frequencies[i], i++)
        {
            changed[i] = _sizes[i];
            if (_sizes[i] > 1 && frequencies[i] == _sizes[i] - 1 && _rule.Passes(changed))
            {
                return (i, false);
            }

            changed[i] = 0;
            if (_sizes[i] > 1 && frequencies[i] == 1 && changed.ContainsAnyExcept(0) && _rule.Passes(changed))
            {
                return (i, true);
            }
        }

        return null;
    }

    private void Add(in KeptEdge kept)
    {
        (Edge edge, int[] frequencies) = kept;
        double nearness = _rule.Nearness(frequencies);
        int order = (nearness, edge.Longest).CompareTo((_best.Nearness, _best.Length));
        if (order > 0 || (order == 0 && frequencies.AsSpan().SequenceCompareTo(_best.Frequencies) > 0))
        {
            _best = (nearness, edge.Longest, frequencies);
        }

        bool isLong = _blocked.Count < MostBlocked || edge.Longest >= _blocked.GetKeyAtIndex(0).Length;
        if (isLong && edge.Occurrences <= MostOccurrences && Obstacle(frequencies) is not null && _text.IsCanonical(edge.Position, edge.Longest))
        {
            // Among strings of one length, a hash of the letters decides. That is a fair sample of them.
            _blocked[(edge.Longest, HashOf(edge.Position, edge.Longest))] = new Match(_text, kept.LocusOf(edge.Longest), frequencies);
            if (_blocked.Count > MostBlocked)
            {
                _blocked.RemoveAt(0);
            }
        }
    }

    private ulong HashOf(long position, int length)
    {
        Span<byte> buffer = stackalloc byte[512];
        long hash = 0;
        (position, length) = _text.Printed(position, length);
        for (long done = 0; done < length; done += buffer.Length)
        {
            Span<byte> letters = buffer[..(int)Math.Min(buffer.Length, length - done)];
            _text.CopyLetters(position + done, letters);
            hash = (long)XxHash3.HashToUInt64(letters, seed: hash);
        }

        return (ulong)hash;
    }
}
