namespace Succinct.Cli;

/// <summary>The process's surroundings, which tests replace.</summary>
/// <param name="Output">Gets results.</param>
/// <param name="Error">Gets progress, the summary and errors.</param>
/// <param name="IsInteractive">Whether a person watches <paramref name="Error"/> on a terminal.</param>
/// <param name="Cancellation">Set by Ctrl-C.</param>
internal sealed record Terminal(Stream Output, TextWriter Error, bool IsInteractive = false, CancellationToken Cancellation = default)
{
    /// <summary>Gives the columns of the terminal that <see cref="Output"/> goes to; null for a pipe or a file.</summary>
    public Func<int?> ScreenWidth { get; init; } = () => null;

    /// <summary>What to say once <see cref="Cancellation"/> is set.</summary>
    public Func<string> WhyStopped { get; init; } = () => CommandLine.Stopped;

    /// <summary>Watches a saved index for writers, until the result is disposed.</summary>
    public Func<string, IDisposable?> GuardIndex { get; init; } = _ => null;

    /// <summary>Has the traversal of a form compiled in the background.</summary>
    public Action<IndexForm> WarmUpMining { get; init; } = _ => { };

    public void Warn(string warning) => Error.WriteLine("warning: " + warning);
}
