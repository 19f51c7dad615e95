using System.Runtime.CompilerServices;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;
using Succinct.Traversal.Phrases;

namespace Succinct.Planning;

/// <summary>Predicts peak resident memory: the runtime, and the largest of the phases. Each structure states its own cost.</summary>
/// <remarks>docs/maintainers/measurements.md compares it with measurements.</remarks>
/// <param name="Kind">The alphabet.</param>
/// <param name="Reading">What reading needs.</param>
/// <param name="Threads">The threads.</param>
internal sealed record MemoryModel(TextKind Kind, ReadingCost Reading, int Threads)
{
    /// <summary>The resident memory of .NET and its compiled code. The native executable has no compiler in it.</summary>
    public static readonly long Runtime = (RuntimeFeature.IsDynamicCodeCompiled ? 47 : 27) * MiB;

    private const long MiB = 1 << 20;

    /// <summary>More compiled code, and what the collector keeps from earlier parts.</summary>
    private const long RuntimeOfParts = 6 * MiB;

    private const long StackBytes = MiB / 8;

    /// <summary>What is remembered of each file that was read.</summary>
    private const long BytesPerFile = 1024;

    /// <summary>The chunks of a reader's queues that are partly filled, or partly drained.</summary>
    private const long ChunkBytesPerReader = MiB;

    /// <summary>Page tables and the rounding to huge pages add up to one part in this many.</summary>
    private const int PagingShare = 100;

    /// <summary>The databases that the traversal tells apart.</summary>
    public int Databases { get; init; } = 2;

    /// <summary>No traversal with that many databases keeps a string in fewer documents.</summary>
    public int FewestDocuments { get; init; } = 1;

    /// <summary>How the index is mined; null where it is saved instead.</summary>
    public MiningOptions? Mining { get; init; }

    public OutputFormat Format { get; init; }

    public bool OutputIsCompressed { get; init; }

    /// <summary>Whether the process mines parts, one after another.</summary>
    public bool InParts { get; init; }

    /// <summary>Whether the caller looks for the places of strings, whatever the format.</summary>
    public bool Locates { get; init; }

    /// <summary>What the caller holds while it mines.</summary>
    public long ExtraBytes { get; init; }

    /// <summary>What the phrases and the parse take while DNA is read, even if the sampled form is chosen afterwards.</summary>
    public long ParsingBytes { get; init; }

    /// <summary>A saved index that is read to be added to.</summary>
    public long SavedBytes { get; init; }

    /// <summary>The threads that read the input before it was planned, where those may be more than the plan's.</summary>
    public int? Readers { get; init; }

    /// <summary>Whether a parsed index hands out documents with its patterns.</summary>
    public bool CarriesDocuments => Mining is { CarriesDocuments: true } or { Distinct: true } || Writer.NeedsDocuments;

    public ResultFormat Writer => ResultFormat.Of(Format);

    /// <summary>
    /// How many bytes of staged sequences a reader may hold under a limit. A larger input could not be indexed under that limit
    /// anyway.
    /// </summary>
    public static long StagingAllowance(long limit) => limit - Runtime;

    /// <summary>The fastest sizing under a limit, or else the smallest.</summary>
    /// <param name="shape">The text.</param>
    /// <param name="sampleRate">A fixed rate, or null to let it vary.</param>
    /// <param name="limit">The limit.</param>
    public Sizing Fit(TextShape shape, int? sampleRate, long limit)
    {
        long text = (shape.Slots * PackedText.BitsFor(Kind.Letters) / 8) + CatalogBytes(shape);
        long reading = ReadingBytes(shape, text) + ParsingBytes;
        return Fit(shape, IndexForms.Layouts(shape, Kind, sampleRate, Threads), text, reading, UseBytes(shape, null), limit);
    }

