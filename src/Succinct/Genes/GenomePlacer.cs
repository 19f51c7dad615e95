using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Finds where one stretch of DNA after another lies in the annotated genome. It is not thread-safe.</summary>
internal sealed class GenomePlacer(GeneSet genes)
{
    private readonly Aligner? _aligner = genes.GenomeRecords is { } records ? new Aligner(records) : null;

    /// <summary>The part of the genome that aligns best with some letters, on either strand; null where none aligns.</summary>
    public GenePlace? Place(ReadOnlySpan<byte> letters)
    {
        if (_aligner?.Align(letters) is not [_, ..] found)
        {
            return null;
        }

        (int record, AlignedBlock[] blocks, _, _) = found.MaxBy(alignment => (alignment.Matches, -alignment.Target));
        return new GenePlace(genes.Genome!, record, blocks[0].InTarget, blocks[^1].TargetEnd - blocks[0].InTarget);
    }
}
