using System.Runtime.CompilerServices;

namespace Succinct.Traversal.Phrases;

/// <summary>How often a string occurs.</summary>
internal readonly ref struct Counts(int total, long occurrences, ReadOnlySpan<int> frequencies)
{
    /// <summary>The documents of all databases that hold it.</summary>
    public int Total { get; } = total;

    /// <summary>Its occurrences, also those in documents that are left out.</summary>
    public long Occurrences { get; } = occurrences;

    public ReadOnlySpan<int> Frequencies { get; } = frequencies;
}

/// <summary>Every selection, in the two steps that the dictionary and the blocks both take. It is not thread-safe.</summary>
/// <remarks>
/// <para>
/// A <i>node</i> is a string whose occurrences differ both in the letter before them and in the letter after. A closed or
/// maximal pattern or a repeat is a node that none of its one-letter extensions covers. A minimal pattern is a node with one
/// letter added at each end, which passes where neither single extension does.
/// </para>
/// <para>
/// A <i>cut</i> keeps every string that passes within a range of lengths. That is all of them for <c>all</c>, those of the
/// shortest length for <c>minimal</c>, and those of the longest length for the rest.
/// </para>
/// </remarks>
internal sealed class Selection
{
    private readonly MiningTask _task;
    private readonly bool _isClosed;
    private readonly bool _isRepeats;

    public Selection(MiningTask task)
    {
        (MiningOptions options, PatternSelection patterns) = (task.Options, task.Options.Patterns);
        (_task, MaxLength, MinimumTotal) = (task, options.MaxLength, task.Test.MinimumTotal);
        (_isClosed, _isRepeats, IsMinimal) = (patterns == PatternSelection.Closed, options.OnlyRepeats, patterns == PatternSelection.Minimal);
        if (IsMinimal)
        {
            (Nodes, Cut) = (new(options.MinLength - 1, options.MaxLength - 2), new(options.MinLength, options.MinLength));
        }
        else if (patterns == PatternSelection.All && !_isRepeats)
        {
            (Nodes, Cut) = (Lengths.None, new(options.MinLength, options.MaxLength));
        }
        else
        {
            Nodes = new(options.MinLength, options.MaxLength - 1);
            Cut = options.MaxLength == int.MaxValue ? Lengths.None : new(options.MaxLength, options.MaxLength);
        }
    }

    /// <summary>A string in fewer documents cannot pass.</summary>
    public int MinimumTotal { get; }

    public int MaxLength { get; }

    public bool IsMinimal { get; }

    /// <summary>The lengths of the nodes to judge.</summary>
    public Lengths Nodes { get; }

    public Lengths Cut { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Passes(in Counts counts) => counts.Total >= MinimumTotal && _task.Test.Passes(counts.Frequencies);

    /// <summary>Whether a string's extension by one letter takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(in Counts extension, in Counts own) =>
        _isClosed ? extension.Total == own.Total : _isRepeats ? extension.Occurrences == own.Occurrences : Passes(extension);

    /// <summary>The last tests of a string that passes: a repeat must occur twice, and the longest strings must be as long as any before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(in Counts counts, int length) => (!_isRepeats || counts.Occurrences > 1) && _task.Admits(counts.Total, length);

    /// <summary>Whether a string is the one to print, given how it compares with its reverse complement.</summary>
    public bool IsWantedStrand(int order) => _isRepeats ? order >= 0 : order <= 0;
}

/// <summary>A range of lengths with both ends included, which is empty where they are the wrong way round.</summary>
internal readonly record struct Lengths(int Shortest, int Longest)
{
    public static Lengths None => new(int.MaxValue, -1);

    public bool IsEmpty => Shortest > Longest;

    public bool Contains(int length) => length >= Shortest && length <= Longest;

    public bool Meets(int shortest, int longest) => shortest <= Longest && longest >= Shortest;

    public Lengths Within(int shortest, int longest) => new(Math.Max(Shortest, shortest), Math.Min(Longest, longest));
}
