using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>A gene on the allele that is replaced. It numbers and words the differences that lie in it or before it.</summary>
/// <remarks>Callers count the differences along the forward strand. All else here runs along the gene's.</remarks>
internal sealed class AlignedGene
{
    /// <summary>An alignment that stops this near an end of the gene is taken to reach it.</summary>
    private const int Slack = 30;

    /// <summary>How far chance matches may move a gap in an alignment.</summary>
    private const int GapPlay = 12;

    private readonly AlleleStrand _strand;
    private readonly bool _isDna, _hasStart;
    private readonly int _start, _end;

    public AlignedGene(GeneHit hit, AlleleStrand strand, bool isDna)
    {
        (Hit, _strand, _isDna) = (hit, strand, isDna);
        ReadOnlySpan<byte> letters = hit.Gene.Letters;
        int length = hit.Gene.Kind != GeneKind.Protein ? letters.Length / (isDna ? 1 : 3) : (letters.TrimEnd(GeneticCode.Stop).Length + 1) * (isDna ? 3 : 1);
        (int before, int after) = (hit.Alignment.Blocks[0].InTarget, length - hit.Alignment.Blocks[^1].TargetEnd);
        _hasStart = before <= Slack && hit.Gene.Kind != GeneKind.Peptide;
        (_start, _end) = (hit.Alignment.RowStart - (before <= Slack ? before : 0), hit.Alignment.RowEnd + (after <= Slack ? after : 0));

        // A long insertion or deletion breaks the alignment in two. The piece before it gives its numbers.
        foreach (Difference gap in strand.Differences.Where(difference => after > Slack && Math.Abs(difference.Growth) > GapPlay))
        {
            _end = Math.Abs(gap.Start - hit.Alignment.RowEnd) <= Slack ? Math.Max(_end, gap.End + 3) : _end;
        }
    }

    public GeneHit Hit { get; }

    public bool Codes => Hit.Gene.Kind != GeneKind.Noncoding;

    public bool Holds(int index) => Holds(_strand.Differences[Own(index)]);

    /// <summary>The bases between a difference and the gene's start, or the most that there can be if it does not lie before that.</summary>
    public int BasesBefore(int index) => _start - _strand.Differences[Own(index)].End is >= 0 and int bases && _hasStart ? bases : int.MaxValue;

    public IEnumerable<string> Describe(IEnumerable<int> indexes)
    {
        Difference[] differences = [.. indexes.Select(Own).Order().Select(index => _strand.Differences[index])];
        bool isInFrame = true;
        for (int first = 0, count; first < differences.Length; first += count)
        {
            bool inCodons = _isDna && Codes && isInFrame && IsInWholeCodons(differences[first]);
            count = inCodons ? TakenTogether(differences.AsSpan(first)) : 1;
            Difference[] together = differences[first..(first + count)];
            isInFrame &= !inCodons || together.Sum(difference => difference.Growth) % 3 == 0;
            string? inProtein = !_isDna ? _strand.InResidues(together[0], OffsetOf(together[0])) : inCodons ? InCodons(together) : null;
            foreach (string words in inProtein is null ? together.Select(InBases) : [$"p.{inProtein}"])
            {
                yield return $"{Hit.Gene.Name}:{words}";
            }
        }
    }

    private int Own(int index) => Hit.IsReverse ? _strand.Differences.Length - 1 - index : index;

    private bool Holds(Difference difference) => difference.Start < _end && difference.End > _start;

    /// <summary>How far a difference is from the gene's first letter.</summary>
    private int OffsetOf(Difference difference)
    {
        // If the annotation has the new allele, its alignment has this gap anywhere in the repeat around it. So count on from before that.
        int from = difference.Start, period = Math.Abs(difference.Growth);
        if (period > 0)
        {
            byte[] longer = difference.Growth > 0 ? Difference.Apply(_strand.Letters, [difference]) : _strand.Letters;
            for (from--; from > 0 && longer[from] == longer[from + period];)
            {
                from--;
            }

            from -= GapPlay;
        }

        return Hit.Alignment.TargetOffsetOf(from) + difference.Start - from;
    }

    private int CodonStartOf(Difference difference) => difference.Start - (OffsetOf(difference) % 3);

    /// <summary>It is not where it reaches out of the gene, or an intron or the record's end cuts its codon.</summary>
    private bool IsInWholeCodons(Difference difference) => Holds(difference) && OffsetOf(difference) >= 0
        && CodonStartOf(difference) >= Math.Max(0, _start) && CodonStartOf(difference) + 3 <= Math.Min(_end, _strand.Letters.Length);

    /// <summary>How many differences make one change of the protein: those that share a codon, or that leave the frame and come back to it.</summary>
    private int TakenTogether(ReadOnlySpan<Difference> differences)
    {
        int? inCodon = null;
        for (int count = 1, growth = 0; count <= differences.Length; count++)
        {
            growth += differences[count - 1].Growth;
            if (count == differences.Length || CodonStartOf(differences[count]) >= differences[count - 1].End)
            {
                inCodon ??= count;
                if (growth % 3 == 0)
                {
                    return count;
                }
            }
        }

        return inCodon!.Value;
    }

    private string InBases(Difference difference) => $"{(Codes ? 'c' : 'n')}.{Hgvs.OfBases(_strand.Letters, difference, OffsetOf(difference))}";

    private string? InCodons(Difference[] differences)
    {
        // An insertion is named by the residue before it, so that one is translated too.
        (int start, int number) = (CodonStartOf(differences[0]), (OffsetOf(differences[0]) / 3) + 1);
        (start, number) = number > 1 && start >= 3 ? (start - 3, number - 1) : (start, number);
        byte[] Translated(ReadOnlySpan<byte> bases) => Hit.Gene.Code.Translate(bases, fromStartCodon: number == 1 && _hasStart);
        return Hgvs.OfResidues(
            Translated(_strand.Letters.AsSpan(start)),
            Translated(Difference.Apply(_strand.Letters, differences, start)),
            number,
            shiftsFrame: differences.Sum(difference => difference.Growth) % 3 != 0);
    }
}
