namespace Succinct.Genes;

/// <summary>The passing windows of a stretch of a record, as runs of neighbours. Offsets count from the stretch's first letter.</summary>
internal sealed class PlacedWindows(int window)
{
    private readonly List<(int First, int Last)> _runs = [];

    public int Window => window;

    /// <summary>The stretches of letters over which every window passes, each with an exclusive end.</summary>
    public List<(int Start, int End)> Specific { get; } = [];

    /// <summary>Where the last window ends.</summary>
    public int Length => _runs[^1].Last + window;

    /// <summary>
    /// For each run, the letters that make the difference: those that lie only under its windows. A run that is too short to have
    /// any, as over a deletion, has those that all its windows share.
    /// </summary>
    public IEnumerable<(int Start, int End)> Differing =>
        _runs.Select(run => (Math.Min(run.Last, run.First + window - 1), Math.Max(run.Last + 1, run.First + window)));

    /// <summary>Adds a window that starts after all those so far.</summary>
    public void Add(int start)
    {
        if (_runs is [.., var run] && run.Last == start - 1)
        {
            _runs[^1] = (run.First, start);
        }
        else
        {
            _runs.Add((start, start));
        }
    }

    /// <summary>Whether a window lies over one of some letters, or over the boundary where there are none.</summary>
    public bool Cover(int start, int end) => _runs.Exists(run => run.First < end && start < run.Last + window);
}
