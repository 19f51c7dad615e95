using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Where a record holds one of a site's anchors.</summary>
/// <param name="Anchor">The anchor's number.</param>
/// <param name="Record">The record.</param>
/// <param name="Start">Its leftmost letter there, from 0.</param>
/// <param name="IsReverse">Whether the record holds its reverse complement.</param>
internal readonly record struct AnchorPlace(int Anchor, long Record, long Start, bool IsReverse);

/// <summary>A stretch of a site, and the stretch of another record that stands in its place.</summary>
/// <param name="Start">Where it starts in the site's letters.</param>
/// <param name="End">Where it ends there.</param>
/// <param name="Record">The other record.</param>
/// <param name="OtherStart">The leftmost letter there. With one anchor only, the stretch may reach past that record's ends.</param>
/// <param name="OtherLength">Its letters there.</param>
/// <param name="IsReverse">Whether it lies on the other strand there.</param>
internal readonly record struct Link(int Start, int End, long Record, long OtherStart, int OtherLength, bool IsReverse)
{
    public int Longer => Math.Max(End - Start, OtherLength);

    public int Shorter => Math.Min(End - Start, OtherLength);
}

/// <summary>A stretch with passing windows, in its surroundings. It finds its counterpart in another document by the flanks they share.</summary>
/// <remarks>
/// Anchors are words of the flanks, in pairs at growing distances from the letters that make the difference. The counterpart lies
/// between the closest left and right anchors that the other document holds in one record and in the same order.
/// </remarks>
internal sealed class Site
{
    /// <summary>The longest counterpart.</summary>
    public const int LongestLink = 200_000;

    /// <summary>Enough to align a gene that starts 200 bases away.</summary>
    public const int GeneFlank = 300;

    /// <summary>An anchor with more places in a document is a repeat there.</summary>
    private const int MostPlaces = 16;

    /// <summary>In anchors' lengths. The last reaches past an insertion sequence or a small transposon.</summary>
    private static readonly int[] Distances =
        [.. Enumerable.Range(0, 16), .. Enumerable.Range(0, 16).Select(step => (int)(16 * Math.Pow(1.25, step)))];

    /// <summary>Where each anchor starts, or -1 if the record has none there. The left ones have even numbers.</summary>
    private readonly int[] _anchors = new int[AnchorCount];
    private readonly (int Start, int End) _core;

    public Site(Corpus corpus, int record, long start, PlacedWindows windows)
    {
        (IsDna, Windows, RecordName) = (corpus.Alphabet == Alphabet.Dna, windows, System.Text.Encoding.UTF8.GetString(corpus.Catalog.RecordName(record)));
        AnchorLength = AnchorLengthFor(corpus.Alphabet);
        int flank = ((Distances[^1] + 1) * AnchorLength) + GeneFlank;
        Start = Math.Max(0, start - flank);
        WindowsStart = (int)(start - Start);
        Letters = new byte[Math.Min(corpus.Catalog.RecordLengths[record], start + windows.Length + flank) - Start];
        RecordText.Copy(corpus, record, Start, Letters);
        _core = (WindowsStart + windows.Differing.Min(letters => letters.Start), WindowsStart + windows.Differing.Max(letters => letters.End));
        for (int anchor = 0, last = Letters.Length - AnchorLength; anchor < AnchorCount; anchor++)
        {
            // The nearest anchors end where the windows do. The first that would pass an end of the record lies at that end.
            int distance = Math.Max(0, windows.Window - 1 - AnchorLength) + (Distances[anchor / 2] * AnchorLength);
            int at = IsLeft(anchor) ? Math.Max(0, _core.Start - distance - AnchorLength) : Math.Min(last, _core.End + distance);
            bool fits = IsLeft(anchor) ? at + AnchorLength <= _core.Start : at >= _core.End;
            _anchors[anchor] = fits && !_anchors.AsSpan(0, anchor).Contains(at) && !Letters.AsSpan(at, AnchorLength).Contains(Break) ? at : -1;
        }
    }

    public static int AnchorCount => 2 * Distances.Length;

    public bool IsDna { get; }

    public PlacedWindows Windows { get; }

    public string RecordName { get; }

    /// <summary>Where <see cref="Letters"/> start in the record.</summary>
    public long Start { get; }

    /// <summary>Where the first window starts in <see cref="Letters"/>.</summary>
    public int WindowsStart { get; }

    public byte[] Letters { get; }

    public int AnchorLength { get; }

    /// <summary>What stands for a letter that is not known.</summary>
    public byte Break => (byte)(IsDna ? 'N' : 'X');

    /// <summary>So many letters that only one side has are a stretch gained or lost: 100 bases, or their residues.</summary>
    public int LeastStretch => IsDna ? 100 : 34;

