using Succinct.Changes;
using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Gwas;

/// <summary>A stretch of one carrier's record, in which passing windows lie close together.</summary>
/// <param name="Record">The record.</param>
/// <param name="Windows">Where each of those windows starts in it, with its test, from left to right.</param>
/// <param name="Window">The length of a window.</param>
/// <param name="Seed">The best of them, from which the stretch was followed.</param>
internal sealed record Stretch(int Record, (long Start, int Test)[] Windows, int Window, (long Start, int Test) Seed)
{
    public long Start => Windows[0].Start;

    public int Length => (int)(Windows[^1].Start - Start) + Window;

    public byte[] LettersIn(Corpus corpus)
    {
        byte[] letters = new byte[Length];
        RecordText.Copy(corpus, Record, Start, letters);
        return letters;
    }

    /// <summary>The part with the windows of some tests, of which the seed's must be one.</summary>
    public Stretch With(Func<int, bool> isWanted) => this with { Windows = Array.FindAll(Windows, window => isWanted(window.Test)) };

    public PlacedWindows Placed()
    {
        var placed = new PlacedWindows(Window);
        Array.ForEach(Windows, window => placed.Add((int)(window.Start - Start)));
        return placed;
    }
}

/// <summary>A place in the genome, with the passing windows of all its alleles.</summary>
/// <param name="Number">Its row, from 1.</param>
/// <param name="Best">The stretch of its best window.</param>
internal sealed record TraitLocus(int Number, Stretch Best)
{
    /// <summary>Its best test.</summary>
    public int Test => Best.Seed.Test;

    /// <summary>The best stretch whose seed has the opposite effect, if there is one. An inserted gene lies in only one of the two.</summary>
    public Stretch? Opposite { get; set; }

    /// <summary>Where its passing windows lie in the text, each at one of its places.</summary>
    public List<long> Positions { get; } = [];

    public Gene[] Genes { get; init; } = [];

    /// <summary>That of the allele which goes with the positive group or the higher value; null if no other allele can be told.</summary>
    public Change? Change { get; init; }

    /// <summary>Where the whole allele is divergent, the differences under the best test's windows alone.</summary>
    public Change? BestChange { get; init; }

    /// <summary>The best test's highest squared correlation with that of a better locus.</summary>
    public double R2 { get; init; }
}
