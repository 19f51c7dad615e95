namespace Succinct.Mining.Rules;

/// <summary>Every frequency lies in its database's range.</summary>
internal sealed class FrequentRule : Rule
{
    private const int MostDescribed = 12;

    private readonly IReadOnlyList<Database> _databases;
    private readonly (long Least, long Most)[] _counts;

    /// <param name="databases">The databases.</param>
    /// <param name="ranges">One range for all, or one for each.</param>
    public FrequentRule(IReadOnlyList<Database> databases, IReadOnlyList<FrequencyRange> ranges)
    {
        Check(ranges, databases.Count);
        _databases = databases;
        _counts = new (long, long)[databases.Count];
        long total = 0;
        int impossible = 0, lastImpossible = 0;
        for (int i = 0; i < databases.Count; i++)
        {
            FrequencyRange range = ranges[ranges.Count == 1 ? 0 : i];
            int documents = databases[i].Documents;
            _counts[i] = (range.Minimum.AtLeast(documents), Math.Min(documents, range.Maximum.AtMost(documents)));
            total += Math.Min(documents, _counts[i].Least);
            if (_counts[i].Least > _counts[i].Most)
            {
                (impossible, lastImpossible) = (impossible + 1, i);
            }
        }

        string conflict = $"it asks for at least {_counts[lastImpossible].Least} and at most {_counts[lastImpossible].Most} "
            + $"of the {databases[lastImpossible].Documents} documents of {databases[lastImpossible].Name}";
        if (impossible == databases.Count || (impossible > 0 && ranges.Count > 1))
        {
            throw new UsageException($"--range {ranges[ranges.Count == 1 ? 0 : lastImpossible]} cannot be met: {conflict}. Lower MIN.");
        }

        MinimumTotal = (int)Math.Max(1, total);
        Advice = impossible > 0 ? $"give a --range for each database, since {conflict}" : "widen --range";
    }

    public override int MinimumTotal { get; }

    public override string Advice { get; }

    public override string Description => string.Join("; ", _counts.Take(MostDescribed).Select(Describe))
        + (_counts.Length > MostDescribed ? $"; and so on for {_counts.Length - MostDescribed} more databases" : "");

    public override IReadOnlyList<FrequencyBounds> Bounds =>
        [.. _counts.Select((counts, i) => new FrequencyBounds((int)Math.Min(counts.Least, _databases[i].Documents), (int)counts.Most))];

    /// <summary>Makes the checks that need no data.</summary>
    /// <param name="ranges">The ranges.</param>
    /// <param name="databases">The number of databases, where it is known.</param>
    public static void Check(IReadOnlyList<FrequencyRange> ranges, int? databases)
    {
        if (ranges.Count != 1 && databases is not null && ranges.Count != databases)
        {
            throw new UsageException($"--range is given {ranges.Count} times for {databases} databases. Give it once for all, or once for each.");
        }

        if (ranges.All(range => range.Minimum.IsZero))
        {
            throw new UsageException("At least one --range needs a MIN above zero, or strings that occur nowhere would pass. Try --range 1:.");
        }
    }

    public override bool Passes(ReadOnlySpan<int> frequencies)
    {
        for (int i = 0; i < _counts.Length; i++)
        {
            if (frequencies[i] < _counts[i].Least || frequencies[i] > _counts[i].Most)
            {
                return false;
            }
        }

        return true;
    }

    public override bool MayPassWithMore(ReadOnlySpan<int> frequencies)
    {
        for (int i = 0; i < _counts.Length; i++)
        {
            if (frequencies[i] > _counts[i].Most)
            {
                return false;
            }
        }

        return true;
    }

    public override double Nearness(ReadOnlySpan<int> frequencies)
    {
        long distance = 0;
        bool anchored = false;
        for (int i = 0; i < _counts.Length; i++)
        {
            distance += Math.Max(0, _counts[i].Least - frequencies[i]) + Math.Max(0, frequencies[i] - _counts[i].Most);
            anchored |= _counts[i].Least > 0 && frequencies[i] > 0;
        }

        return anchored ? -distance : double.NegativeInfinity;
    }

    public override int FewestDocumentsAsNearAs(double nearness) => (int)Math.Max(1, MinimumTotal + nearness);

    public override string OptionsFor(ReadOnlySpan<int> frequencies)
    {
        (long Least, long Most)[] widened = [.. frequencies.ToArray()
            .Zip(_counts, (found, counts) => (Math.Min(counts.Least, found), Math.Max(counts.Most, found)))];
        return widened.Length <= MostDescribed
            ? string.Join(' ', widened.Select(counts => $"--range {counts.Least}:{counts.Most}"))
            : $"--range {widened.Min(counts => counts.Least)}:{widened.Max(counts => counts.Most)}";
    }

    private string Describe((long Least, long Most) counts, int index)
    {
        Database database = _databases[index];
        string amount = counts.Least == counts.Most ? $"{counts.Least}"
            : counts.Most == database.Documents ? $"at least {counts.Least}"
            : counts.Least == 0 ? $"at most {counts.Most}"
            : $"{counts.Least} to {counts.Most}";
        return $"in {amount} {Figures.Of(database)}";
    }
}