    /// <summary>Few genomes hold such a word by chance, and an allele that differs in one base of eight still shares some.</summary>
    public static int AnchorLengthFor(Alphabet alphabet) => alphabet == Alphabet.Dna ? 18 : 6;

    /// <summary>An anchor's letters; none if the record has no such anchor.</summary>
    public ReadOnlySpan<byte> Anchor(int anchor) => _anchors[anchor] < 0 ? [] : Letters.AsSpan(_anchors[anchor], AnchorLength);

    /// <summary>Whether a document has so many places of one anchor that more would change nothing.</summary>
    public static bool IsRepeat(int places) => places > MostPlaces;

    /// <summary>Whether no anchor from some number on could give a shorter link.</summary>
    public bool IsFinal(Link link, int nextAnchor)
    {
        for (int anchor = nextAnchor; anchor < AnchorCount; anchor++)
        {
            int reach = IsLeft(anchor) ? _core.End - _anchors[anchor] : _anchors[anchor] + AnchorLength - _core.Start;
            if (_anchors[anchor] >= 0 && reach + AnchorLength <= link.Longer)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The shortest link between a left and a right anchor, among the places in one document.</summary>
    public Link? Closed(List<AnchorPlace> places)
    {
        Link? best = null;
        foreach (Link link in ClosedLinks(Usable(places)))
        {
            best = best is { } known && (known.Longer, -known.Shorter).CompareTo((link.Longer, -link.Shorter)) <= 0 ? known : link;
        }

        return best;
    }

    /// <summary>Where the record ends too soon for an anchor on one side: as many letters as it has, beyond the nearest anchor on the other.</summary>
    public Link? Open(List<AnchorPlace> places) => Usable(places) is [var nearest, ..] ? OpenFrom(nearest) : null;

    /// <summary>Every link among some of a document's places that could be chosen once the rest are known.</summary>
    public IEnumerable<Link> PossibleLinks(List<AnchorPlace> places)
    {
        List<AnchorPlace> usable = Usable(places);
        return ClosedLinks(usable).Concat(usable.Select(OpenFrom).OfType<Link>());
    }

    /// <summary>Whether a document with no link lacks a whole stretch here, to judge by the anchors that it holds.</summary>
    public bool IsLackedBy(List<AnchorPlace> places)
    {
        int[] held = [.. places.Select(place => _anchors[place.Anchor])];
        int start = held.Where(at => at < _core.Start).DefaultIfEmpty(-AnchorLength).Max() + AnchorLength;
        int end = held.Where(at => at >= _core.End).DefaultIfEmpty(Letters.Length).Min();
        return _core.End - _core.Start >= LeastStretch || end - start >= LeastStretch + (2 * Windows.Window);
    }

    private static bool IsLeft(int anchor) => anchor % 2 == 0;

    /// <summary>Without repeats, and in an order that does not depend on how they were found.</summary>
    private static List<AnchorPlace> Usable(List<AnchorPlace> places)
    {
        int[] counts = new int[AnchorCount];
        places.ForEach(place => counts[place.Anchor]++);
        List<AnchorPlace> usable = places.FindAll(place => !IsRepeat(counts[place.Anchor]));
        usable.Sort(static (a, b) => (a.Anchor, a.Record, a.Start, a.IsReverse).CompareTo((b.Anchor, b.Record, b.Start, b.IsReverse)));
        return usable;
    }

    private IEnumerable<Link> ClosedLinks(List<AnchorPlace> usable)
    {
        List<AnchorPlace> rights = usable.FindAll(place => !IsLeft(place.Anchor));
        foreach (AnchorPlace left in usable.Where(place => IsLeft(place.Anchor)))
        {
            foreach (AnchorPlace right in rights)
            {
                long apart = left.IsReverse ? left.Start - right.Start : right.Start - left.Start;
                if ((right.Record, right.IsReverse) == (left.Record, left.IsReverse) && apart is > 0 and <= LongestLink)
                {
                    (int start, int end) = (_anchors[left.Anchor], _anchors[right.Anchor] + AnchorLength);
                    yield return new Link(start, end, left.Record, Math.Min(left.Start, right.Start), (int)apart + AnchorLength, left.IsReverse);
                }
            }
        }
    }

    private Link? OpenFrom(AnchorPlace place)
    {
        bool endsOnLeft = _core.Start < AnchorLength, endsOnRight = _core.End + AnchorLength > Letters.Length;
        (int start, int end) = endsOnRight ? (_anchors[place.Anchor], Letters.Length) : (0, _anchors[place.Anchor] + AnchorLength);
        long otherStart = endsOnRight == place.IsReverse ? place.Start + AnchorLength - (end - start) : place.Start;
        return endsOnLeft == endsOnRight || end - start > LongestLink ? null : new Link(start, end, place.Record, otherStart, end - start, place.IsReverse);
    }
}
