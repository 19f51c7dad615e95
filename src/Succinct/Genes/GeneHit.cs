using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Where a gene aligns with a row.</summary>
/// <param name="Gene">The gene.</param>
/// <param name="Alignment">In the row's units, so in bases where a protein aligns with DNA, and along the gene's strand.</param>
/// <param name="RowLength">The letters of the whole row.</param>
internal readonly record struct GeneHit(Gene Gene, Alignment Alignment, int RowLength)
{
    /// <summary>Whether the gene lies on the row's other strand.</summary>
    public bool IsReverse => Alignment.IsReverse;

    /// <summary>The first letter that it covers in the row as given, from 0.</summary>
    public int Start => IsReverse ? RowLength - Alignment.RowEnd : Alignment.RowStart;

    /// <summary>The letter after the last.</summary>
    public int End => IsReverse ? RowLength - Alignment.RowStart : Alignment.RowEnd;
}
