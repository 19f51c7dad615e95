using Succinct.Genes;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Gives mined patterns their genes.</summary>
internal static class RowGenes
{
    /// <summary>The patterns in their order, each with its genes. Those are null where there is no annotation.</summary>
    public static IEnumerable<(Match Match, Gene[]? Genes)> WithGenes(this Findings findings) => findings.Options.Genes is { } genes
        ? GeneNaming.Name(findings.Matches, genes, findings.Corpus.Alphabet, (finder, match) => finder.Find(match.ToBytes()), findings.Job)
        : findings.Matches.Select(match => (match, (Gene[]?)null));
}
