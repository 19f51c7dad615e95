using Succinct.Mining;
using Succinct.Traversal;

namespace Succinct.Markers;

/// <summary>Mines the windows that pass, sorts them into classes, and keeps them in a spool.</summary>
internal sealed class PassingWindows : IDisposable
{
    private const long BytesPerReservation = 1 << 20;

    private readonly Findings _findings;
    private readonly SpooledStrings _windows;
    private readonly IStreamedNegatives? _streamed;
    private readonly Lock _gate = new();
    private double _nearness = double.NegativeInfinity;
    private long _classBytes;

    /// <param name="findings">Every string of one length that passes.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken.</param>
    /// <param name="streamed">The negatives, if the index lacks them. The strings are then those that would pass with no negative.</param>
    public PassingWindows(Findings findings, Action<long> reserve, IStreamedNegatives? streamed)
    {
        (_findings, _streamed, _windows) = (findings, streamed, new SpooledStrings(findings.Options.Buffers.SpoolBytes / 8));
        var classes = new DistinctSets<WindowClass>((known, more) => known with { Windows = known.Windows + 1 });
        try
        {
            NodeSets.HandOver(findings, () => OpenTaker(classes, reserve));
        }
        catch
        {
            Dispose();
            throw;
        }

        Classes = new WindowClasses(classes.TakeAll(), findings.Corpus.DatabaseOfDocument.Length);
    }

    public WindowClasses Classes { get; }

    /// <summary>The frequencies of the window that streamed negatives kept least from passing; null if they kept none.</summary>
    public int[]? NearestMiss { get; private set; }

    public void ForEach(Action<PassingWindow> visit) => _windows.ForEach(
        window => visit(new PassingWindow(window.Spot.PositionIn(_findings.Index.Text), window.Set)), _findings.Job.Cancellation);

    public void Dispose() => _windows.Dispose();

    /// <summary>It notes the nearest of those that fail.</summary>
    private bool Passes(ReadOnlySpan<int> frequencies)
    {
        if (_findings.Rule.Passes(frequencies))
        {
            return true;
        }

        double nearness = _findings.Rule.Nearness(frequencies);
        if (nearness > _nearness || (nearness == _nearness && frequencies[0] > NearestMiss?[0]))
        {
            lock (_gate)
            {
                bool isNearer = (nearness, frequencies[0]).CompareTo((_nearness, NearestMiss?[0] ?? 0)) > 0;
                (NearestMiss, _nearness) = isNearer ? (frequencies.ToArray(), nearness) : (NearestMiss, _nearness);
            }
        }

        return false;
    }

    private NodeSets.Taker OpenTaker(DistinctSets<WindowClass> classes, Action<long> reserve)
    {
        int[] databaseOfDocument = _findings.Corpus.DatabaseOfDocument;
        (SpooledStrings.Writer windows, DocumentSet positives) = (_windows.Open(), new DocumentSet(databaseOfDocument.Length));
        int[] members = new int[databaseOfDocument.Length];
        byte[] letters = new byte[_streamed is null ? 0 : _findings.Options.MinLength];
        return (in held) =>
        {
            int negatives = held.Frequencies[1];
            if (_streamed is not null)
            {
                _findings.Index.Text.CopyLetters(held.Spot.PositionIn(_findings.Index.Text), letters);
                negatives = _streamed.FrequencyOf(letters);
                if (!Passes([held.Frequencies[0], negatives]))
                {
                    return;
                }
            }

            positives.Clear();
            foreach (int document in members.AsSpan(0, held.Documents.CopyTo(members)))
            {
                if (databaseOfDocument[document] == 0)
                {
                    positives.Add(document);
                }
            }

            byte[] packed = positives.Pack().ToArray();
            var own = new WindowClass(packed, held.Frequencies[0], negatives, Windows: 1);
            (int number, _, bool isNew) = classes.Add(SetKey.Of(packed, variant: own.Negative), own);
            windows.Add(held.Spot, number);

            // The classes are in memory already. As much again is needed for choosing their owners, which is still to come.
            long bytes = isNew ? DistinctSets<WindowClass>.BytesPerSet + own.Positive : 0;
            if (isNew && Interlocked.Add(ref _classBytes, bytes) is var total && total % BytesPerReservation < bytes)
            {
                reserve(total);
            }
        };
    }
}
