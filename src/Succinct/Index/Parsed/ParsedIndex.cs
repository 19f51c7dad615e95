using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The parsed form: the sampled index over a parse's dictionary, and a sample of the blocks of the parse's suffix array.</summary>
/// <remarks>It takes over both halves, but not the text.</remarks>
internal sealed class ParsedIndex(ParsedText text, StoredBlocks blocks, PhraseSearch search) : IPhraseIndex
{
    /// <summary>The sections that only a file of format 2 has.</summary>
    public IReadOnlyList<IndexComponent> OlderSections { get; init; } = [];

    public StoredBlocks Blocks => blocks;

    public PhraseSearch Search => search;

    public ParsedText Parse => text;

    public IText Text => text;

    public int SampleRate => search.Dictionary.SampleRate;

    public bool StartsWithBlocks => true;

    public IReadOnlyList<IndexComponent> Components => [.. ComponentsOf(text, search.Components, blocks.Rows.Bytes), .. OlderSections];

    public static IndexComponent[] ComponentsOf(ParsedText text, IndexComponent[] ofSearch, long blockBytes) =>
        [new("parse", text.Bytes - text.Dictionary.Bytes), new("dictionary", text.Dictionary.Bytes), .. ofSearch, new("blocks", blockBytes)];

    /// <param name="text">The parse, which the index does not own.</param>
    /// <param name="options">The rate and the batches of the dictionary's index.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <param name="linked">The parse's graph, if it exists already. It is taken over, even if this throws.</param>
    public static ParsedIndex Build(ParsedText text, IndexOptions options, Job job, BlockGraph? linked = null)
    {
        var memory = new AllocationGroup();
        StoredBlocks blocks = memory.Add(() => StoredBlocks.Build(text, job, linked));
        blocks.FreeGraph();
        return new ParsedIndex(text, blocks, memory.Add(() => PhraseSearch.Build(text, options, job)));
    }

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit) => blocks.VisitBlocks(job, visit);

    public void VisitDictionary(Job job, Action<ISuffixArray> visit)
    {
        blocks.FreeGraph();
        visit(search.Dictionary);
    }

    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found) => search.Find(patterns, found);

    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest) => search.ExtendLeft(codes, rest);

    public IOccurrenceReader OpenOccurrences() => new PhraseOccurrences(search);

    public int? StoredFrequency(in Locus locus) => null;

    /// <summary>The dictionary's index lies in the same file as the rest.</summary>
    public void Verify(Job job) => search.Dictionary.Verify(job);

    public void Dispose()
    {
        search.Dispose();
        blocks.Dispose();
    }
}
