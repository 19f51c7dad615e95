using System.Runtime.InteropServices;
using Succinct.Text;

namespace Succinct.Markers;

/// <summary>Joins the places of windows, which come in the order of the input, into regions.</summary>
internal sealed class RegionJoiner(Corpus corpus, WindowClasses classes, int window, int minSpecific)
{
    private readonly Dictionary<int, (int Count, long FirstPosition)> _placesOfClass = [];
    private int _record = -1;
    private long _firstStart;
    private long _lastStart;
    private long _runStart;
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
            (_record, _firstStart, _runStart, _specific) = (record, start, start, 0);
        }
        else if (start != _lastStart + 1)
        {
            EndRun();
            _runStart = start;
        }

        _lastStart = start;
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
            int length = checked((int)(_lastStart + window - _firstStart));
            Regions.Add(new Region(_record, _firstStart, length, (int)_specific, [commonest.Key.Positive, commonest.Key.Negative], typical).AsGiven(corpus));
        }
        else
        {
            Dropped += new DroppedRegions(1, (int)_specific);
        }

        _record = -1;
        _placesOfClass.Clear();
    }

    /// <summary>Counts the letters that only a run of consecutive windows lie over. Fewer windows lie over the letters near a record's ends.</summary>
    private void EndRun()
    {
        long length = corpus.Text.Symbols?.From(corpus.Text.Segments.StartOf(GivenText.SegmentOf(corpus, _record)!.Value)) ?? corpus.Catalog.RecordLengths[_record];
        long first = _runStart == 0 ? 0 : _runStart + window - 1, last = _lastStart + window == length ? length - 1 : _lastStart;
        _specific += Math.Max(0, last - first + 1);
    }
}
