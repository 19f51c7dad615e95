using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Succinct.Changes;
using Succinct.Input.Scanning;
using Succinct.Text;

namespace Succinct.Background;

/// <summary>Finds the other alleles of some sites in streamed documents, with the result that a <see cref="ChangeFinder"/> gets from an index.</summary>
/// <remarks>
/// It notes where a document holds the sites' anchors, and keeps the letters between them until the document ends. Pieces overlap by
/// the longest link, so whichever link is chosen lies within one of them.
/// </remarks>
internal sealed class AlleleScanner : IPieceScanner, IDisposable
{
    private readonly Site[] _sites;
    private readonly int _anchorLength;
    private readonly WindowStore _anchors;
    private readonly Dictionary<int, List<(int Site, int Anchor, bool IsReverse)>> _uses = [];

    public AlleleScanner(Site[] sites, TextKind kind, Action<long> reserve)
    {
        (_sites, _anchorLength) = (sites, Site.AnchorLengthFor(kind.Alphabet));
        (Tallies, Overlap) = (Array.ConvertAll(sites, site => new AlleleTally(site)), Site.LongestLink + _anchorLength);
        _anchors = new WindowStore(kind, _anchorLength, reserve);
        for (int site = 0; site < sites.Length; site++)
        {
            for (int anchor = 0; anchor < Site.AnchorCount; anchor++)
            {
                if (sites[site].Anchor(anchor) is [_, ..] letters)
                {
                    _anchors.Add(letters);
                    (_, int number, _, bool isReverse) = _anchors.RunAt(letters, 0);
                    _uses.TryAdd(number, []);
                    _uses[number].Add((site, anchor, isReverse));
                    _uses[number].AddRange(kind.BothStrands && letters.SequenceEqual(GeneticCode.ReverseComplement(letters)) ? [(site, anchor, true)] : []);
                }
            }
        }
    }

    /// <summary>One for each site.</summary>
    public AlleleTally[] Tallies { get; }

    public int Overlap { get; }

    public void Scan(in Piece piece, ReadOnlySpan<byte> letters)
    {
        List<WindowRun> runs = [];
        _anchors.FindRuns(letters, runs);
        if (runs.Count == 0)
        {
            return;
        }

        Dictionary<int, List<AnchorPlace>> inPiece = [];
        Held held;
        lock (piece.Document)
        {
            held = (Held)(piece.Document.Findings ??= new Held());
            foreach (WindowRun run in runs)
            {
                bool isNew = run.Offset + _anchorLength > piece.Repeated;
                int places = held.Counts[run.First] = held.Counts.GetValueOrDefault(run.First) + (isNew ? 1 : 0);

                // One place past the most shows an anchor to be a repeat, and more would only take memory.
                foreach ((int site, int anchor, bool isReverse) in Site.IsRepeat(places - 1) ? [] : _uses[run.First])
                {
                    var place = new AnchorPlace(anchor, piece.Record, piece.Start + run.Offset, isReverse != run.IsReverse);
                    Append(inPiece, site, place);
                    if (isNew)
                    {
                        Append(held.Places, site, place);
                    }
                }
            }
        }

        foreach ((int start, int end) in LinkedRanges(inPiece, piece.Start, letters.Length))
        {
            held.Stretches.Enqueue(new Stretch(piece.Record, piece.Start + start, letters[start..end].ToArray()));
        }
    }

    public void Finish(ScannedDocument document)
    {
        var held = (Held)document.Findings!;
        ILookup<long, Stretch> stretches = held.Stretches.ToLookup(stretch => stretch.Record);
        byte[] LettersOf(long record, long start, int length) =>
            stretches[record].Select(stretch => stretch.Within(start, start + length)).MaxBy(part => part.Length).ToArray();
        foreach ((int site, List<AnchorPlace> places) in held.Places)
        {
            lock (Tallies[site])
            {
                Tallies[site].Add(document.Order, places, LettersOf);
            }
        }
    }

    public void Dispose() => _anchors.Dispose();

    private static void Append(Dictionary<int, List<AnchorPlace>> places, int site, AnchorPlace place) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(places, site, out _) ??= []).Add(place);

    /// <summary>The letters of a piece that some link may need. An anchor that is there by chance has no partner, and needs none.</summary>
    private List<(int Start, int End)> LinkedRanges(Dictionary<int, List<AnchorPlace>> places, long pieceStart, int pieceLength)
    {
        int InPiece(long position) => (int)Math.Clamp(position - pieceStart, 0, pieceLength);
        var ranges = new RangeUnion();
        foreach (Link link in places.SelectMany(site => _sites[site.Key].PossibleLinks(site.Value)))
        {
            ranges.Add(InPiece(link.OtherStart), InPiece(link.OtherStart + link.OtherLength));
        }

        return ranges.Joined();
    }

    private sealed record Stretch(long Record, long Start, byte[] Letters)
    {
        public Memory<byte> Within(long start, long end) =>
            Letters.AsMemory((int)Math.Clamp(start - Start, 0, Letters.Length)..(int)Math.Clamp(end - Start, 0, Letters.Length));
    }

    /// <summary>What one document holds: each site's places, how many each anchor has, and the letters between them.</summary>
    private sealed class Held
    {
        public Dictionary<int, List<AnchorPlace>> Places { get; } = [];

        public Dictionary<int, int> Counts { get; } = [];

        public ConcurrentQueue<Stretch> Stretches { get; } = [];
    }
}
