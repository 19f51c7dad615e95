namespace Succinct;

/// <summary>The stages of long calls. Later releases may add more.</summary>
public enum Phase
{
    /// <summary>Reading sequence files, or checking a saved index.</summary>
    Reading,

    /// <summary>Sorting suffixes into the Burrows–Wheeler transform and its samples.</summary>
    BuildingBwt,

    /// <summary>Building the array of longest common prefixes.</summary>
    BuildingLcp,

    /// <summary>Counting the documents of every substring, for a saved index.</summary>
    CountingDocuments,

    /// <summary>Traversing the index.</summary>
    Mining,

    /// <summary>Handing out or writing what was found.</summary>
    Writing,

    /// <summary>Sorting the rows of a parsed index, before its dictionary is indexed.</summary>
    SortingParse,

    /// <summary>Reading sequences past the windows of an index, without keeping them.</summary>
    Streaming,

    /// <summary>Working out the samples' tree and kinship.</summary>
    Relating,

    /// <summary>Fitting a mixed model without any test.</summary>
    FittingModel,

    /// <summary>Judging each test by that model.</summary>
    Testing,

    /// <summary>Gathering windows into loci, and describing those.</summary>
    FindingLoci,

    /// <summary>Locating the rows of a report.</summary>
    Reporting,
}

/// <summary>How far a long call has come. Any thread may report it.</summary>
/// <param name="Phase">The stage.</param>
/// <param name="Fraction">How much of that is done, from 0 to 1.</param>
public readonly record struct PhaseProgress(Phase Phase, double Fraction)
{
    /// <summary>The part that is being mined, from 1; zero outside a part.</summary>
    public int Part { get; init; }

    /// <summary>The number of parts, while one is being mined.</summary>
    public int Parts { get; init; }

    /// <summary>The bases or residues that have been streamed. They count up for a pipe too, whose fraction is not known.</summary>
    public long Letters { get; init; }
}
