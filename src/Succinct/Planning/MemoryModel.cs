using System.Numerics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Planning;

/// <summary>Predicts peak resident memory: the runtime, and the largest of the phases. docs/maintainers/measurements.md compares it with measurements.</summary>
/// <param name="Kind">The alphabet.</param>
/// <param name="Reading">What reading needs.</param>
/// <param name="Threads">The threads.</param>
internal sealed record MemoryModel(TextKind Kind, ReadingCost Reading, int Threads)
{
    private const long MiB = 1 << 20;
    private const long Runtime = 47 * MiB;

    /// <summary>More compiled code, and what the collector keeps from earlier parts.</summary>
    private const long RuntimeOfParts = 6 * MiB;
    /// <summary>The databases that the traversal tells apart.</summary>
    public int Databases { get; init; } = 2;

    /// <summary>How the index is mined; null where it is saved instead.</summary>
    public MiningOptions? Mining { get; init; }

    public OutputFormat Format { get; init; }

    public bool OutputIsCompressed { get; init; }

    /// <summary>Whether the process mines parts, one after another.</summary>
    public bool InParts { get; init; }

    /// <summary>What the caller holds while it mines.</summary>
    public long ExtraBytes { get; init; }

    /// <summary>What the phrases and the parse take while DNA is read, even if the sampled form is chosen afterwards, and a saved index that is read.</summary>
    public long ParsingBytes { get; init; }

    /// <summary>The threads that read the input before it was planned, where those may be more than the plan's.</summary>
    public int? Readers { get; init; }

    /// <summary>Whether a parsed index hands out documents with its patterns.</summary>
    public bool CarriesDocuments => Mining is { CarriesDocuments: true } or { Distinct: true } || Writer.NeedsDocuments;

    public ResultFormat Writer => ResultFormat.Of(Format);

