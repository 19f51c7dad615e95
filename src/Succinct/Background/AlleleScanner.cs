using Succinct.Changes;
using Succinct.Input.Scanning;
using Succinct.Text;

namespace Succinct.Background;

/// <summary>Finds the other alleles of some sites in streamed documents, with the result that a <see cref="ChangeFinder"/> gets from an index.</summary>
/// <remarks>
/// It notes where a document holds the sites' anchors, and keeps those pieces until the document ends. Pieces overlap by the longest
/// link, so whichever link is chosen lies within one of them.
/// </remarks>
internal sealed class AlleleScanner : IPieceScanner, IDisposable
{
    private readonly WindowStore _anchors;
    private readonly Dictionary<int, List<(int Site, int Anchor, bool IsReverse)>> _uses = [];

    public AlleleScanner(Site[] sites, TextKind kind, Action<long> reserve)
    {
        int length = Site.AnchorLengthFor(kind.Alphabet);
        (Tallies, Overlap) = (Array.ConvertAll(sites, site => new AlleleTally(site)), Site.LongestLink + length);
        _anchors = new WindowStore(kind, length, reserve);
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

        lock (piece.Document)
        {
            var held = (Held)(piece.Document.Findings ??= new Held());
            bool isNeeded = false;
            foreach (WindowRun run in runs)
            {
                bool isNew = run.Offset + Overlap - Site.LongestLink > piece.Repeated;
                int places = held.Counts[run.First] = held.Counts.GetValueOrDefault(run.First) + (isNew ? 1 : 0);

                // One place past the most shows an anchor to be a repeat, and more would only take memory.
                isNeeded |= !Site.IsRepeat(places);
                foreach ((int site, int anchor, bool isReverse) in isNew && !Site.IsRepeat(places - 1) ? _uses[run.First] : [])
                {
                    held.Places.TryAdd(site, []);
                    held.Places[site].Add(new AnchorPlace(anchor, piece.Record, piece.Start + run.Offset, isReverse != run.IsReverse));
                }
            }

            held.Pieces.AddRange(isNeeded ? [(piece, letters.ToArray())] : []);
        }
    }

    public void Finish(ScannedDocument document)
    {
        var held = (Held)document.Findings!;
        ILookup<long, (Piece Piece, byte[] Letters)> pieces = held.Pieces.ToLookup(kept => kept.Piece.Record);
        byte[] LettersOf(long record, long start, int length) => pieces[record]
            .Select(kept => kept.Letters.AsMemory(
                (int)Math.Clamp(start - kept.Piece.Start, 0, kept.Letters.Length)..(int)Math.Clamp(start + length - kept.Piece.Start, 0, kept.Letters.Length)))
            .MaxBy(part => part.Length).ToArray();
        foreach ((int site, List<AnchorPlace> places) in held.Places)
        {
            lock (Tallies[site])
            {
                Tallies[site].Add(document.Order, places, LettersOf);
            }
        }
    }

    public void Dispose() => _anchors.Dispose();

    /// <summary>What one document holds: each site's places, how many each anchor has, and the pieces with those that are no repeats.</summary>
    private sealed class Held
    {
        public Dictionary<int, List<AnchorPlace>> Places { get; } = [];

        public Dictionary<int, int> Counts { get; } = [];

        public List<(Piece Piece, byte[] Letters)> Pieces { get; } = [];
    }
}
