using Succinct.Basics;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The parsed form for a single question. It builds each half when that is asked for, and first frees the other unless it is in use.</summary>
/// <remarks>
/// The first traversal ends in the dictionary, which is all that locating needs. Any further one starts with the half that exists, so it
/// builds only one again.
/// </remarks>
/// <param name="text">The parse, which it does not own.</param>
/// <param name="options">The rate and the batches of the dictionary's index.</param>
/// <param name="searchJob">Builds the dictionary's index for a search.</param>
/// <param name="linked">The parse's graph, if it exists already. It is taken over.</param>
internal sealed class AlternatingIndex(ParsedText text, IndexOptions options, Job searchJob, BlockGraph? linked) : IPhraseIndex
{
    private readonly Lock _gate = new();
    private readonly Half<StoredBlocks> _blocks = new();
    private readonly Half<PhraseSearch> _search = new();
    private BlockGraph? _linked = linked;
    private IndexComponent[] _searchComponents = [];
    private long _blockBytes;

    public ParsedText Parse => text;

    public IText Text => text;

    public int SampleRate => options.SampleRate ?? ParsedCost.DefaultRate(text.Shape, isKept: true);

    public bool StartsWithBlocks => _search.Value is null;

    /// <summary>The sizes that the halves had when they were built.</summary>
    public IReadOnlyList<IndexComponent> Components => ParsedIndex.ComponentsOf(text, _searchComponents, _blockBytes);

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit)
    {
        using Use<StoredBlocks> blocks = UseBlocks(job);
        blocks.Value.VisitBlocks(job, visit);
    }

    public void VisitDictionary(Job job, Action<ISuffixArray> visit)
    {
        using Use<PhraseSearch> search = UseSearch(job);
        visit(search.Value.Dictionary);
    }

    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        using Use<PhraseSearch> search = UseSearch(searchJob);
        search.Value.Find(patterns, found);
    }

    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest)
    {
        using Use<PhraseSearch> search = UseSearch(searchJob);
        return search.Value.ExtendLeft(codes, rest);
    }

    public IOccurrenceReader OpenOccurrences() => new Occurrences(() => UseSearch(searchJob));

    public int? StoredFrequency(in Locus locus) => null;

    /// <summary>It never lies in a file.</summary>
    public void Verify(Job job)
    {
    }

    public void Dispose()
    {
        _blocks.Value?.Dispose();
        _search.Value?.Dispose();
        _linked?.Dispose();
    }

    private Use<StoredBlocks> UseBlocks(Job job)
    {
        lock (_gate)
        {
            _search.FreeIfUnused();
            _blocks.Value ??= StoredBlocks.Build(text, job, Interlocked.Exchange(ref _linked, null));
            _blockBytes = _blocks.Value.Rows.Bytes;
            return new(_blocks);
        }
    }

    private Use<PhraseSearch> UseSearch(Job job)
    {
        lock (_gate)
        {
            _blocks.FreeIfUnused();
            if (_search.Value is null)
            {
                Interlocked.Exchange(ref _linked, null)?.Dispose();
                _search.Value = PhraseSearch.Build(text, options, job);
                _searchComponents = _search.Value.Components;
            }

            return new(_search);
        }
    }

    /// <summary>Keeps a half from being freed. It is made under the lock, and may end at any time.</summary>
    private readonly struct Use<T> : IDisposable
        where T : class, IDisposable
    {
        private readonly Half<T> _half;

        public Use(Half<T> half) => (_half = half).CountUsers(1);

        public T Value => _half.Value!;

        public void Dispose() => _half.CountUsers(-1);
    }

    private sealed class Half<T>
        where T : class, IDisposable
    {
        private int _users;

        public T? Value { get; set; }

        public void CountUsers(int change) => Interlocked.Add(ref _users, change);

        public void FreeIfUnused()
        {
            if (Volatile.Read(ref _users) == 0)
            {
                Value?.Dispose();
                Value = null;
            }
        }
    }

    /// <summary>Writers open a reader before the traversal, and most never read from it. So it takes the dictionary only when it is first read.</summary>
    private sealed class Occurrences(Func<Use<PhraseSearch>> useSearch) : IOccurrenceReader
    {
        private Use<PhraseSearch>? _search;
        private PhraseOccurrences? _reader;
        private Locus? _unread;

        public void MoveTo(ReadOnlySpan<Locus> upcoming) => _unread = upcoming[0];

        public bool Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents) => Reader().Read(out positions, out documents);

        public bool ReadDocuments(out ReadOnlySpan<int> documents) => Reader().ReadDocuments(out documents);

        public void Dispose()
        {
            _reader?.Dispose();
            _search?.Dispose();
            (_reader, _search) = (null, null);
        }

        private PhraseOccurrences Reader()
        {
            _reader ??= new PhraseOccurrences((_search ??= useSearch()).Value);
            if (_unread is { } locus)
            {
                _reader.MoveTo([locus]);
                _unread = null;
            }

            return _reader;
        }
    }
}