    /// <summary>The blocks in flight, zlib's state for each thread, and what malloc keeps between two trims.</summary>
    private long CompressingBytes => OutputIsCompressed ? (8 + Threads) * MiB : 0;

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
        return Fit(shape, IndexForms.Layouts(shape, Kind, sampleRate, Threads), text, ReadingBytes(shape, text) + ParsingBytes, UseBytes(shape, null), limit);
    }

    /// <summary>The same for the parsed form.</summary>
    public Sizing Fit(TextShape shape, ParsedSizes parsed, int? sampleRate, long limit)
    {
        IEnumerable<IndexLayout> layouts = IndexForms.Layouts(parsed, Kind, sampleRate, Threads);
        return Fit(shape, layouts, ParsedTextBytes(shape, parsed.Parse), AssemblingBytes(shape, parsed.Parse), UseBytes(shape, parsed), limit);
    }

    /// <summary>The peak of reading DNA and keeping it as a parse.</summary>
    public long PeakOfParsing(TextShape shape, ParseShape parse) => WithRuntime(shape, AssemblingBytes(shape, parse));

    /// <summary>The peak of mining an index that exists already.</summary>
    public long PeakWith(long indexBytes, TextShape shape, ParsedSizes? parsed) => WithRuntime(shape, indexBytes + UseBytes(shape, parsed));

    /// <summary>The catalog, each document's database, and the map of segments.</summary>
    private static long CatalogBytes(TextShape shape) => Catalog.BytesFor(shape) + (sizeof(int) * shape.Documents) + SegmentMap.BytesFor(shape.Segments);

    private static long ParsedTextBytes(TextShape shape, ParseShape parse) => CatalogBytes(shape) + SegmentMap.BytesFor(shape.Segments) + parse.TextBytes(shape.Slots);

    /// <summary>The parse is packed as its queues drain, so it is not held twice. The phrases are, until the dictionary is whole.</summary>
    private long AssemblingBytes(TextShape shape, ParseShape parse) =>
        ReadingBytes(shape, ParsedTextBytes(shape, parse)) + Math.Max(ParsingBytes, parse.ReadingBytes) - parse.PackedEntryBytes
        + Renumbering.WaveBytes(parse.Entries, Readers ?? Threads);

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
        long stacks = PerThread(shape.Slots * Kind.Strands, MiB / 8);
        return Runtime + (InParts ? RuntimeOfParts : 0) + stacks + (Reading.Files * 1024L) + (Kind.Alphabet.IsDecoded() ? Normalisation.Bytes : 0)
            + (Mining?.Genes?.Bytes ?? 0) + Reading.BookkeepingBytes + Reading.DecoderBytes + bytes + (bytes / 100);
    }

    private long PerThread(long symbols, long bytes) => RowBlock.BytesOfThreads(Threads, bytes, symbols);

    /// <summary>The queues drain as the text fills, but the catalog is filled before the letters move.</summary>
    private long ReadingBytes(TextShape shape, long text)
    {
        long widening = Kind.Alphabet == Alphabet.Dna ? 0 : shape.Slots * (8 - PackedText.BitsFor(Kind.Letters)) / 8;
        long readers = Math.Min(Readers ?? Threads, Reading.Files);
        return text + widening + Math.Min(text, (readers + 2) * MiB) + (Math.Max(0, readers - 1) * Reading.DecoderBytes);
    }

    private long UseBytes(TextShape shape, ParsedSizes? parsed)
    {
        long symbols = shape.Slots * Kind.Strands;
        long paths = Math.Min(Threads, BitOperations.PopCount(shape.Tandems.Units) * Kind.Strands);
        long openNodes = Math.Min(symbols, paths * Math.Min(shape.Tandems.Copies, Mining?.MaxLength ?? int.MaxValue));
        long perDocument = 8 + (Databases > 2 ? 16 : 0) + 16 + ((Kind.Letters + 3) / 4);
        long deepPaths = openNodes * 12 / 8;
        long traversing = PerThread(symbols / 12, 3 * MiB) + (Threads * shape.Documents * perDocument) + deepPaths;
        if (Mining is null)
        {
            // The sampled form is saved with its document frequencies, which need working space, and the parsed form with its uses.
            return parsed is null ? traversing + (symbols * 26 / 80) : IndexForms.LocatingBytes(parsed.Parse) + (2 * MiB);
        }

        long writing = Writer.WritingBytes(shape, Threads) + CompressingBytes;
        long gathered = Writer.HeldBytes(shape) + (Mining.Distinct ? DistinctBytes(shape) : 0);
        if (parsed is not null)
        {
            traversing = ParsedMemory.TraversingBytes(parsed, shape, this, deepPaths);
            writing += ParsedMemory.WritingBytes(parsed, shape, this);
        }

        // The queue of the best doubles as it grows, and its earlier copies stay resident.
        long top = Math.Min(Mining.Top ?? 0, symbols);
        long best = ((long)BitOperations.RoundUpToPowerOf2((ulong)top) * 160) + (top * (56 + (4L * Databases)));
        return Math.Max(traversing, writing) + Math.Min(Mining.Buffers.SpoolBytes + MiB, 64 * symbols) + best + gathered + SymbolBytes(shape) + ExtraBytes;
    }

    /// <summary>The directories of symbols and of code points, the checkpoints of the shifts, and what choosing minimal patterns takes.</summary>
    private long SymbolBytes(TextShape shape) => !Kind.Alphabet.IsDecoded() ? 0
        : LetterCounter.DirectoryBytes(shape.Slots) + (Writer.NeedsWholeIndex ? LetterCounter.DirectoryBytes(shape.Slots) + (shape.Slots / 16) : 0)
            + (Mining?.Patterns == PatternSelection.Minimal ? Math.Min(MinimalSymbolEdges.BatchBytes + (2 * MiB), 128 * shape.Slots) + (shape.Slots / 8) : 0);

    /// <summary>A second spool with its buffers, batches of patterns that wait for the collector, and each thread's reader of occurrences.</summary>
    private long DistinctBytes(TextShape shape) =>
        Math.Min(Mining!.Buffers.SpoolBytes + (22 * MiB) + DistinctEdges.TableBytes, 256 * shape.Slots)
            + PerThread(shape.Slots, 2 * MiB) + ((256 + (16L * Threads)) * shape.Documents);
}
