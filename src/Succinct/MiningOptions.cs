using Succinct.Genes;
using Succinct.Traversal;

namespace Succinct;

/// <summary>Which of the strings that pass are kept.</summary>
public enum PatternSelection
{
    /// <summary>Those with no passing one-symbol extension, left or right, of the same frequencies.</summary>
    Closed,

    /// <summary>Every one.</summary>
    All,

    /// <summary>Those with no passing one-symbol extension.</summary>
    Maximal,

    /// <summary>Those that stop passing when the first symbol is cut, and when the last is.</summary>
    Minimal,
}

/// <summary>Which patterns to report, of those that a <see cref="Criterion"/> passes.</summary>
public sealed record MiningOptions
{
    /// <summary>Closed patterns by default.</summary>
    public PatternSelection Patterns { get; init; }

    /// <summary>No shorter string passes.</summary>
    public int MinLength { get; init; } = 1;

    /// <summary>No longer string passes.</summary>
    public int MaxLength { get; init; } = int.MaxValue;

    /// <summary>Keeps this many of the best, best first; all, in lexicographic order, when null.</summary>
    public int? Top { get; init; }

    /// <summary>Keeps one pattern for each set of documents: the one that <see cref="Top"/> would put first.</summary>
    public bool Distinct { get; init; }

    /// <summary>The threads that mine; all cores when null.</summary>
    public int? Threads { get; init; }

    /// <summary>Genes to name in each row. The tsv, jsonl, fasta and html formats then list them, and the genes format needs them.</summary>
    public Annotation? Annotation { get; init; }

    /// <summary>The name of the document that a report plots the scores along; the one with most of the best rows when null.</summary>
    public string? Reference { get; init; }

    internal GeneSet? Genes => Annotation?.Genes;

    /// <summary>Narrows <see cref="PatternSelection.All"/> to what <see cref="Repeats"/> keeps.</summary>
    internal bool OnlyRepeats { get; init; }

    /// <summary>Has a parsed index hand out each pattern's documents with it, which spares it a search for them.</summary>
    internal bool CarriesDocuments { get; init; }

    internal MiningBuffers Buffers { get; init; } = new();

    /// <summary>Selects every string of one length, which is 31 by default, or 10 for protein.</summary>
    internal static MiningOptions OfWindows(int? window, Alphabet alphabet)
    {
        int length = window ?? (alphabet == Alphabet.Protein ? 10 : 31);
        return new MiningOptions { Patterns = PatternSelection.All, MinLength = length, MaxLength = length };
    }

    internal void Check()
    {
        if (MinLength < 1 || Top < 1 || !Enum.IsDefined(Patterns))
        {
            throw new UsageException("--min-length and --top must be at least 1, and --patterns one of its choices.");
        }

        if (MinLength > MaxLength)
        {
            throw new UsageException($"--min-length {MinLength} is more than --max-length {MaxLength}, so nothing could pass. Change one of them.");
        }
    }
}
