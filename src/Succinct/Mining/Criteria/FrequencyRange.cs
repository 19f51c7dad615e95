namespace Succinct.Mining.Criteria;

/// <summary>The least and the most documents of a database that may hold a pattern.</summary>
internal readonly record struct FrequencyRange(Threshold Minimum, Threshold Maximum)
{
    /// <summary>Reads <c>MIN:MAX</c>, where either end may be left out.</summary>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static FrequencyRange Parse(string text) => text.Split(':') is [string minimum, string maximum]
        ? new FrequencyRange(minimum == "" ? Threshold.Count(0) : Threshold.Parse(minimum), maximum == "" ? Threshold.All : Threshold.Parse(maximum))
        : throw new FormatException($"'{text}' is not MIN:MAX. Write for example 5:20, 90%: or :2.");

    public override string ToString() => $"{Minimum}:{(Maximum == Threshold.All ? "" : Maximum)}";
}
