using Succinct.Basics;

namespace Succinct.Index.Sampled;

/// <summary>An index's LCP array, which is built when it is first needed. Any thread may ask for it.</summary>
internal sealed class DeferredLcp(Func<Job, SuccinctLcp> build) : IDisposable
{
    private readonly Lock _gate = new();
    private volatile SuccinctLcp? _built;

    public DeferredLcp(SuccinctLcp built)
        : this(_ => built) => _built = built;

    public bool IsBuilt => _built is not null;

    public long Bytes => _built?.Bytes ?? 0;

    /// <summary>The array. If nobody has called <see cref="Build"/>, the calling thread builds it alone.</summary>
    public SuccinctLcp Value => _built ?? Build(new Job(1));

    public SuccinctLcp Build(Job job)
    {
        lock (_gate)
        {
            return _built ??= build(job);
        }
    }

    public void Dispose() => _built?.Dispose();
}
