using System.Diagnostics;
using System.Globalization;
using Succinct.Cli.Hosting;

namespace Succinct.Cli.Tuning;

/// <summary>The two sizes that the parsed form's time depends on. Both are zero for the sampled form.</summary>
internal readonly record struct ParseSize(long DictionarySymbols, long Entries)
{
    public static ParseSize Of(RunEstimate estimate) => new(estimate.DictionarySymbols, estimate.ParseEntries);
}

/// <summary>The time and memory that indexing and mining an excerpt took with one setting.</summary>
internal sealed record Trial(Setting Setting, double IndexSeconds, double MineSeconds, long PeakBytes, long IndexBytes)
{
    public double Seconds => IndexSeconds + MineSeconds;

    /// <summary>The excerpt's own parse.</summary>
    public ParseSize Parse { get; init; }

    /// <summary>The part of <see cref="IndexSeconds"/> that went into cutting phrases.</summary>
    public double ParsingSeconds { get; init; }

    /// <summary>The part of <see cref="IndexSeconds"/> that went into indexing the dictionary.</summary>
    public double DictionarySeconds { get; init; }

    /// <summary>Runs a trial in this process. The process must be fresh, because its peak memory is taken as the trial's.</summary>
    public static Trial Measure(SequenceSet excerpt, Setting setting, int threads, CancellationToken cancellation)
    {
        var all = new FrequencyRange(Threshold.All, Threshold.All);
        var none = new FrequencyRange(Threshold.Count(0), Threshold.Count(0));
        var criterion = Criterion.Frequent(excerpt.Databases.Select((_, database) => database == 0 ? all : none));
        (int rate, int? phraseLength, int? triggerLength) = setting;
        var options = new IndexOptions { SampleRate = rate, Form = setting.Form, PhraseLength = phraseLength, TriggerLength = triggerLength, Threads = threads };

        var clock = new PhaseClock();
        using var index = SequenceIndex.Build(excerpt, options, clock, cancellation);
        double indexSeconds = clock.EndPhase();
        index.Mine(criterion, new MiningOptions { Threads = threads }, cancellationToken: cancellation).WriteTo(Stream.Null);
        double mineSeconds = clock.EndPhase() - indexSeconds;

        var trial = new Trial(setting, indexSeconds, mineSeconds, PeakMemory.Bytes, index.Components.Sum(part => part.Bytes));
        var parsing = new ResourceOptions { Form = IndexForm.Parsed, PhraseLength = phraseLength, TriggerLength = triggerLength, Threads = threads };
        return setting.Form == IndexForm.Sampled ? trial : trial with
        {
            Parse = ParseSize.Of(excerpt.Estimate(parsing, cancellation)),
            ParsingSeconds = clock.SecondsIn(Phase.Reading),
            DictionarySeconds = clock.SecondsIn(Phase.BuildingBwt) + clock.SecondsIn(Phase.BuildingLcp),
        };
    }

    /// <summary>Reads what <see cref="ToLine"/> gave; null for anything else.</summary>
    public static Trial? FromLine(string line, Setting setting) =>
        line.Trim().Split(' ') is [nameof(Trial), var indexing, var mining, var peak, var size, var symbols, var entries, var parsing, var dictionary]
        ? new Trial(setting, Number(indexing), Number(mining), (long)Number(peak), (long)Number(size))
        {
            Parse = new ParseSize((long)Number(symbols), (long)Number(entries)),
            ParsingSeconds = Number(parsing),
            DictionarySeconds = Number(dictionary),
        }
        : null;

    public string ToLine() => FormattableString.Invariant(
        $"{nameof(Trial)} {IndexSeconds} {MineSeconds} {PeakBytes} {IndexBytes} {Parse.DictionarySymbols} {Parse.Entries} {ParsingSeconds} {DictionarySeconds}\n");

    /// <summary>Whether this is no slower and no larger at its peak than another, and better in one of the two.</summary>
    public bool Beats(Trial other) => Seconds <= other.Seconds && PeakBytes <= other.PeakBytes && (Seconds < other.Seconds || PeakBytes < other.PeakBytes);

    /// <summary>Scales each stage by the size that it depends on. A cohort's dictionary grows far more slowly than its text.</summary>
    /// <param name="symbolScale">The whole input's symbols for each of the excerpt's.</param>
    /// <param name="whole">The whole input's parse.</param>
    public double SecondsForWholeInput(double symbolScale, ParseSize whole)
    {
        if (Setting.Form == IndexForm.Sampled)
        {
            return Seconds * symbolScale;
        }

        double dictionaryScale = (double)whole.DictionarySymbols / Math.Max(1, Parse.DictionarySymbols);
        double rowScale = (double)(whole.DictionarySymbols + whole.Entries) / Math.Max(1, Parse.DictionarySymbols + Parse.Entries);
        return (ParsingSeconds * symbolScale) + (DictionarySeconds * dictionaryScale) + ((Seconds - ParsingSeconds - DictionarySeconds) * rowScale);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Adds up the time of each phase, in whatever order they come. Cutting phrases precedes all reports, and counts as reading.</summary>
    private sealed class PhaseClock : IProgress<PhaseProgress>
    {
        private readonly Stopwatch _clock = Stopwatch.StartNew();
        private readonly Lock _gate = new();
        private readonly Dictionary<Phase, double> _seconds = [];
        private Phase? _current = Phase.Reading;
        private double _since;

        public double SecondsIn(Phase phase) => _seconds.GetValueOrDefault(phase);

        /// <returns>The seconds since the start.</returns>
        public double EndPhase() => SwitchTo(null);

        public void Report(PhaseProgress value) => SwitchTo(value.Phase);

        private double SwitchTo(Phase? next)
        {
            lock (_gate)
            {
                double now = _clock.Elapsed.TotalSeconds;
                if (_current is Phase phase)
                {
                    _seconds[phase] = SecondsIn(phase) + now - _since;
                }

                (_current, _since) = (next, now);
                return now;
            }
        }
    }
}
