using Succinct.Mining;
using Succinct.Traversal;

namespace Succinct.Markers;

/// <summary>Mines the windows that pass, sorts them into classes, and keeps them in a spool.</summary>
internal sealed class PassingWindows : IDisposable
{
    private const long BytesPerReservation = 1 << 20;

    private readonly Findings _findings;
    private readonly SpooledStrings _windows;
    private long _classBytes;

    /// <param name="findings">Every string of one length that passes.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken.</param>
    public PassingWindows(Findings findings, Action<long> reserve)
    {
        (_findings, _windows) = (findings, new SpooledStrings(findings.Options.Buffers.SpoolBytes / 8));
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

    public void ForEach(Action<PassingWindow> visit) => _windows.ForEach(
        window => visit(new PassingWindow(window.Spot.PositionIn(_findings.Index.Text), window.Set)), _findings.Job.Cancellation);

    public void Dispose() => _windows.Dispose();

    private NodeSets.Taker OpenTaker(DistinctSets<WindowClass> classes, Action<long> reserve)
    {
        int[] databaseOfDocument = _findings.Corpus.DatabaseOfDocument;
        (SpooledStrings.Writer windows, DocumentSet positives) = (_windows.Open(), new DocumentSet(databaseOfDocument.Length));
        int[] members = new int[databaseOfDocument.Length];
        return (in held) =>
        {
            positives.Clear();
            foreach (int document in members.AsSpan(0, held.Documents.CopyTo(members)))
            {
                if (databaseOfDocument[document] == 0)
                {
                    positives.Add(document);
                }
            }

            byte[] packed = positives.Pack().ToArray();
            var own = new WindowClass(packed, held.Frequencies[0], held.Frequencies[1], Windows: 1);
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
