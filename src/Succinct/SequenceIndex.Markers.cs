using Succinct.Basics;
using Succinct.Running;

namespace Succinct;

public sealed partial class SequenceIndex
{
    /// <summary>Finds the regions that the first of two databases has and the second lacks.</summary>
    /// <param name="options">Which windows pass, and which regions are kept.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="UsageException">The options do not suit the databases.</exception>
    /// <exception cref="MemoryLimitException">More windows pass than the machine can hold.</exception>
    public MarkerResult FindMarkers(MarkerOptions? options = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new MarkerOptions();
        var job = new Job(options.Threads, progress, cancellationToken);
        return new MarkerResult(MarkerRequest.Find(Indexed, options, maxMemory: null, job), Lifetime);
    }
}
