namespace Succinct.Cli.Tuning;

/// <summary>The input of an experiment, and the part of it that was run.</summary>
internal sealed record Workload(IReadOnlyList<Database> Databases, long Symbols, SampleReport Excerpt, int Threads)
{
    public bool IsPartial => Excerpt.Symbols < Symbols;

    public double Scale => (double)Symbols / Math.Max(1, Excerpt.Symbols);
}

/// <summary>A rate's measurements on the excerpt, with the estimates for the whole input.</summary>
internal sealed record RateRow(Trial Measured, double EstimatedSeconds, long EstimatedPeakBytes, bool Unbeaten);

/// <summary>The trials of all rates, with the estimates and the recommendation derived from them.</summary>
internal sealed class Experiment
{
    private readonly long _memoryLimit;

    /// <param name="workload">What was run.</param>
    /// <param name="trials">At least one.</param>
    /// <param name="estimatePeak">The whole input's peak at a trial's rate.</param>
    /// <param name="memoryLimit">What the recommended rate must fit in.</param>
    public Experiment(Workload workload, IReadOnlyList<Trial> trials, Func<Trial, long> estimatePeak, long memoryLimit)
    {
        Workload = workload;
        _memoryLimit = memoryLimit;
        Rows = [.. trials.OrderBy(trial => trial.Rate)
            .Select(trial => new RateRow(trial, trial.Seconds * workload.Scale, estimatePeak(trial), !trials.Any(other => other.Beats(trial))))];
        Recommended = Rows.Where(row => row.EstimatedPeakBytes <= memoryLimit).MinBy(row => (row.Measured.Seconds, row.Measured.PeakBytes));
    }

    public Workload Workload { get; }

    public IReadOnlyList<RateRow> Rows { get; }

    /// <summary>The fastest rate at which the whole input fits; null where none does.</summary>
    public RateRow? Recommended { get; }

    /// <summary>Sentences on what was measured.</summary>
    public string[] Method
    {
        get
        {
            (IReadOnlyList<Database> databases, long symbols, SampleReport excerpt, int threads) = Workload;
            int documents = databases.Sum(database => database.Documents);
            string taken = excerpt.WholeDocuments
                ? $"{excerpt.Documents:N0} of {documents:N0} documents, whole and evenly spaced in each database"
                : "the start of every document";
            return
            [
                Workload.IsPartial ? $"Sample: {taken}; {excerpt.Symbols:N0} of {symbols:N0} symbols ({100 / Workload.Scale:0.0}%)."
                    : $"Sample: the whole input, {symbols:N0} symbols.",
                $"Job: index it on {threads} thread{(threads == 1 ? "" : "s")}, and find the closed patterns in all of {databases[0].Name}"
                    + $"{(databases.Count == 1 ? "" : databases.Count == 2 ? " and none of " + databases[1].Name : " and in no other database")}.",
            ];
        }
    }

    public string Advice
    {
        get
        {
            if (Recommended is { } best)
            {
                return $"Use --sample-rate {best.Measured.Rate}, the fastest that fits in {Mebibytes(_memoryLimit):N0} MiB: "
                    + $"about {best.EstimatedSeconds:N1} s and {WholeMebibytes(best):N0} MiB for the whole input.";
            }

            RateRow smallest = Rows.MinBy(row => row.EstimatedPeakBytes)!;
            return $"None of these rates fits in {Mebibytes(_memoryLimit):N0} MiB. The smallest, --sample-rate {smallest.Measured.Rate}, "
                + $"needs --max-memory {WholeMebibytes(smallest)}M.";
        }
    }

    public static double Mebibytes(long bytes) => bytes / (double)(1 << 20);

    /// <summary>Rounded up, so that a limit of that size will do.</summary>
    public static long WholeMebibytes(RateRow row) => (long)Math.Ceiling(Mebibytes(row.EstimatedPeakBytes));
}
