namespace Succinct;

/// <summary>The mixed model that tests each set of carriers.</summary>
public enum GwasModel
{
    /// <summary>For two groups: penalised quasi-likelihood, and a score test.</summary>
    Logistic,

    /// <summary>For a measurement, or two groups as 1 and 0: REML, and an F test.</summary>
    Linear,
}

/// <summary>What the rows of a <see cref="GwasResult"/> are.</summary>
public enum GwasRows
{
    /// <summary>Places in the genome, each with the passing windows of all its alleles.</summary>
    Loci,

    /// <summary>The tests that pass.</summary>
    Tests,
}

/// <summary>What is done to a measurement before it is modelled.</summary>
public enum TraitTransform
{
    /// <summary>It is taken as it is.</summary>
    None,

    /// <summary>Its logarithm to base 2 is taken, so that a step is one dilution of an MIC.</summary>
    Log2,
}

/// <summary>How to find the loci that go with a trait. A test is a distinct set of samples that are the carriers of some window.</summary>
public sealed record GwasOptions
{
    /// <summary>The most samples in one study.</summary>
    public static int MostSamples => 20_000;

    /// <summary>The largest <see cref="Window"/>.</summary>
    public static int LongestWindow => 1000;

    /// <inheritdoc cref="MarkerOptions.Window"/>
    public int? Window { get; init; }

    /// <summary>A test needs this many carriers, and as many samples that are none; 1% when null.</summary>
    public Threshold? MinFrequency { get; init; }

    /// <summary>When null, it is logistic for two groups and linear for a measurement.</summary>
    public GwasModel? Model { get; init; }

    /// <summary>Columns of <see cref="ReadOptions.Groups"/> to allow for. Numbers enter as they are, and labels as indicators.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>What is done to a measurement.</summary>
    public TraitTransform Transform { get; init; }

    /// <summary>A file with a square table of the samples' similarity. When null, kinship comes from the tests themselves.</summary>
    public string? Kinship { get; init; }

    /// <summary>A test passes if its p is at most this over the number of tests; 0.05 when null.</summary>
    public double? Alpha { get; init; }

    /// <summary>A limit on p, in place of <see cref="Alpha"/>.</summary>
    public double? MaxP { get; init; }

    /// <summary>What is written. When null it is loci, or tests for text, which has no loci.</summary>
    public GwasRows? Rows { get; init; }

    /// <summary>Genes to name in each row, always by their short names.</summary>
    public Annotation? Annotation { get; init; }

    /// <summary>The sample that a report plots along. When null it is the annotated genome, or else the best locus's sample.</summary>
    public string? Reference { get; init; }

    /// <inheritdoc cref="MiningOptions.Threads"/>
    public int? Threads { get; init; }

    internal void Check()
    {
        if (Window < 1 || Window > LongestWindow)
        {
            throw new UsageException($"--window must be from 1 to {LongestWindow}.");
        }

        if (Alpha is not null && MaxP is not null)
        {
            throw new UsageException("--alpha and --max-p both set the limit on p. Give only one of them.");
        }

        if ((Alpha ?? MaxP) is not (null or (> 0 and <= 1)))
        {
            throw new UsageException($"{(Alpha is null ? "--max-p" : "--alpha")} must be above 0 and at most 1, such as 0.05.");
        }

        if (!Enum.IsDefined(Model ?? default) || !Enum.IsDefined(Rows ?? default) || !Enum.IsDefined(Transform))
        {
            throw new UsageException("--model, --rows and --transform must each be one of their choices.");
        }
    }

    /// <exception cref="UsageException">Loci are asked for in text.</exception>
    internal GwasRows RowsFor(Alphabet alphabet) => !alphabet.IsText() ? Rows ?? GwasRows.Loci
        : Rows != GwasRows.Loci ? GwasRows.Tests
        : throw new UsageException("Loci are places in DNA or protein, but the input is text. Give --rows tests.");

    /// <summary>The selection that gives every window.</summary>
    internal MiningOptions SelectionFor(Alphabet alphabet) =>
        MiningOptions.OfWindows(Window, alphabet) with { Annotation = Annotation, Reference = Reference, Threads = Threads };
}
