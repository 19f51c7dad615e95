using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The parsed form: the sampled index over a parse's dictionary, and one block in 32 of the parse's suffix array.</summary>
internal sealed class ParsedIndex : IPhraseIndex
{
    private readonly AllocationGroup _memory = new();
    private readonly BlockGraph _graph;
    private readonly NativeBuffer<StoredRow> _stored;
    private readonly SampledIndex _dictionary;
    private readonly Lazy<PhraseUses> _uses;

    /// <param name="text">The parse, which the index does not own.</param>
    /// <param name="options">The rate and the batches of the dictionary's index.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public ParsedIndex(ParsedText text, IndexOptions options, Job job)
    {
        Parse = text;
        _uses = new Lazy<PhraseUses>(() => new PhraseUses(text));

        _graph = _memory.Add(() =>
        {
            job.Report(Phase.SortingParse, 0);
            return new BlockGraph(text, job);
        });
        _stored = _memory.Add(() =>
        {
            ParsedCost.CheckLimits(_graph.StoredRows, _graph.LargestBlock);
            using var sorter = new StoredRowSorter(_graph, job);
            return sorter.Sort();
        });
        _dictionary = _memory.Add(() => SampledIndexBuilder.Build(text.Dictionary.Text, options, job));
    }

    public ParsedText Parse { get; }

    public IText Text => Parse;

    public ISuffixArray Dictionary => _dictionary;

    public int SampleRate => _dictionary.SampleRate;

    /// <summary>Built by the first thread that locates a string.</summary>
    public PhraseUses Uses => _uses.Value;

    public IReadOnlyList<IndexComponent> Components =>
    [
        new("parse", Parse.Bytes - Parse.Dictionary.Bytes),
        new("dictionary", Parse.Dictionary.Bytes),
        .. _dictionary.Components.Skip(1),
        new("blocks", _graph.Bytes + _stored.Bytes),
    ];

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit)
    {
        using var blocks = new BlockStream(_graph, _stored);
        blocks.Run(job, visit);
    }

    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        using var occurrences = new PhraseOccurrences(this);
        for (int i = 0; i < patterns.Length; i++)
        {
            found[i] = occurrences.Find(patterns[i]);
        }
    }

    public IOccurrenceReader OpenOccurrences() => new PhraseOccurrences(this);

    public int? StoredFrequency(in Locus locus) => null;

    public void Verify(Job job)
    {
    }

    public void Dispose()
    {
        if (_uses.IsValueCreated)
        {
            _uses.Value.Dispose();
        }

        _memory.Dispose();
    }
}
