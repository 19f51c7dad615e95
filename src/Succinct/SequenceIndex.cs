using Succinct.Basics;
using Succinct.Output;
using Succinct.Running;
using Succinct.Text;

namespace Succinct;

/// <summary>A compressed index of databases of sequences, to mine and to search.</summary>
/// <remarks>
/// Any number of threads may use one at once. After <see cref="Dispose"/>, calls that need the index, and those on the
/// patterns that it gave, throw <see cref="ObjectDisposedException"/>.
/// </remarks>
public sealed partial class SequenceIndex : IDisposable
{
    internal SequenceIndex(IndexedCorpus indexed) => Indexed = indexed;

    /// <inheritdoc cref="SequenceSet.Alphabet"/>
    public Alphabet Alphabet => Corpus.Alphabet;

    /// <inheritdoc cref="SequenceSet.Strand"/>
    public Strand Strand => Corpus.Strand;

    /// <inheritdoc cref="SequenceSet.Symbols"/>
    public long Symbols
    {
        get
        {
            // Characters and words are counted in the text, which must still be there.
            using IDisposable? hold = Alphabet.IsDecoded() ? Lifetime.Enter() : null;
            return Corpus.Symbols;
        }
    }

    /// <inheritdoc cref="SequenceSet.Databases"/>
    public IReadOnlyList<Database> Databases => Corpus.Databases;

    /// <inheritdoc cref="SequenceSet.Report"/>
    public ReadReport Report => Corpus.Report;

    /// <summary>The form that was built, which is never <see cref="IndexForm.Auto"/>.</summary>
    public IndexForm Form => Indexed.Form;

    /// <summary>One suffix-array value is kept per this many text positions.</summary>
    public int SampleRate => Indexed.Index.SampleRate;

    /// <summary>The size of each structure.</summary>
    public IReadOnlyList<IndexComponent> Components => Indexed.Components;

    internal IndexedCorpus Indexed { get; }

    internal Corpus Corpus => Indexed.Corpus;

    private Lifetime Lifetime => Indexed.Lifetime;

    /// <summary>Indexes sequences. The index shares them, and they may be disposed before it.</summary>
    /// <param name="sequences">The databases.</param>
    /// <param name="options">Time against space.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public static SequenceIndex Build(
        SequenceSet sequences, IndexOptions? options = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sequences);
        options ??= new IndexOptions();
        return new SequenceIndex(IndexedCorpus.Build(sequences.Corpus, sequences.Lifetime, options, isPlanned: false, new Job(options.Threads, progress, cancellationToken)));
    }

    /// <summary>Asks for the patterns that a criterion passes. The work starts when the result is enumerated or written.</summary>
    /// <param name="criterion">What passes.</param>
    /// <param name="options">What is kept of that.</param>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UsageException">The criterion does not suit the databases.</exception>
    public MiningResult Mine(
        Criterion criterion, MiningOptions? options = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(criterion);
        options ??= new MiningOptions();
        return new MiningResult(Indexed.Mine(criterion, options, new Job(options.Threads, progress, cancellationToken)), Lifetime);
    }

    /// <summary>Sentences on names that a format can carry, but that its usual readers would drop or misread.</summary>
    /// <param name="format">The format that results will be written in.</param>
    public IReadOnlyList<string> WarningsFor(OutputFormat format)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        return ResultFormat.Of(format).WarningsOfNames(Corpus);
    }

    /// <summary>Frees the index, once the calls that are under way have ended.</summary>
    public void Dispose() => Lifetime.End();
}