    /// <summary>The same for the parsed form. A run that mines it holds one half at a time.</summary>
    public Sizing Fit(TextShape shape, ParsedSizes parsed, int? sampleRate, long limit)
    {
        if (Mining is not null && parsed.Halves == ParsedHalves.Both)
        {
            long blocks = Fit(shape, parsed with { Halves = ParsedHalves.Blocks }, sampleRate, limit).Bytes;
            Sizing dictionary = Fit(shape, parsed with { Halves = ParsedHalves.Dictionary }, sampleRate, Math.Max(limit, blocks));
            return dictionary with { Bytes = Math.Max(blocks, dictionary.Bytes) };
        }

        // Either half may be built while the results of the other wait.
        long waiting = Mining is null ? 0 : ResultBytes(shape) + EdgeRuns.BytesFor(Mining.Buffers, shape.Slots * Kind.Strands, shape.Documents, Threads);
        IEnumerable<IndexLayout> layouts = IndexForms.Layouts(parsed, Kind, sampleRate, Threads, isKept: Mining is null)
            .Select(layout => layout with { BuildingBytes = layout.BuildingBytes + waiting });
        return Fit(shape, layouts, ParsedTextBytes(shape, parsed.Parse), AssemblingBytes(shape, parsed.Parse), UseBytes(shape, parsed), limit);
    }

    /// <summary>The peak of reading DNA and keeping it as a parse.</summary>
    public long PeakOfParsing(TextShape shape, ParseShape parse) => WithRuntime(shape, AssemblingBytes(shape, parse));

    /// <summary>The peak of mining an index that exists already.</summary>
    public long PeakWith(long indexBytes, TextShape shape, ParsedSizes? parsed) => WithRuntime(shape, indexBytes + UseBytes(shape, parsed));

    /// <summary>The catalog, each document's database, and the map of segments.</summary>
    private static long CatalogBytes(TextShape shape) => Catalog.BytesFor(shape) + (sizeof(int) * shape.Documents) + SegmentMap.BytesFor(shape.Segments);

    private static long ParsedTextBytes(TextShape shape, ParseShape parse) =>
        CatalogBytes(shape) + SegmentMap.BytesFor(shape.Segments) + parse.TextBytes(shape.Slots);

    /// <summary>The tables of phrases and passages shed their slots before the text is put together from them.</summary>
    private long AssemblingBytes(TextShape shape, ParseShape parse) => Math.Max(
        ReadingBytes(shape, CatalogBytes(shape)) + parse.ReadingBytes, ReadingBytes(shape, ParsedTextBytes(shape, parse)) + parse.AssemblingBytes);

    private Sizing Fit(TextShape shape, IEnumerable<IndexLayout> layouts, long text, long reading, long use, long limit)
    {
        long symbols = shape.Slots * Kind.Strands;
        Sizing smallest = new(symbols, default, long.MaxValue);
        foreach (IndexLayout layout in layouts)
        {
            long indexed = text + Math.Max(layout.BuildingBytes, layout.FinishedBytes + use);
            var sizing = new Sizing(symbols, layout, WithRuntime(shape, Math.Max(reading, indexed)));
            if (sizing.Bytes <= limit)
            {
                return sizing;
            }

            smallest = sizing.Bytes < smallest.Bytes ? sizing : smallest;
        }

        return smallest;
    }

    private long WithRuntime(TextShape shape, long bytes)
    {
        long runtime = Runtime + (InParts ? RuntimeOfParts : 0) + RowBlock.BytesOfThreads(Threads, StackBytes, shape.Slots * Kind.Strands);
        long reading = (Reading.Files * BytesPerFile) + Reading.BookkeepingBytes + Reading.DecoderBytes;
        long tables = (Kind.Alphabet.IsDecoded() ? Normalisation.Bytes : 0) + (Mining?.Genes?.Bytes ?? 0);
        return runtime + reading + tables + bytes + (bytes / PagingShare);
    }

