using System.Diagnostics;
using System.Globalization;

namespace Succinct.Cli.Tuning;

/// <summary>The time and memory that indexing and mining an excerpt took at one rate.</summary>
internal sealed record Trial(int Rate, double IndexSeconds, double MineSeconds, long PeakBytes, long IndexBytes)
{
    public double Seconds => IndexSeconds + MineSeconds;

    /// <summary>Runs a trial in this process. The process must be fresh, because its peak memory is taken as the trial's.</summary>
    public static Trial Measure(SequenceSet excerpt, int rate, int threads, CancellationToken cancellation)
    {
        var all = new FrequencyRange(Threshold.All, Threshold.All);
        var none = new FrequencyRange(Threshold.Count(0), Threshold.Count(0));
        var criterion = Criterion.Frequent(excerpt.Databases.Select((_, database) => database == 0 ? all : none));

        var clock = Stopwatch.StartNew();
        using var index = SequenceIndex.Build(excerpt, new IndexOptions { SampleRate = rate, Threads = threads }, cancellationToken: cancellation);
        double indexSeconds = clock.Elapsed.TotalSeconds;
        index.Mine(criterion, new MiningOptions { Threads = threads }, cancellationToken: cancellation).WriteTo(Stream.Null);
        double mineSeconds = clock.Elapsed.TotalSeconds - indexSeconds;

        // If the system records no peak, the best substitute is the current size while the index is still in memory.
        using var process = Process.GetCurrentProcess();
        return new Trial(rate, indexSeconds, mineSeconds, Math.Max(process.PeakWorkingSet64, process.WorkingSet64), index.Components.Sum(part => part.Bytes));
    }

    /// <summary>Reads what <see cref="ToLine"/> gave; null for anything else.</summary>
    public static Trial? FromLine(string line) =>
        line.Trim().Split(' ') is [nameof(Trial), string rate, string indexing, string mining, string peak, string size]
        ? new Trial((int)Number(rate), Number(indexing), Number(mining), (long)Number(peak), (long)Number(size))
        : null;

    public string ToLine() => FormattableString.Invariant($"{nameof(Trial)} {Rate} {IndexSeconds} {MineSeconds} {PeakBytes} {IndexBytes}\n");

    /// <summary>Whether this is no slower and no larger at its peak than another, and better in one of the two.</summary>
    public bool Beats(Trial other) => Seconds <= other.Seconds && PeakBytes <= other.PeakBytes && (Seconds < other.Seconds || PeakBytes < other.PeakBytes);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
