namespace Succinct.Output;

/// <summary>Processes items on several threads, and finishes them on the caller's thread in the order that they were started.</summary>
/// <remarks>The items are a small ring that is used again and again, so memory does not grow when the reader is slow.</remarks>
/// <param name="threads">How many items may be worked on at once.</param>
/// <param name="make">Makes an empty item.</param>
/// <param name="work">Runs on any thread.</param>
/// <param name="finish">Runs on the caller's thread, and leaves the item empty.</param>
internal sealed class OrderedWork<T>(int threads, Func<T> make, Action<T> work, Action<T> finish) : IDisposable
    where T : class, IDisposable
{
    private readonly T?[] _items = new T?[OrderedWork.ItemsFor(threads)];
    private readonly Queue<Task> _tasks = new();
    private readonly TaskScheduler _scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
    private long _started;

    /// <summary>The item to fill.</summary>
    public T Next => _items[_started % _items.Length] ??= make();

    /// <summary>Hands over <see cref="Next"/>.</summary>
    public void Start()
    {
        T item = Next;
        if (threads == 1)
        {
            work(item);
            finish(item);
            return;
        }

        _tasks.Enqueue(Task.Factory.StartNew(() => work(item), CancellationToken.None, TaskCreationOptions.None, _scheduler));
        _started++;
        if (_tasks.Count == _items.Length)
        {
            FinishOldest();
        }
    }

    public void FinishAll()
    {
        while (_tasks.Count > 0)
        {
            FinishOldest();
        }
    }

    /// <summary>Waits for running work and drops unfinished items. The owner may then free the memory that the work was reading.</summary>
    public void Dispose()
    {
        Task.WhenAll(_tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _tasks.Clear();
        Array.ForEach(_items, item => item?.Dispose());
        Array.Clear(_items);
    }

    private void FinishOldest()
    {
        T item = _items[(_started - _tasks.Count) % _items.Length]!;
        _tasks.Dequeue().GetAwaiter().GetResult();
        finish(item);
    }
}

internal static class OrderedWork
{
    /// <summary>Spare items keep the workers busy while the caller fills one and finishes another.</summary>
    public static int ItemsFor(int threads) => threads == 1 ? 1 : threads + 3;
}
