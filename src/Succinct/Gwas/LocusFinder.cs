using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>Gathers the passing windows into loci.</summary>
/// <remarks>
/// It takes the best window not yet placed, and the carrier that holds most passing tests. It follows that carrier's record both ways
/// while unplaced windows lie close together. A stretch that shares enough windows with a better locus, flanks included, is another allele of it.
/// </remarks>
internal sealed class LocusFinder : IDisposable
{
    /// <summary>In bases. A residue counts as three.</summary>
    private const int WidestGap = 1000, Flank = 500, LeastShared = 100;

    private const int BytesPerWindow = 100, BytesPerNeighbour = 56;

    private readonly GwasFindings _findings;
    private readonly Corpus _corpus;
    private readonly int _window, _basesPerLetter;
    private readonly TestedWindow[] _windows;
    private readonly bool[] _isPlaced;
    private readonly int[] _testsHeld;
    private readonly WindowLookup _lookup;
    private readonly PatternSearch _search;
    private readonly Locator _locator;
    private readonly Dictionary<ulong, TraitLocus> _neighbourhoods = [];
    private readonly List<TraitLocus> _loci = [];

    private LocusFinder(GwasFindings findings)
    {
        (GwasRun run, TestSets tests) = (findings.Run, findings.Tests);
        (_findings, _corpus, _window, _basesPerLetter) = (findings, run.Corpus, tests.Window, run.Corpus.Alphabet == Alphabet.Dna ? 1 : 3);
        run.Reserve(BytesPerWindow * findings.Passing.Sum(test => (long)tests[test].Windows));
        _windows = tests.WindowsOf(findings.Passing.ToHashSet().Contains, run.Job);
        (_isPlaced, _testsHeld) = (new bool[_windows.Length], new int[tests.Documents]);
        foreach (int carrier in findings.Passing.SelectMany(CarriersOf))
        {
            _testsHeld[carrier]++;
        }

        (_search, _locator) = (new PatternSearch(_corpus.Alphabet, run.Index), new Locator(_corpus, run.Index, run.Job.Cancellation));
        _lookup = new WindowLookup(run.Index.Text, _windows, _window);
    }

    /// <summary>The loci, best first, with their genes and changes.</summary>
    public static TraitLocus[] Find(GwasFindings findings)
    {
        if (findings.Passing.Length == 0)
        {
            return [];
        }

        findings.Run.Job.Report(Phase.FindingLoci, 0);
        using var finder = new LocusFinder(findings);
        finder.PlaceAll();
        return LocusNotes.Describe(finder._loci, findings);
    }

    public void Dispose()
    {
        _lookup.Dispose();
        _locator.Dispose();
    }

    private int[] CarriersOf(int test)
    {
        (DocumentSet carriers, int[] members) = (_findings.Tests.CarriersOf(test), new int[_findings.Tests[test].Carriers]);
        carriers.CopyTo(members);
        return members;
    }

    private void PlaceAll()
    {
        ILookup<int, int> windowsOfTest = Enumerable.Range(0, _windows.Length).ToLookup(number => _windows[number].Test);
        Action<int> meter = _findings.Run.Job.Meter(Phase.FindingLoci, 2L * _findings.Passing.Length);
        foreach (int test in _findings.Passing)
        {
            meter(1);

            // The first is the window that the row shows, and the order of the rest must not depend on the threads.
            (byte[] Letters, int Number)[] unplaced = [.. windowsOfTest[test].Where(number => !_isPlaced[number])
                .Select(number => (_findings.Run.Index.Text.Print(_windows[number].Position, _window), number))];
            Array.Sort(unplaced, static (first, second) => first.Letters.AsSpan().SequenceCompareTo(second.Letters));
            int carrier = unplaced.Length > 0 ? CarriersOf(test).MaxBy(document => _testsHeld[document]) : -1;
            foreach ((byte[] letters, int _) in unplaced.Where(window => !_isPlaced[window.Number]))
            {
                _locator.MoveTo(_search.Find(letters));
                RecordPlace place = _locator.Places().First(place => _corpus.Catalog.RecordDocuments[place.Record] == carrier);
                Place(place.Record, place.Start, test);
            }
        }
    }

    private void Place(int record, long seed, int test)
    {
        (long Start, int Number)[] found = Follow(record, seed);
        var stretch = new Stretch(record, Array.ConvertAll(found, window => (window.Start, _windows[window.Number].Test)), _window, (seed, test));
        ulong[] neighbours =
            _lookup.Hashes(Letters(record, stretch.Start - (Flank / _basesPerLetter), stretch.Start + stretch.Length + (Flank / _basesPerLetter)).Letters);
        TraitLocus locus = BetterLocusAt(neighbours) ?? new TraitLocus(_loci.Count + 1, stretch);
        if (locus.Number > _loci.Count)
        {
            _loci.Add(locus);
        }
        else if (_findings.EffectOf(test).Beta * _findings.EffectOf(locus.Test).Beta < 0)
        {
            locus.Opposite ??= stretch;
        }

        if (_neighbourhoods.Count + neighbours.Length > _neighbourhoods.Capacity)
        {
            _findings.Run.Reserve(BytesPerNeighbour * ((long)_neighbourhoods.Count + neighbours.Length));
        }

        Array.ForEach(neighbours, hash => _neighbourhoods.TryAdd(hash, locus));
        foreach ((_, int number) in found.Where(window => !_isPlaced[window.Number]))
        {
            _isPlaced[number] = true;
            locus.Positions.Add(_windows[number].Position);
        }
    }

    /// <summary>A short record cannot share many windows, so half of its own are enough.</summary>
    private TraitLocus? BetterLocusAt(ulong[] neighbours)
    {
        IEnumerable<int> known = neighbours.Distinct().Select(hash => _neighbourhoods.GetValueOrDefault(hash)?.Number).OfType<int>();
        (int shared, int negated) = known.CountBy(number => number).Select(entry => (entry.Value, -entry.Key)).DefaultIfEmpty().Max();
        return shared >= Math.Min(LeastShared / _basesPerLetter, (neighbours.Length + 1) / 2) ? _loci[-negated - 1] : null;
    }

    /// <summary>
    /// The passing windows of the stretch around a seed. Those that are placed already belong to it but do not lead it on,
    /// or each small allele would walk the whole of a long locus again.
    /// </summary>
    private (long Start, int Number)[] Follow(int record, long seed)
    {
        int gap = (WidestGap / _basesPerLetter) + _window;
        for (long reach = 4 * gap; ; reach *= 4)
        {
            (long offset, byte[] letters) = Letters(record, seed - reach, seed + reach + _window);
            (long Start, int Number)[] found = [.. _lookup.Find(letters).Select(window => (offset + window.Start, window.Number))];
            long[] unplaced = [.. found.Where(window => !_isPlaced[window.Number]).Select(window => window.Start)];
            long first = unplaced.Reverse().Aggregate(seed, (end, start) => start < end && end - start <= gap ? start : end);
            long last = unplaced.Aggregate(seed, (end, start) => start > end && start - end <= gap ? start : end);
            if (first - gap >= seed - reach && last + gap <= seed + reach)
            {
                return Array.FindAll(found, window => window.Start >= first - gap && window.Start <= last + gap);
            }
        }
    }

    /// <summary>As much of a stretch as the record has.</summary>
    private (long Start, byte[] Letters) Letters(int record, long start, long end)
    {
        start = Math.Max(0, start);
        byte[] letters = new byte[Math.Min(end, _corpus.Catalog.RecordLengths[record]) - start];
        RecordText.Copy(_corpus, record, start, letters);
        return (start, letters);
    }
}
