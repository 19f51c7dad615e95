using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Puts a few differences at a site into words, each in terms of the gene that it lies in or before.</summary>
/// <remarks>
/// The letters all come from the two alleles. A gene is aligned with the allele that is replaced, and gives only the frame and the
/// numbers, so it does not matter which allele the annotation has.
/// </remarks>
internal sealed class ChangeWording
{
    private const int PromoterBases = 200;

    private readonly Site _site;
    private readonly AlleleStrand _forward;
    private readonly AlleleStrand? _reverse;

    /// <summary>For each difference, what turns a place in the replaced allele into one in the site's record.</summary>
    private readonly long[] _toRecord;

    /// <param name="site">The site.</param>
    /// <param name="toOther">What turns its own letters into the other allele.</param>
    /// <param name="ofOthers">Whether the site's own allele is the one that is replaced.</param>
    public ChangeWording(Site site, Difference[] toOther, bool ofOthers)
    {
        int start = Math.Max(0, toOther[0].Start - Site.GeneFlank), end = Math.Min(site.Letters.Length, toOther[^1].End + Site.GeneFlank);
        byte[] own = site.Letters[start..end];
        Difference[] differences = Array.ConvertAll(toOther, difference => difference with { Start = difference.Start - start });
        byte[] before = ofOthers ? own : Difference.Apply(own, differences);
        (_site, _toRecord) = (site, new long[differences.Length]);
        for (int i = 0, growth = 0; i < differences.Length; growth += ofOthers ? 0 : toOther[i].Growth, i++)
        {
            Difference difference = differences[i];
            differences[i] = ofOthers ? difference : new(difference.Start + growth, difference.Inserted.Length, own[difference.Start..difference.End]);
            _toRecord[i] = site.Start + start - growth;
        }

        _forward = new AlleleStrand(before, differences);
        _reverse = !site.IsDna ? null : new AlleleStrand(
            GeneticCode.ReverseComplement(before),
            [.. Enumerable.Reverse(differences).Select(d => new Difference(before.Length - d.End, d.Removed, GeneticCode.ReverseComplement(d.Inserted)))]);
    }

    /// <summary>The genes come in the order of the record, and the differences in the order of each gene.</summary>
    public string[] Describe(GeneFinder? finder)
    {
        AlignedGene[] genes = [.. (finder?.FindAll(_forward.Letters) ?? []).Where(hit => hit.Gene.Kind != GeneKind.Enclosing)
            .Select(hit => new AlignedGene(hit, hit.IsReverse ? _reverse! : _forward, _site.IsDna))
            .OrderBy(gene => (gene.Hit.Gene.Kind != GeneKind.Peptide, !gene.Codes, -gene.Hit.Alignment.Matches, gene.Hit.Alignment.Target))];
        AlignedGene? GeneOf(int index) => genes.Where(gene => gene.Holds(index)).GroupBy(gene => gene.Hit.Gene).FirstOrDefault()
            ?.MinBy(piece => piece.Hit.Alignment.Blocks[0].InTarget)
            ?? genes.Where(gene => _site.IsDna && gene.BasesBefore(index) < PromoterBases).MinBy(gene => gene.BasesBefore(index));
        return [.. Enumerable.Range(0, _toRecord.Length).GroupBy(GeneOf).SelectMany(same => same.Key?.Describe(same) ?? same.Select(InRecord))];
    }

    private string InRecord(int index)
    {
        Difference difference = _forward.Differences[index];
        return _site.IsDna ? $"{_site.RecordName}:g.{Hgvs.OfBases(_forward.Letters, difference, _toRecord[index] + difference.Start)}"
            : $"{_site.RecordName}:p.{_forward.InResidues(difference, _toRecord[index] + difference.Start)}";
    }
}
