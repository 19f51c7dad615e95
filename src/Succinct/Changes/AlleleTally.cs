using System.Text;
using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Counts the alleles that other documents have at a site, and describes the commonest. It is not thread-safe.</summary>
/// <remarks>Only differences under passing windows tell alleles apart. The result does not depend on the order of the documents.</remarks>
internal sealed class AlleleTally(Site site)
{
    private const int MostDifferences = 10;

    /// <summary>With one anchor only, more than this is no sign of a counterpart.</summary>
    private const int MostDifferencesIfOpen = 3;

    private static readonly Allele Lacking = new([], Change.Present, Change.Absent), Longer = new([], Change.Absent, Change.Present);
    private static readonly Allele Replaced = new([], Change.Present, Change.Present), Divergent = new([], Change.Divergent, Change.Divergent);

    private readonly AlleleAlignment _alignment = new(site.IsDna ? 16 : 6, site.LeastStretch);
    private readonly Dictionary<(int Start, int End, UInt128 Hash), Allele?> _compared = [];
    private readonly Dictionary<string, (Allele Allele, int Documents, long First)> _alleles = [];
    private int _added, _lacking;

    /// <summary>Gives some letters of a record, as far as it has them.</summary>
    public delegate byte[] LetterSource(long record, long start, int length);

    /// <summary>Counts a document that holds some of the site's anchors, given as a number that sorts it as the input does.</summary>
    public void Add(long document, List<AnchorPlace> places, LetterSource letters)
    {
        _added++;
        Link? closed = site.Closed(places);
        if ((closed ?? site.Open(places)) is not { } link)
        {
            _lacking += site.IsLackedBy(places) ? 1 : 0;
            return;
        }

        byte[] other = letters(link.Record, link.OtherStart, link.OtherLength);
        (int, int, UInt128) key = (link.Start, link.End, System.IO.Hashing.XxHash128.HashToUInt128(other, seed: link.IsReverse ? 1 : 0));
        if (!_compared.TryGetValue(key, out Allele? allele))
        {
            _compared[key] = allele = Compare(link, link.IsReverse ? GeneticCode.ReverseComplement(other) : other, isOpen: closed is null);
        }

        if (allele is not null)
        {
            Count(allele, 1, document);
        }
    }

    /// <summary>Describes the commonest allele, or the earliest document's on a tie; null if none could be told.</summary>
    /// <param name="others">All the other documents, with those that hold no anchor.</param>
    /// <param name="genes">Finds the genes to number the change by, if there are any.</param>
    /// <param name="ofOthers">Whether to say what the others have in place of the site's own allele, and not the reverse.</param>
    public Change? Finish(int others, GeneFinder? genes, bool ofOthers)
    {
        // Distant relatives lack every gene. They do not outvote close ones about a point mutation.
        int lacking = _lacking + (site.IsLackedBy([]) ? others - _added : 0);
        if (lacking > 0 && (_alleles.Count == 0 || site.Windows.Differing.Sum(letters => letters.End - letters.Start) >= site.LeastStretch))
        {
            Count(Lacking, lacking, long.MaxValue);
        }

        if (_alleles.Count == 0)
        {
            return null;
        }

        (Allele commonest, int documents, _) = _alleles.Values.MaxBy(entry => (entry.Documents, -entry.First));
        string[] items = (ofOthers ? commonest.OthersWord : commonest.OwnWord) is { } word ? [word]
            : new ChangeWording(site, commonest.Differences, ofOthers).Describe(genes);
        return new Change(items, _alleles.Count, documents, _alleles.Values.Sum(entry => entry.Documents));
    }

    private void Count(Allele allele, int documents, long first)
    {
        (_, int before, long earliest) = _alleles.GetValueOrDefault(allele.Key, (allele, 0, first));
        _alleles[allele.Key] = (allele, before + documents, Math.Min(first, earliest));
    }

    private Allele? Compare(Link link, byte[] other, bool isOpen)
    {
        bool IsLong(ReadOnlySpan<byte> letters) => letters.Length - letters.Count(site.Break) >= site.LeastStretch;
        ReadOnlySpan<byte> Own(Difference difference) => site.Letters.AsSpan(difference.Start, difference.Removed);
        Difference[] differences = [.. _alignment.Compare(site.Letters.AsSpan(link.Start..link.End), other)
            .Select(difference => difference with { Start = link.Start + difference.Start })
            .Where(difference => site.Windows.Cover(difference.Start - site.WindowsStart, difference.End - site.WindowsStart))];

        // A run of Ns may stand for any stretch, so it does not show that one is missing.
        bool Outweighs(ReadOnlySpan<byte> letters, ReadOnlySpan<byte> inPlace) => IsLong(letters) && (IsLong(inPlace) || !inPlace.Contains(site.Break));
        bool ownHasMore = differences.Any(difference => Outweighs(Own(difference), difference.Inserted));
        bool otherHasMore = differences.Any(difference => Outweighs(difference.Inserted, Own(difference)));
        if (ownHasMore || otherHasMore)
        {
            return !otherHasMore ? Lacking : ownHasMore ? Replaced : Longer;
        }

        // A link with one anchor is cut off at a guess, which looks like a gap at that end.
        differences = [.. differences.Where(difference => !Own(difference).Contains(site.Break) && !difference.Inserted.Contains(site.Break)
            && !(isOpen && difference.Growth != 0 && (difference.Start == link.Start || difference.End == link.End)))];
        int apart = differences.Index().Count(entry => entry.Index == 0 || differences[entry.Index - 1].End < entry.Item.Start);
        return apart == 0 || (isOpen && apart > MostDifferencesIfOpen) ? null : apart > MostDifferences ? Divergent : new Allele(differences);
    }

    /// <summary>Another allele, as the differences that turn the site's own into it, or as a word for each side.</summary>
    private sealed record Allele(Difference[] Differences, string? OwnWord = null, string? OthersWord = null)
    {
        /// <summary>Alleles with the same key are counted as one.</summary>
        public string Key { get; } = OwnWord + OthersWord
            + string.Concat(Differences.Select(difference => $"{difference.Start}-{difference.End}{Encoding.ASCII.GetString(difference.Inserted)},"));
    }
}
