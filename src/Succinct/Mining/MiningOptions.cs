namespace Succinct.Mining;

/// <summary>Which of the strings that pass are kept.</summary>
internal enum PatternSelection
{
    /// <summary>Those with no passing one-symbol extension of the same frequencies.</summary>
    Closed,

    /// <summary>Every one.</summary>
    All,
}

internal sealed record MiningOptions
{
    public PatternSelection Patterns { get; init; }

    public int MinLength { get; init; } = 1;

    public int MaxLength { get; init; } = int.MaxValue;

    /// <summary>Keeps this many of the best, best first; all, in lexicographic order, when null.</summary>
    public int? Top { get; init; }

    /// <summary>Sizes that change no answer. Tests shrink them to reach every path on small inputs.</summary>
    internal MiningBuffers Buffers { get; init; } = new();
}

/// <param name="BlockRows">The rows decoded at a time.</param>
/// <param name="PlainNodes">The open nodes kept plain, above the succinct ones. At least 64.</param>
/// <param name="SpoolBytes">The results kept in memory before they go to a temporary file.</param>
internal sealed record MiningBuffers(int BlockRows = Indexing.RowBlock.MostRows, int PlainNodes = 2048, int SpoolBytes = 4 << 20);
