using System.IO.Hashing;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Watches for the string that comes nearest to passing a rule, and for the longest that fail through one document alone.</summary>
/// <remarks>What it keeps does not depend on the order in which the strings come, nor on whether some come twice.</remarks>
internal sealed class NearestMisses : MissWatch
{
    public const int MostBlocked = 200;

    private const int MostDatabases = 64;
    private const long MostOccurrences = 1 << 22;

    private readonly Lock _gate = new();
    private readonly Rule _rule;
    private readonly IText _text;
    private readonly int[] _sizes;
    private readonly int _fewestOfBlocked;
    private readonly SortedList<(int Length, ulong Hash), Match> _blocked = [];
    private (double Nearness, int Length, int[] Frequencies) _best = (double.MinValue, 0, []);

    // Threads read these without the lock, to turn most strings away.
    private double _nearest = double.MinValue;
    private volatile int _shortestBlocked;

    public NearestMisses(Rule rule, IEnumerable<Database> databases, IText text)
    {
        (_rule, _text, _sizes) = (rule, text, [.. databases.Select(database => database.Documents)]);

        // A blocked string that is under the minimum is one document short of it, and in all but one of some database.
        int allButOne = _sizes.Min(size => size > 1 ? size - 1 : int.MaxValue);
        _fewestOfBlocked = Math.Clamp(allButOne, rule.MinimumTotal - 1, rule.MinimumTotal);
    }

    /// <summary>The longest of the nearest strings. Its length is zero if there is none.</summary>
    public (int Length, int[] Frequencies) Nearest => (_best.Length, _best.Frequencies);

    /// <summary>The longest strings that have an <see cref="Obstacle"/>.</summary>
    public IList<Match> Blocked => _blocked.Values;

    public override int MinimumTotal => Math.Clamp(_rule.FewestDocumentsAsNearAs(Volatile.Read(ref _nearest)), 1, _fewestOfBlocked);

    /// <summary>A watch for the traversal that gives the patterns; null where the rule has no measure of nearness.</summary>
    public static NearestMisses? During(Rule rule, MiningOptions options, IEnumerable<Database> databases, IText text) =>
        rule is not (CustomRule or SignificantRule { IsPlain: false }) && !options.OnlyRepeats ? new NearestMisses(rule, databases, text) : null;

    /// <summary>A watch that has seen all the misses: the earlier one if it has, and otherwise a new one after a traversal of its own.</summary>
    /// <remarks>It stays incomplete if some string passes.</remarks>
    public static NearestMisses Complete(NearestMisses? earlier, Rule rule, MiningOptions options, IEnumerable<Database> databases, int[] databaseOfDocument, IIndex index, Job job)
    {
        if (earlier is { IsComplete: true })
        {
            return earlier;
        }

        var misses = new NearestMisses(rule, databases, index.Text);
        MiningOptions closed = options with { Patterns = PatternSelection.Closed, Top = null };
        _ = Miner.KeptEdges(index, new MiningTask(databaseOfDocument, misses._sizes.Length, rule, closed) { Misses = misses }, job).Any();
        return misses;
    }

    public override bool Wants(ReadOnlySpan<int> frequencies)
    {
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

    public override void Add(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents)
    {
        if (!IsActive)
        {
            return;
        }

        double nearness = _rule.Nearness(frequencies);
        if (nearness >= Volatile.Read(ref _nearest))
        {
            KeepIfBest(nearness, edge.Longest, frequencies);
        }

        if (edge.Longest >= _shortestBlocked && edge.Occurrences <= MostOccurrences && Obstacle(frequencies) is not null && _text.IsCanonical(edge.Position, edge.Longest))
        {
            KeepIfLong(edge, frequencies, documents);
        }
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

    private void KeepIfBest(double nearness, int length, ReadOnlySpan<int> frequencies)
    {
        lock (_gate)
        {
            int order = (nearness, length).CompareTo((_best.Nearness, _best.Length));
            if (order > 0 || (order == 0 && frequencies.SequenceCompareTo(_best.Frequencies) > 0))
            {
                _best = (nearness, length, frequencies.ToArray());
            }
        }
    }

    /// <summary>Among strings of one length, a hash of the letters decides. That is a fair sample of them.</summary>
    private void KeepIfLong(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents)
    {
        (int, ulong) rank = (edge.Longest, HashOf(edge.Position, edge.Longest));
        lock (_gate)
        {
            if (_blocked.Count == MostBlocked && rank.CompareTo(_blocked.GetKeyAtIndex(0)) < 0)
            {
                return;
            }

            var kept = new KeptEdge(edge, frequencies.ToArray()) { Documents = documents.IsEmpty ? null : documents.ToArray() };
            _blocked[rank] = new Match(_text, kept.LocusOf(edge.Longest), kept.Frequencies);
            if (_blocked.Count > MostBlocked)
            {
                _blocked.RemoveAt(0);
                _shortestBlocked = _blocked.GetKeyAtIndex(0).Length;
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