    /// <summary>The queues drain as the text fills, but the catalog is filled before the letters move. Only DNA is queued packed.</summary>
    private long ReadingBytes(TextShape shape, long text)
    {
        long widening = Kind.Alphabet == Alphabet.Dna ? 0 : shape.Slots * (8 - PackedText.BitsFor(Kind.Letters)) / 8;
        long readers = Math.Min(Readers ?? Threads, Reading.Files), chunks = Math.Min(text, (readers + 2) * ChunkBytesPerReader);
        return text + widening + chunks + (Math.Max(0, readers - 1) * Reading.DecoderBytes) + SavedBytes;
    }

    /// <summary>What mining or saving takes beside the index.</summary>
    private long UseBytes(TextShape shape, ParsedSizes? parsed)
    {
        long symbols = shape.Slots * Kind.Strands;
        long deepPaths = BuriedNodes.BytesFor(shape, Kind.Strands, Mining?.MaxLength ?? int.MaxValue, Threads);
        long traversing = SubtreeTraversal.BytesFor(symbols, shape.Documents, Kind.Letters, Databases, Threads) + deepPaths;
        if (Mining is null)
        {
            return IndexFiles.WritingBytes + (parsed is null ? traversing + DocumentFrequencyBuilder.BytesFor(symbols) : 0);
        }

        long writing = Writer.WritingBytes(shape, Threads) + (OutputIsCompressed ? ParallelGzipStream.BytesFor(Threads) : 0);
        if (parsed is not null)
        {
            traversing = ParsedTraversingBytes(shape, parsed, deepPaths);
            writing += EdgeSorter.BytesFor(symbols) + (Locates || Writer.NeedsPlaces ? IndexForms.LocatingBytes(parsed.Parse) : 0);
        }

        return Math.Max(traversing, writing) + ResultBytes(shape) + SymbolBytes(shape);
    }

    /// <summary>What holds and selects the results, from the start of a traversal until they are written.</summary>
    private long ResultBytes(TextShape shape)
    {
        long symbols = shape.Slots * Kind.Strands;
        long selecting = TopPatterns.BytesFor(Math.Min(Mining!.Top ?? 0, symbols), Databases)
            + (Mining.Distinct ? DistinctEdges.BytesFor(shape, Mining.Buffers, Threads) : 0);
        return Spool.BytesFor(Mining.Buffers.SpoolBytes, symbols) + selecting + Writer.HeldBytes(shape) + ExtraBytes;
    }

    /// <summary>The blocks and the dictionary are mined one after the other.</summary>
    private long ParsedTraversingBytes(TextShape shape, ParsedSizes sizes, long deepPaths)
    {
        long miner = BlockMiner.BytesFor(sizes, shape.Documents, Databases, FewestDocuments, Mining!.MaxLength);
        long blocks = IndexForms.VisitingBytes(sizes, Kind.Strands) + (Math.Min(Threads, sizes.Blocks) * miner);
        long dictionary = PhraseDocuments.BytesFor(sizes, CarriesDocuments) + (PhraseFinder.BytesPerPhrase * sizes.Parse.Phrases)
            + DictionaryWalk.BytesFor(sizes.Parse.DictionarySlots, shape.Documents, Threads) + deepPaths;
        return EdgeRuns.BytesFor(Mining.Buffers, shape.Slots * Kind.Strands, shape.Documents, Threads)
            + Math.Max(sizes.Halves.HasFlag(ParsedHalves.Blocks) ? blocks : 0, sizes.Halves.HasFlag(ParsedHalves.Dictionary) ? dictionary : 0);
    }

    /// <summary>Characters and words have a directory of symbols. Places need one of code points too, and the checkpoints of the shifts.</summary>
    private long SymbolBytes(TextShape shape)
    {
        long places = Writer.NeedsWholeIndex ? LetterCounter.DirectoryBytes(shape.Slots) + Shifts.CheckpointBytesFor(shape.Slots) : 0;
        long minimal = Mining?.Patterns == PatternSelection.Minimal ? MinimalSymbolEdges.BytesFor(shape.Slots) : 0;
        return Kind.Alphabet.IsDecoded() ? LetterCounter.DirectoryBytes(shape.Slots) + places + minimal : 0;
    }
}
