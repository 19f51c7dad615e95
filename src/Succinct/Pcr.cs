using Succinct.Basics;
using Succinct.Running;

namespace Succinct;

/// <summary>Finds the genomes that pairs of primers would amplify.</summary>
/// <remarks>
/// A <i>site</i> matches a primer but for a few substitutions, none of them at its 3′ end, and has no N. A <i>product</i> runs from a site
/// of either primer to a facing site of either that does not overlap it, in one record. Insertions, deletions and thermodynamics play no part.
/// </remarks>
public static class Pcr
{
    /// <summary>Runs assays on sequence files, which are streamed and never held, or on a saved index.</summary>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>, or one saved index.</param>
    /// <param name="assays">At least one.</param>
    /// <param name="options">When a primer binds.</param>
    /// <param name="reading">Overrides for what is otherwise detected from the content.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The sequences are not DNA, or primers match nearly everywhere.</exception>
    public static PcrResult Run(
        IEnumerable<string> databases,
        IEnumerable<Assay> assays,
        PcrOptions? options = null,
        ReadOptions? reading = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(databases);
        ArgumentNullException.ThrowIfNull(assays);
        (options, reading) = (options ?? new(), reading ?? new());
        var job = new Job(options.Threads ?? reading.Threads, progress, cancellationToken);
        return new PcrResult(PcrRun.OfArguments([.. databases], [.. assays], options, reading, job));
    }

    /// <summary>Runs assays on the sequences of an index. The result keeps them alive until it is disposed.</summary>
    /// <param name="index">An index of DNA.</param>
    /// <param name="assays">At least one.</param>
    /// <param name="options">When a primer binds.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="UsageException">The sequences are not DNA, or primers match nearly everywhere.</exception>
    public static PcrResult RunOn(
        SequenceIndex index,
        IEnumerable<Assay> assays,
        PcrOptions? options = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(index);
        ArgumentNullException.ThrowIfNull(assays);
        options ??= new();
        return new PcrResult(PcrRun.OfIndex(index.Indexed, [.. assays], options, new Job(options.Threads, progress, cancellationToken)));
    }
}
