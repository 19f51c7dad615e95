using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Search;

/// <summary>Counts and locates a pattern with some letters substituted, or with IUPAC codes. Threads may share it.</summary>
/// <remarks>
/// A backward search that branches at each letter lists the pattern's variants that the text may hold. Each is then an exact
/// pattern, and no two of them have a place in common.
/// </remarks>
internal sealed class NearMatches(Corpus corpus, IIndex index, int mismatches, bool iupac, CancellationToken cancellation)
{
    public const int MostMismatches = 3;

    /// <summary>Beyond the steps that a pattern's length calls for. A primer takes some thousands.</summary>
    private const long MostSteps = 20_000_000;

    private readonly PatternSearch _search = new(corpus.Alphabet, index);

    /// <summary>Whether a pattern holds a character that stands for no letter, and so matches nothing.</summary>
    public bool HasBreak(byte[] pattern) => _search.Spell(pattern).Symbols == 0 || Array.Exists(pattern, value => _search.IsBreak(value) && BasesOf(value) == 0);

    public PatternCount Count(byte[] pattern, Locator locator)
    {
        int[] frequencies = new int[corpus.Databases.Count];
        HashSet<int> holders = [];
        long occurrences = 0;
        foreach (SearchHit hit in Find(pattern))
        {
            locator.MoveTo(hit);
            DocumentTally tally = locator.Tally();
            foreach (int document in tally.Documents)
            {
                frequencies[corpus.DatabaseOfDocument[document]] += holders.Add(document) ? 1 : 0;
                occurrences += tally.Occurrences[document] / (hit.IsOwnReverse ? 2 : 1);
            }
        }

        return new PatternCount(frequencies, occurrences);
    }

    /// <summary>The places in the order of the input.</summary>
    public List<RecordPlace> Locate(byte[] pattern, Locator locator)
    {
        SearchHit[] hits = [.. Find(pattern)];
        Locator.CheckListable(hits.Sum(hit => hit.Places));
        List<RecordPlace> places = [];
        foreach (SearchHit hit in hits)
        {
            locator.MoveTo(hit);
            places.AddRange(locator.Places());
        }

        places.Sort((first, second) => (first.Record, first.Start).CompareTo((second.Record, second.Start)));
        return places;
    }

    private IEnumerable<SearchHit> Find(byte[] pattern) => HasBreak(pattern) ? []
        : corpus.Alphabet.IsDecoded() ? NearSymbols.Find((ISuffixArray)index, corpus.Alphabet, pattern, mismatches, steps => CheckSteps(steps, pattern))
        : Variants(pattern).Where(codes => !YieldsToOtherStrand(pattern, codes)).Select(_search.FindCodes).Where(hit => hit.Places > 0);

    private IEnumerable<byte[]> Variants(byte[] pattern)
    {
        byte[] codes = new byte[pattern.Length];
        int letters = index.Text.Letters.Length;
        var branches = new Stack<(int Start, int Code, int Substituted, Locus Suffix)>();
        void BranchAt(int start, int substituted, in Locus rest)
        {
            for (int code = 0; code < letters; code++)
            {
                if (substituted + Cost(pattern[start], code) is int total && total <= mismatches)
                {
                    branches.Push((start, code, total, rest));
                }
            }
        }

        BranchAt(pattern.Length - 1, 0, default);
        for (long steps = -(long)letters * pattern.Length; branches.TryPop(out (int Start, int Code, int Substituted, Locus Suffix) branch); steps++)
        {
            CheckSteps(steps, pattern);
            codes[branch.Start] = (byte)branch.Code;
            Locus found = index.ExtendLeft(codes.AsSpan(branch.Start), branch.Suffix);
            if (found.Occurrences > 0 && branch.Start == 0)
            {
                yield return [.. codes];
            }
            else if (found.Occurrences > 0)
            {
                BranchAt(branch.Start - 1, branch.Substituted, found);
            }
        }
    }

    private void CheckSteps(long steps, byte[] pattern)
    {
        cancellation.ThrowIfCancellationRequested();
        if (steps > MostSteps)
        {
            throw new UsageException($"A pattern of {pattern.Length:N0} letters matches too many different strings. Give fewer ambiguous letters or fewer --mismatches.");
        }
    }

    /// <summary>A place that matches on both strands counts once, on the strand that matches better.</summary>
    private bool YieldsToOtherStrand(byte[] pattern, byte[] codes)
    {
        if (!index.Text.Segments.BothStrands)
        {
            return false;
        }

        byte[] opposite = [.. Enumerable.Reverse(codes).Select(code => (byte)(3 - code))];
        int CostOf(byte[] variant) => pattern.Zip(variant, (value, code) => Cost(value, code)).Sum();
        int advantage = CostOf(codes) - CostOf(opposite);
        return advantage > 0 || (advantage == 0 && opposite.AsSpan().SequenceCompareTo(codes) < 0);
    }

    private int Cost(byte value, int code) => _search.CodeOf(value) == code || ((BasesOf(value) >> code) & 1) != 0 ? 0 : 1;

    private int BasesOf(byte value) => iupac ? PrimerSpelling.BasesOf((char)value) : 0;
}
