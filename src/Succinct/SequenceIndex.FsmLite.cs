using Succinct.Basics;

namespace Succinct;

public sealed partial class SequenceIndex
{
    /// <summary>
    /// Writes the lines of fsm-lite in lexicographic order: the maximal repeats, each as its larger strand, with every
    /// sample's occurrences. The documents of all databases are the samples.
    /// </summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="options">The thresholds.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of lines.</returns>
    /// <exception cref="UsageException">The thresholds contradict each other.</exception>
    /// <exception cref="InputException">A sample's name does not suit <see cref="OutputFormat.Pyseer"/>.</exception>
    public long WriteFsmLite(
        Stream stream, FsmLiteOptions? options = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new FsmLiteOptions();
        options.Check();
        return Indexed.WriteFsmLite(stream, options, new Job(options.Threads, progress, cancellationToken));
    }
}
