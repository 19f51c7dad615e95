namespace Succinct.Traversal;

/// <summary>Tells a writer how much is coming, between the end of a traversal and its first edge.</summary>
/// <remarks>Matches are lazy and are bound before any writer exists, so the listener follows the execution context.</remarks>
internal sealed class Forecast : IDisposable
{
    private static readonly AsyncLocal<Action<StringTotals>?> Listener = new();

    private readonly Action<StringTotals>? _outer = Listener.Value;

    /// <summary>Listens to the traversals that the caller enumerates, until it is disposed.</summary>
    public Forecast(Action<StringTotals> listener) => Listener.Value = listener;

    /// <summary>Says nothing where a later step chooses among the edges, since their totals could then be far too high.</summary>
    public static void Announce(MiningTask task, StringTotals totals)
    {
        if (task is { Longest: null, Sieve: null, Options: { Top: null, Distinct: false, Patterns: not PatternSelection.Minimal } })
        {
            Listener.Value?.Invoke(totals);
        }
    }

    public void Dispose() => Listener.Value = _outer;
}
