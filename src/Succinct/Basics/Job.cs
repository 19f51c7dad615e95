using System.Runtime.ExceptionServices;

namespace Succinct.Basics;

/// <summary>What every long call needs: how many threads it may use, where progress goes, and when to stop.</summary>
internal sealed class Job(int? threads, IProgress<PhaseProgress>? progress = null, CancellationToken cancellation = default)
{
    /// <summary>Wraps every loop. The benchmarks time the items with it, to simulate more cores.</summary>
    public interface IObserver
    {
        /// <summary>Must call <paramref name="loop"/> once, with a function that calls <paramref name="body"/>.</summary>
        void Run(int count, Action<int, int> body, Action<Action<int, int>> loop);
    }

    public static IObserver? Observer { get; set; }

    public int Threads { get; } = threads is null or >= 1 ? threads ?? Environment.ProcessorCount : throw new ArgumentOutOfRangeException(nameof(threads));

    public CancellationToken Cancellation => cancellation;

    public IProgress<PhaseProgress>? Progress => progress;

    public Job WithThreads(int count) => new(count, progress, cancellation);

    /// <summary>The same job, whose reports say that they are for one of some parts, counted from 0.</summary>
    public Job ForPart(int part, int parts) => new(Threads, Relayed(report => report with { Part = part + 1, Parts = parts }), cancellation);

    /// <summary>The same job, which keeps quiet about one phase.</summary>
    public Job Without(Phase phase) => new(Threads, Relayed(report => report.Phase == phase ? null : report), cancellation);

    /// <summary>Reports how much of a phase is done, from 0 to 1. Any thread may call it.</summary>
    public void Report(Phase phase, double fraction) => progress?.Report(new PhaseProgress(phase, fraction));

    /// <summary>Returns a function that threads call with each amount of work done. It reports the total and checks for cancellation.</summary>
    public Action<int> Meter(Phase phase, long total)
    {
        long done = 0;
        return amount =>
        {
            cancellation.ThrowIfCancellationRequested();
            Report(phase, (double)Interlocked.Add(ref done, amount) / total);
        };
    }

    /// <summary>Runs <c>body(item)</c> for each item below <paramref name="count"/>.</summary>
    public void ForEach(int count, Action<int> body) => ForEach(count, (item, _) => body(item));

    /// <summary>The same for items that are too small to be handed out singly. A worker takes <paramref name="step"/> of them at a time.</summary>
    public void ForEachItem(long count, int step, Action<int> body) => ForEach((int)((count + step - 1) / step), task =>
    {
        for (int item = task * step, end = checked((int)Math.Min(count, (task + 1L) * step)); item < end; item++)
        {
            body(item);
        }
    });

    /// <summary>
    /// Runs <c>body(item, worker)</c> for each item, handed out in order to workers numbered below
    /// <see cref="Threads"/>. After a failure no new item starts, and the earliest item's exception is thrown.
    /// </summary>
    /// <remarks>Workers run in the caller's execution context, so they see its <see cref="AsyncLocal{T}"/> values.</remarks>
    public void ForEach(int count, Action<int, int> body)
    {
        if (Observer is { } observer)
        {
            observer.Run(count, body, observed => Loop(count, observed));
        }
        else
        {
            Loop(count, body);
        }
    }

    private void Loop(int count, Action<int, int> body)
    {
        int next = -1;
        int failedItem = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void Work(int worker)
        {
            int item;
            while (Volatile.Read(ref failure) is null && (item = Interlocked.Increment(ref next)) < count)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item, worker);
                }
                catch (Exception exception)
                {
                    lock (gate)
                    {
                        if (item < failedItem)
                        {
                            (failedItem, failure) = (item, ExceptionDispatchInfo.Capture(exception));
                        }
                    }
                }
            }
        }

        int workers = Math.Min(Threads, count);
        if (workers <= 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, workers, Work);
        }

        failure?.Throw();
    }

    private Relay? Relayed(Func<PhaseProgress, PhaseProgress?> change) => progress is null ? null : new(progress, change);

    private sealed class Relay(IProgress<PhaseProgress> progress, Func<PhaseProgress, PhaseProgress?> change) : IProgress<PhaseProgress>
    {
        public void Report(PhaseProgress value)
        {
            if (change(value) is { } changed)
            {
                progress.Report(changed);
            }
        }
    }
}
