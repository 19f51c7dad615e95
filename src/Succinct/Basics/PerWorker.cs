namespace Succinct.Basics;

/// <summary>Gives each of a job's workers its own instance of a type that is not thread-safe, created on first use.</summary>
internal sealed class PerWorker<T>(Job job, Func<int, T> make) : IDisposable
    where T : class, IDisposable
{
    private readonly T?[] _instances = new T?[job.Threads];

    public PerWorker(Job job, Func<T> make)
        : this(job, _ => make())
    {
    }

    public T this[int worker] => _instances[worker] ??= make(worker);

    public void Dispose()
    {
        foreach (T? instance in _instances)
        {
            instance?.Dispose();
        }
    }
}
