using System.Collections.Concurrent;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Input.Reading;
using Succinct.Running;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct;

/// <summary>Databases that have been read and packed, but not indexed.</summary>
/// <remarks>Reading is quick, so thresholds and sizes can be checked on this before the long work starts.</remarks>
public sealed class SequenceSet : IDisposable
{
    private readonly ConcurrentDictionary<Triggers, ParsedSizes> _measuredParses = new();

    internal SequenceSet(Corpus corpus)
    {
        (Corpus, Symbols) = (corpus, corpus.Symbols);
        Lifetime = new Lifetime(corpus.Dispose, typeof(SequenceSet));
    }

    /// <summary>What the letters are.</summary>
    public Alphabet Alphabet => Corpus.Alphabet;

    /// <summary>Whether reverse complements count.</summary>
    public Strand Strand => Corpus.Strand;

    /// <summary>The letters, characters or words, plus one end mark for each unbroken stretch, twice over for both strands.</summary>
    public long Symbols { get; }

    /// <summary>The databases, in the order of every list of frequencies.</summary>
    public IReadOnlyList<Database> Databases => Corpus.Databases;

    /// <summary>What reading did to the input.</summary>
    public ReadReport Report => Corpus.Report;

    internal Corpus Corpus { get; }

    internal Lifetime Lifetime { get; }

    /// <summary>Reads databases as the command line does.</summary>
    /// <param name="databases">Each a FASTA or FASTQ file, a folder, a sample list or <c>-</c>, alone or as <c>NAME=PATH</c>.</param>
    /// <param name="options">Overrides for what is otherwise detected from the content.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The options contradict each other or the data.</exception>
    public static SequenceSet Read(
        IEnumerable<string> databases, ReadOptions? options = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new ReadOptions();
        return new SequenceSet(CorpusReader.Read([.. databases], options, new Job(options.Threads, progress, cancellationToken)));
    }

    /// <summary>Reads each stream as a database, with the same formats, decompression and checks as a file.</summary>
    /// <remarks>
    /// Each stream is read once, from its current position to its end, and is left open. It need not be seekable. Different
    /// streams may be read at the same time, on different threads. Like standard input, a stream may be a sample list, which
    /// names files to open. Set <see cref="ReadOptions.Format"/> to a sequence format if the content must not do that.
    /// </remarks>
    /// <param name="databases">Each database's name and content. The name also serves as the file name, in messages and for its extension.</param>
    /// <param name="options">Overrides for what is otherwise detected from the content.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call. It does not interrupt a read that is waiting for data.</param>
    /// <exception cref="ArgumentException">A name is null or empty, or a stream is null or not readable.</exception>
    /// <exception cref="InputException">A stream fails, or its content is broken or past a limit.</exception>
    /// <exception cref="UsageException">There is no stream, one is given twice, or the options contradict each other or the data.</exception>
    public static SequenceSet ReadStreams(
        IEnumerable<(string Name, Stream Content)> databases,
        ReadOptions? options = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(databases);
        (string Name, Stream Content)[] streams = [.. databases];
        if (Array.Exists(streams, stream => string.IsNullOrEmpty(stream.Name) || stream.Content is not { CanRead: true }))
        {
            throw new ArgumentException("Every database needs a name and a readable stream.", nameof(databases));
        }

        options ??= new ReadOptions();
        return new SequenceSet(CorpusReader.ReadStreams(streams, options, new Job(options.Threads, progress, cancellationToken)));
    }

    /// <summary>Makes each string, in UTF-8, a document that is named by its number in its database.</summary>
    /// <param name="databases">Each database's name and strings.</param>
    /// <param name="alphabet">What the letters are.</param>
    /// <param name="strand">Applies only to DNA.</param>
    /// <exception cref="InputException">A string holds what the alphabet does not allow.</exception>
    /// <exception cref="UsageException">There is no database, or one has no strings.</exception>
    public static SequenceSet FromStrings(IEnumerable<(string Name, IEnumerable<string> Documents)> databases, Alphabet alphabet, Strand strand = Strand.Both)
    {
        (string Name, IReadOnlyList<string> Documents)[] listed = [.. databases.Select(
            database => (database.Name, (IReadOnlyList<string>)[.. database.Documents]))];
        return listed.Length > 0 && Array.TrueForAll(listed, database => database.Documents.Count > 0)
            ? new SequenceSet(CorpusReader.FromStrings(listed, alphabet, strand))
            : throw new UsageException("Give at least one database, and at least one string in each.");
    }

    /// <summary>Reads what <see cref="WriteSample"/> wrote, and nothing after it.</summary>
    /// <param name="stream">The sample. It is left open.</param>
    /// <exception cref="InputException">The stream is cut short, or is no sample from this version of the library.</exception>
    public static SequenceSet ReadSample(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new SequenceSet(ExcerptTransfer.Read(stream));
    }

    /// <summary>Estimates, as a <see cref="RunPlan"/> does, the peak of a process that reads, indexes and mines these sequences.</summary>
    /// <remarks>It counts the threads that are given, or all cores. A <see cref="RunPlan"/> may fit in less by using fewer.</remarks>
    /// <param name="resources">What that process may use.</param>
    /// <returns>The peak in bytes. Where the job cannot fit under the limit, the least limit that would do.</returns>
    public long EstimateMemory(ResourceOptions? resources = null) => Estimate(resources).MemoryBytes;

    /// <summary>Gives <see cref="EstimateMemory"/>'s figure with the form that the run would choose, and that form's sizes.</summary>
    /// <remarks>The first call with a phrase length and a trigger length may parse the sequences. Later ones reuse the sizes.</remarks>
    /// <param name="resources">What the run may use.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="UsageException">The options contradict each other or the data.</exception>
    public RunEstimate Estimate(ResourceOptions? resources = null, CancellationToken cancellationToken = default)
    {
        resources ??= new ResourceOptions();
        using Lifetime.Hold hold = Lifetime.Enter();
        return Preparation.Estimate(Corpus, resources, _measuredParses, new Job(resources.Threads, null, cancellationToken));
    }

    /// <summary>Writes a sample of every database, for a trial run in another process. The same input gives the same sample.</summary>
    /// <remarks>
    /// The sample is evenly spaced whole documents or, where those are too long, the start of every document. It keeps
    /// no names but the databases'. The bytes are for <see cref="ReadSample"/> of the same version, not for storage.
    /// </remarks>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="symbols">About the most symbols to take. A set that has no more is taken whole.</param>
    /// <returns>What was taken.</returns>
    public SampleReport WriteSample(Stream stream, long symbols)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(symbols);
        using Lifetime.Hold hold = Lifetime.Enter();
        long letters = long.CreateSaturating((Int128)symbols * Corpus.Text.Length / Math.Max(1, Symbols));
        return ExcerptTransfer.Write(Corpus, Excerpt.Choose(Corpus, letters), stream);
    }

    /// <summary>Frees the sequences, once no index that was built from them is left.</summary>
    public void Dispose() => Lifetime.End();
}
