namespace Succinct.Basics;

/// <summary>Counts the calls that are using some native memory, so that disposal frees it only after the last has ended.</summary>
/// <param name="release">Frees the memory.</param>
/// <param name="owner">The public type that an <see cref="ObjectDisposedException"/> names.</param>
internal sealed class Lifetime(Action release, Type owner)
{
    private const int NotEnded = 1;
    private const int OneHold = 2;

    // The lowest bit is set until End is called, and the higher bits count the holds.
    private int _holds = NotEnded;

    /// <summary>Frees the memory of an owner that was never disposed. A hold keeps this object reachable, so no call is under way.</summary>
    ~Lifetime() => End();

    /// <exception cref="ObjectDisposedException"><see cref="End"/> has been called.</exception>
    public Hold Enter()
    {
        int holds;
        do
        {
            holds = Volatile.Read(ref _holds);
            ObjectDisposedException.ThrowIf((holds & NotEnded) == 0, owner);
        }
        while (Interlocked.CompareExchange(ref _holds, holds + OneHold, holds) != holds);
        return new Hold(this);
    }

    /// <summary>Holds the memory during each step of a lazy sequence, but not between steps.</summary>
    public IEnumerable<T> Guard<T>(IEnumerable<T> items)
    {
        using IEnumerator<T> item = items.GetEnumerator();
        while (true)
        {
            using (Enter())
            {
                if (!item.MoveNext())
                {
                    yield break;
                }
            }

            yield return item.Current;
        }
    }

    /// <summary>Refuses new holds, and frees the memory now or when the last hold is released.</summary>
    public void End()
    {
        if (Interlocked.And(ref _holds, ~NotEnded) == NotEnded)
        {
            release();
        }
    }

    private void Leave()
    {
        if (Interlocked.Add(ref _holds, -OneHold) == 0)
        {
            release();
        }
    }

    internal readonly struct Hold(Lifetime lifetime) : IDisposable
    {
        public void Dispose() => lifetime.Leave();
    }
}
