namespace Succinct.Planning;

/// <summary>Gives up threads to fit a limit, before the samples are thinned or the job is split or refused.</summary>
internal static class ThreadChoice
{
    /// <summary>The second thread nearly halves the time for a few megabytes, so it goes only to spare a split or a refusal.</summary>
    private const int KeptWhileThinning = 2;

    /// <summary>The memory that a limit must allow for each file that is read at once, with its decompressor.</summary>
    private const long BytesPerReader = 64 << 20;

    /// <summary>The threads that read. They start before there is a plan, so only the limit can decide.</summary>
    public static int Readers(ResourceOptions resources, long limit) =>
        resources.Threads ?? (int)Math.Min(resources.Cores, Math.Max(KeptWhileThinning, limit / BytesPerReader));

    /// <summary>The plan with the most threads that is as good as that with few; null where none fits.</summary>
    /// <param name="resources">The threads, if they are fixed.</param>
    /// <param name="limit">The memory limit.</param>
    /// <param name="planFor">The best plan for a number of threads, if there is any.</param>
    public static Plan? Fit(ResourceOptions resources, long limit, Func<int, Plan?> planFor)
    {
        Plan? Fitting(int threads) => planFor(threads) is { } plan && plan.PeakBytes <= limit ? plan : null;
        int most = resources.Threads ?? resources.Cores, fewest = resources.Threads ?? Math.Min(most, KeptWhileThinning);
        if (Fitting(fewest) is not { } few)
        {
            return resources.Threads is null && fewest > 1 ? Fitting(1) : null;
        }

        // The first try is with all the threads, which ends the search unless memory is tight.
        Plan best = few;
        for (int threads = most; best.Threads < most; threads = (best.Threads + most + 1) / 2)
        {
            (best, most) = Fitting(threads) is { } plan && IsAsGood(plan, few) ? (plan, most) : (best, threads - 1);
        }

        return best;
    }

    /// <summary>The threads of the smallest plan, whose size a refusal names.</summary>
    public static int Fewest(ResourceOptions resources) => resources.Threads ?? 1;

    private static bool IsAsGood(Plan plan, Plan other) => plan.Parts.Count <= other.Parts.Count
        && (plan.Form != other.Form || plan.Parts.Max(part => part.Layout.SampleRate) <= other.Parts.Max(part => part.Layout.SampleRate));
}
