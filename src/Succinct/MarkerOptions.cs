namespace Succinct;

/// <summary>Which regions mark the first of two databases. A window passes as a string does under <see cref="Criterion.Emerging"/>.</summary>
public sealed record MarkerOptions
{
    /// <summary>The largest <see cref="Window"/>.</summary>
    public static int LongestWindow => 100_000;

    /// <summary>The letters of a window; when null, 31, or 10 for protein.</summary>
    public int? Window { get; init; }

    /// <summary>A window's least frequency in the first database; all its documents when null.</summary>
    public Threshold? MinSupport { get; init; }

    /// <summary>The least ratio of a window's two supports; when null, it must be absent from the second database.</summary>
    public decimal? MinGrowth { get; init; }

    /// <summary>A region with fewer specific letters is dropped; one window's length when null.</summary>
    public int? MinSpecific { get; init; }

    /// <summary>Keeps this many of the best regions; all when null.</summary>
    public int? Top { get; init; }

    /// <inheritdoc cref="MiningOptions.Annotation"/>
    public Annotation? Annotation { get; init; }

    /// <summary>Whether to work out <see cref="Marker.Changes"/>, in DNA or protein. Every format but bed then has a column for them.</summary>
    public bool FindsChanges { get; init; }

    /// <inheritdoc cref="MiningOptions.Reference"/>
    public string? Reference { get; init; }

    /// <inheritdoc cref="MiningOptions.Threads"/>
    public int? Threads { get; init; }

    internal Criterion Criterion => Criterion.OfWindows(MinSupport, MinGrowth);

    internal void Check()
    {
        if (Window < 1 || Window > LongestWindow || MinSpecific < 0 || Top < 1)
        {
            throw new UsageException($"--window must be from 1 to {LongestWindow}, --min-specific at least 0, and --top at least 1.");
        }

        _ = Criterion;
    }

    /// <summary>The selection that gives every passing window.</summary>
    /// <exception cref="UsageException">Changes are asked for in text.</exception>
    internal MiningOptions SelectionFor(Alphabet alphabet) => FindsChanges && alphabet.IsText()
        ? throw new UsageException("--changes describes mutations in DNA or protein, but the input is text. Leave it out.")
        : MiningOptions.OfWindows(Window, alphabet) with { Annotation = Annotation, Reference = Reference, Threads = Threads };
}
