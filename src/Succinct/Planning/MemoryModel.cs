using System.Numerics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Output;
using Succinct.Text;

namespace Succinct.Planning;

/// <summary>Predicts peak resident memory: the runtime, and the largest of the phases. docs/memory.md compares it with measurements.</summary>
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
        long symbols = shape.Slots * Kind.Strands;
        long text = TextBytes(shape), reading = ReadingBytes(shape, text), use = UseBytes(shape);
        Sizing smallest = new(symbols, default, long.MaxValue);
        foreach (IndexLayout layout in IndexForms.Layouts(shape, Kind, sampleRate, Threads))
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

    /// <summary>The peak of mining an index that exists already.</summary>
    public long PeakWith(long indexBytes, TextShape shape) => WithRuntime(shape, indexBytes + UseBytes(shape));

    private long WithRuntime(TextShape shape, long bytes)
    {
        long stacks = PerThread(shape.Slots * Kind.Strands, MiB / 8);
        return Runtime + (InParts ? RuntimeOfParts : 0) + stacks + (Reading.Files * 1024L)
            + Reading.BookkeepingBytes + Reading.DecoderBytes + bytes + (bytes / 100);
    }

    private long PerThread(long symbols, long bytes) => RowBlock.BytesOfThreads(Threads, bytes, symbols);

    private long TextBytes(TextShape shape) => (shape.Slots * PackedText.BitsFor(Kind.Letters) / 8)
        + shape.NameBytes + (20 * shape.Records) + (8 * shape.Documents) + (40 * shape.Segments);

    /// <summary>The queues drain as the text fills, but the catalog is filled before the letters move.</summary>
    private long ReadingBytes(TextShape shape, long text)
    {
        long widening = Kind.Alphabet == Alphabet.Dna ? 0 : shape.Slots * (8 - PackedText.BitsFor(Kind.Letters)) / 8;
        long readers = Math.Min(Threads, Reading.Files);
        return text + widening + Math.Min(text, (readers + 2) * MiB) + (Math.Max(0, readers - 1) * Reading.DecoderBytes);
    }

    private long UseBytes(TextShape shape)
    {
        long symbols = shape.Slots * Kind.Strands;
        long paths = Math.Min(Threads, BitOperations.PopCount(shape.Tandems.Units) * Kind.Strands);
        long openNodes = Math.Min(symbols, paths * Math.Min(shape.Tandems.Copies, Mining?.MaxLength ?? int.MaxValue));
        long perDocument = 8 + (Databases > 2 ? 12 : 0) + 16 + ((Kind.Letters + 3) / 4);
        long traversing = PerThread(symbols / 12, 3 * MiB) + (Threads * shape.Documents * perDocument) + (openNodes * 12 / 8);
        if (Mining is null)
        {
            // The document frequencies, and their working space.
            return traversing + (symbols * 26 / 80);
        }

        // The queue of the best doubles as it grows, and its earlier copies stay resident.
        long top = Math.Min(Mining.Top ?? 0, symbols);
        long best = ((long)BitOperations.RoundUpToPowerOf2((ulong)top) * 160) + (top * (56 + (4L * Databases)));
        return Math.Max(traversing, LocatingBytes(shape) + CompressingBytes) + Math.Min(Mining.Buffers.SpoolBytes + MiB, 64 * symbols) + best + ExtraBytes;
    }

    /// <summary>The batches of lines of a format with occurrences, or a report's data. BED sorts a very frequent pattern's places in a bit vector.</summary>
    private long LocatingBytes(TextShape shape)
    {
        long batches = !Format.NeedsOccurrences() ? 0 : Format == OutputFormat.Html ? 8 : Threads == 1 ? 1 : Threads + 3;
        long lines = Math.Min(batches * 5 * MiB / 2, (4 * MiB) + (256 * shape.Slots)) + (batches * shape.Documents * 16);
        return lines + (Format == OutputFormat.Bed ? shape.Slots / 4 : 0);
    }
}
