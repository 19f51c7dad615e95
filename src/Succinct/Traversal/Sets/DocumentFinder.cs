using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Finds the documents of one string after another, without those that a table left out. It is not thread-safe.</summary>
/// <remarks>It unpacks them where the traversal carried them with the string, and otherwise reads the string's occurrences.</remarks>
internal class DocumentFinder(IIndex index, int[] databaseOfDocument, CancellationToken cancellation) : IDisposable
{
    private const int StringsAhead = 4;

    private readonly IOccurrenceReader _reader = index.OpenOccurrences();
    private DocumentTally? _tally;
    private DocumentSet? _carried;
    private bool _isUnread;

    public Locus Current { get; private set; }

    protected IIndex Index => index;

    protected CancellationToken Cancellation => cancellation;

    /// <summary>Makes the first of some mined strings the current one.</summary>
    public virtual void MoveTo(params ReadOnlySpan<Locus> upcoming)
    {
        (Current, _isUnread) = (upcoming[0], true);
        if (upcoming[Math.Min(StringsAhead, upcoming.Length - 1)] is { Bases: null } ahead)
        {
            index.Text.Prefetch(ahead.Position);
        }

        _reader.MoveTo(upcoming);
    }

    /// <summary>The documents that hold the string, valid until the next call.</summary>
    /// <param name="total">Their number, where it is known. No occurrence is read after the last of them is found.</param>
    public DocumentSet Documents(int total = int.MaxValue)
    {
        if (Current.Documents is not { } packed)
        {
            return Tally(total).ToSet();
        }

        (_carried ??= new DocumentSet(databaseOfDocument.Length)).Unpack(packed);
        return _carried;
    }

    /// <summary>The documents that hold the string with their occurrences, valid until the next call.</summary>
    /// <param name="enough">Counting stops once this many documents are found. The counts of occurrences are then incomplete.</param>
    public DocumentTally Tally(int enough = int.MaxValue)
    {
        _tally ??= new DocumentTally(databaseOfDocument);
        _tally.Clear();
        if (Current.Documents is { } packed)
        {
            _tally.Unpack(packed);
            return _tally;
        }

        IOccurrenceReader occurrences = Rewind();
        while (_tally.Documents.Length < enough && occurrences.ReadDocuments(out ReadOnlySpan<int> documents))
        {
            cancellation.ThrowIfCancellationRequested();
            _tally.Add(documents);
        }

        _tally.Sort();
        return _tally;
    }

    public void Dispose()
    {
        _reader.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes a string the current one, and leaves the reader alone until it is needed.</summary>
    protected void Name(in Locus locus) => (Current, _isUnread) = (locus, false);

    /// <summary>The reader, at the current string's first occurrence.</summary>
    protected IOccurrenceReader Rewind()
    {
        if (!_isUnread)
        {
            _reader.MoveTo([Current]);
        }

        _isUnread = false;
        return _reader;
    }
}
