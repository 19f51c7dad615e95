using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The parsed form: the sampled index over a parse's dictionary, and a sample of the blocks of the parse's suffix array.</summary>
internal sealed class ParsedIndex : IPhraseIndex
{
    private readonly Lazy<PhraseUses> _uses;

    /// <summary>Takes over its parts but for the text. The first thread that locates a string builds the lists of uses.</summary>
    public ParsedIndex(ParsedText text, StoredBlocks blocks, SampledIndex dictionary, PackedArray? savedPlaces = null)
    {
        (Parse, Blocks, Dictionary) = (text, blocks, dictionary);
        _uses = new Lazy<PhraseUses>(() => new PhraseUses(text, savedPlaces));
    }

    /// <summary>The sections that only a file of format 2 has.</summary>
    public IReadOnlyList<IndexComponent> OlderSections { get; init; } = [];

    public StoredBlocks Blocks { get; }

    public ParsedText Parse { get; }

    public IText Text => Parse;

    public SampledIndex Dictionary { get; }

    ISuffixArray IPhraseIndex.Dictionary => Dictionary;

    public int SampleRate => Dictionary.SampleRate;

    public PhraseUses Uses => _uses.Value;

    public IReadOnlyList<IndexComponent> Components =>
    [
        new("parse", Parse.Bytes - Parse.Dictionary.Bytes),
        new("dictionary", Parse.Dictionary.Bytes),
        .. Dictionary.Components.Skip(1),
        new("blocks", Blocks.Rows.Bytes),
        .. OlderSections,
        .. _uses.IsValueCreated && OlderSections.Count == 0 ? [new("uses of phrases", Uses.Bytes)] : Array.Empty<IndexComponent>(),
    ];

    /// <param name="text">The parse, which the index does not own.</param>
    /// <param name="options">The rate and the batches of the dictionary's index.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <param name="linked">The parse's graph, if it exists already. It is taken over, even if this throws.</param>
    public static ParsedIndex Build(ParsedText text, IndexOptions options, Job job, BlockGraph? linked = null)
    {
        var memory = new AllocationGroup();
        StoredBlocks blocks = memory.Add(() => StoredBlocks.Build(text, job, linked));
        blocks.FreeGraph();
        return new ParsedIndex(text, blocks, memory.Add(() => BuildDictionary(text, options, job)));
    }

    public static SampledIndex BuildDictionary(ParsedText text, IndexOptions options, Job job)
    {
        int rate = options.SampleRate ?? ParsedCost.DefaultRate(text.Shape, isKept: true);
        return SampledIndexBuilder.Build(text.Dictionary.Text, options with { SampleRate = rate, DefersLcp = !text.Dictionary.HasLongPhrases }, job);
    }

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit) => Blocks.VisitBlocks(job, visit);

    public void FreeGraph() => Blocks.FreeGraph();

    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        using var occurrences = new PhraseOccurrences(this);
        for (int i = 0; i < patterns.Length; i++)
        {
            found[i] = occurrences.Find(patterns[i]);
        }
    }

    /// <summary>Only the letters through a string's first trigger must lie within one phrase, so the search starts anew at each trigger.</summary>
    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest)
    {
        Locus rows = Dictionary.ExtendLeft(codes, rest);
        int length = Parse.Dictionary.Triggers.Length;
        bool startsAnew = rows.Occurrences > 0 && codes.Length > length && Parse.Dictionary.Triggers.FirstEnd(codes[..length]) > 0;
        for (int start = length - 1; startsAnew && start >= 0; start--)
        {
            rows = Dictionary.ExtendLeft(codes[start..length], rows);
        }

        return rows;
    }

    public IOccurrenceReader OpenOccurrences() => new PhraseOccurrences(this);

    public int? StoredFrequency(in Locus locus) => null;

    /// <summary>The dictionary's index lies in the same file as the rest.</summary>
    public void Verify(Job job) => Dictionary.Verify(job);

    public void Dispose()
    {
        if (_uses.IsValueCreated)
        {
            _uses.Value.Dispose();
        }

        Dictionary.Dispose();
        Blocks.Dispose();
    }
}
