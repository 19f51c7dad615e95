using System.Runtime.InteropServices;
using Succinct.Genes;
using Succinct.Text;

namespace Succinct.Markers;

/// <summary>Joins the places of windows, which come in the order of the input, into regions.</summary>
internal sealed class RegionJoiner(Corpus corpus, WindowClasses classes, int window, int minSpecific)
{
    private readonly Dictionary<int, (int Count, long FirstPosition)> _placesOfClass = [];
    private PlacedWindows _windows = new(window);
    private int _record = -1;
    private long _firstStart;
    private long _lastStart;
    private long _lastPosition;
    private (long Start, long Position) _run;
    private long _specific;

    public List<Region> Regions { get; } = [];

    public DroppedRegions Dropped { get; private set; }

    /// <param name="record">The window's record.</param>
    /// <param name="start">Where it starts in the record, in symbols.</param>
    /// <param name="place">Where it starts in the text, and its class.</param>
    public void Add(int record, long start, PassingWindow place)
    {
        if (record != _record || start - (_lastStart + window) > window)
        {
            EndRegion();
            (_record, _firstStart, _run, _specific, _windows) = (record, start, (start, place.Position), 0, new PlacedWindows(window));
        }
        else if (start != _lastStart + 1)
        {
            EndRun();
            _run = (start, place.Position);
        }

        (_lastStart, _lastPosition) = (start, place.Position);
        _windows.Add(checked((int)(start - _firstStart)));
        ref (int Count, long FirstPosition) places = ref CollectionsMarshal.GetValueRefOrAddDefault(_placesOfClass, place.Class, out bool isKnown);
        places = (places.Count + 1, isKnown ? places.FirstPosition : place.Position);
    }

    public void EndRegion()
    {
        if (_record < 0)
        {
            return;
        }

        EndRun();
        if (_specific >= minSpecific)
        {
            var commonest = _placesOfClass.GroupBy(entry => classes.FrequenciesOf(entry.Key), entry => entry.Value)
                .MaxBy(pair => (pair.Sum(places => places.Count), pair.Key.Positive, -pair.Key.Negative))!;
            long typical = commonest.MaxBy(places => (places.Count, -places.FirstPosition)).FirstPosition;
            int[] frequencies = [commonest.Key.Positive, commonest.Key.Negative];
            Regions.Add(new Region(_record, _firstStart, _windows.Length, (int)_specific, frequencies, typical, _windows).AsGiven(corpus));
        }
        else
        {
            Dropped += new DroppedRegions(1, (int)_specific);
        }

        _record = -1;
        _placesOfClass.Clear();
    }

    /// <summary>Counts the letters that only a run of consecutive windows lie over. No window lies across a break or a record's end.</summary>
    private void EndRun()
    {
        SegmentMap segments = corpus.Text.Segments;
        long first = _run.Position == segments.StartOf(segments.SegmentAt(_run.Position)) ? _run.Start : _run.Start + window - 1;
        long last = corpus.Text.SymbolsFrom(_lastPosition) == window ? _lastStart + window - 1 : _lastStart;
        if (last >= first)
        {
            _specific += last - first + 1;
            _windows.Specific.Add(((int)(first - _firstStart), (int)(last + 1 - _firstStart)));
        }
    }
}
