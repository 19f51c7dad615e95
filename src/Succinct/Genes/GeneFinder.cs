using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Names the genes that align with one row after another. It is not thread-safe.</summary>
internal sealed class GeneFinder
{
    private readonly Gene[] _genes;
    private readonly GeneAlphabet _alphabet;
    private readonly Aligner? _direct, _translated;
    private readonly List<GeneHit> _hits = [];

    /// <exception cref="UsageException">The rows are text.</exception>
    public GeneFinder(GeneSet genes, Alphabet rows)
    {
        genes.Check(rows);
        (_genes, _alphabet) = (genes.Genes, rows == Alphabet.Dna ? GeneAlphabet.Bases : GeneAlphabet.Residues);
        _direct = (_alphabet.IsDna ? genes.Bases : genes.AllResidues) is { } direct ? new Aligner(direct) : null;
        _translated = _alphabet.IsDna && genes.Proteins is { } proteins ? new Aligner(proteins) : null;
    }

    /// <summary>The genes to name, each with its best alignment. Those that match most letters come first.</summary>
    /// <param name="row">Capital letters.</param>
    /// <param name="windows">For a region, its passing windows. A gene must then cover a letter that makes the difference.</param>
    public GeneHit[] Find(ReadOnlySpan<byte> row, PlacedWindows? windows = null)
    {
        List<GeneHit> hits = FindAll(row);
        if (windows is not null)
        {
            DropBystanders(hits, [.. windows.Differing]);
        }

        return hits.Count <= 1 ? [.. hits] : Choose(hits, row.Length);
    }

    /// <summary>Every alignment that counts, valid until the next call.</summary>
    public List<GeneHit> FindAll(ReadOnlySpan<byte> row)
    {
        _hits.Clear();
        if (_direct is not null)
        {
            foreach (Alignment alignment in _direct.Align(row))
            {
                _hits.Add(new GeneHit(_genes[alignment.Target], alignment, row.Length));
            }
        }

        if (_translated is not null)
        {
            AlignFrames(_translated, row, isReverse: false);
            AlignFrames(_translated, GeneticCode.ReverseComplement(row), isReverse: true);
        }

        return _hits;
    }

    private static void DropBystanders(List<GeneHit> hits, (int Start, int End)[] differing) =>
        hits.RemoveAll(hit => !Array.Exists(differing, letters => letters.Start < hit.End && hit.Start < letters.End));

    private static Alignment InBases(Alignment residues, int frame) => new(
        residues.Target,
        Array.ConvertAll(residues.Blocks, block => new AlignedBlock(frame + (3 * block.InRow), 3 * block.InTarget, 3 * block.Length)),
        3 * residues.Matches,
        3 * residues.Columns);

    private void AlignFrames(Aligner proteins, ReadOnlySpan<byte> strand, bool isReverse)
    {
        for (int frame = 0; frame < Math.Min(3, strand.Length); frame++)
        {
            foreach (Alignment alignment in proteins.Align(GeneticCode.Standard.Translate(strand[frame..]), isWholeRow: false))
            {
                _hits.Add(new GeneHit(_genes[alignment.Target], InBases(alignment, frame) with { IsReverse = isReverse }, strand.Length));
            }
        }
    }

    /// <summary>Ranks the genes, and leaves out those that add nothing to the ones before them.</summary>
    private GeneHit[] Choose(List<GeneHit> hits, int rowLength)
    {
        hits.Sort(static (first, second) =>
            (first.Alignment.Target, first.Start, first.End, first.IsReverse).CompareTo((second.Alignment.Target, second.Start, second.End, second.IsReverse)));
        List<Candidate> candidates = [];
        for (int first = 0; first < hits.Count; first = candidates[^1].End)
        {
            candidates.Add(Candidate.From(hits, first));
        }

        candidates.Sort(static (first, second) => (second.Matches, first.Covered, first.First).CompareTo((first.Matches, second.Covered, second.First)));
        List<Candidate> peptides = candidates.FindAll(candidate => candidate.Best.Gene.Kind == GeneKind.Peptide);
        bool[] isCovered = new bool[rowLength];
        List<GeneHit> named = [];
        foreach (Candidate candidate in candidates)
        {
            foreach (Candidate peptide in peptides)
            {
                if (candidate.Best.Gene is { Kind: not GeneKind.Peptide, Place: { } polyprotein } && polyprotein.Contains(peptide.Best.Gene.Place))
                {
                    Name(peptide, hits, isCovered, named);
                }
            }

            Name(candidate, hits, isCovered, named);
        }

        return [.. named];
    }

    private void Name(Candidate candidate, List<GeneHit> hits, Span<bool> isCovered, List<GeneHit> named)
    {
        int added = 0;
        for (int i = candidate.First, reached = 0; i < candidate.End; reached = Math.Max(reached, hits[i++].End))
        {
            added += isCovered[Math.Max(reached, hits[i].Start)..Math.Max(reached, hits[i].End)].Count(false);
        }

        // Another allele of a gene that is named may reach a few letters further, and is still no other gene.
        if (added == 0 || added < Math.Min(_alphabet.LeastInside, candidate.Covered / 10))
        {
            return;
        }

        for (int i = candidate.First; i < candidate.End; i++)
        {
            isCovered[hits[i].Start..hits[i].End].Fill(true);
        }

        if (!named.Exists(hit => hit.Gene.Name == candidate.Best.Gene.Name))
        {
            named.Add(candidate.Best);
        }
    }

    /// <summary>A gene with its hits, which lie side by side in a list, and the letters of the row that they cover and match.</summary>
    private readonly record struct Candidate(GeneHit Best, int First, int End, int Covered, int Matches)
    {
        public static Candidate From(List<GeneHit> hits, int first)
        {
            (GeneHit best, int end, int covered, int matches) = (hits[first], first, 0, 0);
            for (int reached = 0; end < hits.Count && hits[end].Alignment.Target == best.Alignment.Target; end++)
            {
                GeneHit hit = hits[end];
                int added = Math.Max(0, hit.End - Math.Max(reached, hit.Start));
                (covered, reached) = (covered + added, Math.Max(reached, hit.End));
                matches += (int)((long)hit.Alignment.Matches * added / (hit.End - hit.Start));
                best = hit.Alignment.Matches > best.Alignment.Matches ? hit : best;
            }

            return new Candidate(best, first, end, covered, matches);
        }
    }
}
