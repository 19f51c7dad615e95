namespace Succinct.Cli.Tuning;

/// <summary>The input of an experiment, and the part of it that was run.</summary>
internal sealed record Workload(IReadOnlyList<Database> Databases, long Symbols, SampleReport Excerpt, int Threads)
{
    public bool IsPartial => Excerpt.Symbols < Symbols;

    public double Scale => (double)Symbols / Math.Max(1, Excerpt.Symbols);
}

/// <summary>What the planner says of the whole input under one setting.</summary>
internal sealed record WholeInput(long PeakBytes, ParseSize Parse);

/// <summary>A setting's measurements on the excerpt, with the estimates for the whole input.</summary>
internal sealed record RateRow(Trial Measured, WholeInput Whole, double EstimatedSeconds, bool Unbeaten)
{
    public Setting Setting => Measured.Setting;

    public long EstimatedPeakBytes => Whole.PeakBytes;
}

/// <summary>All trials, with the estimates and the recommendation derived from them.</summary>
internal sealed class Experiment
{
    private readonly long _memoryLimit;

    /// <param name="workload">What was run.</param>
    /// <param name="trials">At least one.</param>
    /// <param name="wholeInputOf">The whole input under a trial's setting.</param>
    /// <param name="memoryLimit">What the recommended setting must fit in.</param>
    public Experiment(Workload workload, IReadOnlyList<Trial> trials, Func<Trial, WholeInput> wholeInputOf, long memoryLimit)
    {
        Workload = workload;
        _memoryLimit = memoryLimit;
        Rows = [.. from trial in trials
                   orderby trial.Setting.Rate, trial.Setting.PhraseLength
                   let whole = wholeInputOf(trial)
                   select new RateRow(trial, whole, trial.SecondsForWholeInput(workload.Scale, whole.Parse), !trials.Any(other => other.Beats(trial)))];
        Recommended = FastestThatFits(Rows);
    }

    public Workload Workload { get; }

    public IReadOnlyList<RateRow> Rows { get; }

    /// <summary>The setting that is fastest on the whole input, of those that fit; null where none does.</summary>
    public RateRow? Recommended { get; }

    /// <summary>The parsed form's fastest row that fits, or else its smallest; null where it has none.</summary>
    public RateRow? BestParsed
    {
        get
        {
            RateRow[] parsed = [.. Rows.Where(row => row.Setting.Form == IndexForm.Parsed)];
            return FastestThatFits(parsed) ?? parsed.MinBy(row => row.EstimatedPeakBytes);
        }
    }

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
                return $"Use {best.Setting.Flags}, the fastest that fits in {Mebibytes(_memoryLimit):N0} MiB: "
                    + $"about {best.EstimatedSeconds:N1} s and {WholeMebibytes(best):N0} MiB for the whole input.";
            }

            RateRow smallest = Rows.MinBy(row => row.EstimatedPeakBytes)!;
            return $"None of these rates fits in {Mebibytes(_memoryLimit):N0} MiB. The smallest, {smallest.Setting.Flags}, "
                + $"needs --max-memory {WholeMebibytes(smallest)}M.";
        }
    }

    public static double Mebibytes(long bytes) => bytes / (double)(1 << 20);

    /// <summary>Rounded up, so that a limit of that size will do.</summary>
    public static long WholeMebibytes(RateRow row) => (long)Math.Ceiling(Mebibytes(row.EstimatedPeakBytes));

    private RateRow? FastestThatFits(IEnumerable<RateRow> rows) =>
        rows.Where(row => row.EstimatedPeakBytes <= _memoryLimit).MinBy(row => (row.EstimatedSeconds, row.Measured.PeakBytes));
}
