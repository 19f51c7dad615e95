using System.Text;
using Succinct.Gwas;
using Succinct.Text;

namespace Succinct;

/// <summary>A place in the genome that goes with a trait. It is shown in one carrier of its best test.</summary>
public sealed class GwasLocus
{
    internal GwasLocus(TraitLocus locus, GwasFindings findings)
    {
        Catalog catalog = findings.Corpus.Catalog;
        (Best, R2, Sequence) = (new GwasTest(locus.Test, findings), locus.R2, Encoding.UTF8.GetString(locus.Best.LettersIn(findings.Corpus)));
        (Genes, Changes) = (Array.ConvertAll(locus.Genes, gene => gene.Name), [.. locus.Change?.Items ?? []]);
        Place = new RecordPlace(locus.Best.Record, locus.Best.Start, IsReverse: false).ToOccurrence(catalog);
        (DocumentName, RecordName) = (Encoding.UTF8.GetString(catalog.DocumentName(Place.Document)), Encoding.UTF8.GetString(catalog.RecordName(Place.Record)));
    }

    /// <summary>Its best test.</summary>
    public GwasTest Best { get; }

    /// <summary>The genes of <see cref="GwasOptions.Annotation"/> that align with its differing letters, from the one nearest its best window.</summary>
    public IReadOnlyList<string> Genes { get; }

    /// <summary>
    /// What the allele that goes with the positive group, or the higher value, has in place of the other, as in <see cref="Marker.Changes"/>.
    /// </summary>
    public IReadOnlyList<string> Changes { get; }

    /// <summary>The best test's highest squared correlation with that of a better locus. Near 1, the two may have one cause.</summary>
    public double R2 { get; }

    /// <summary>Where it starts, from 0.</summary>
    public Occurrence Place { get; }

    /// <summary>The name of that carrier.</summary>
    public string DocumentName { get; }

    /// <summary>The name of its record.</summary>
    public string RecordName { get; }

    /// <summary>Its letters there. What broke the sequence is N, or X in protein.</summary>
    public string Sequence { get; }
}
