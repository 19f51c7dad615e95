namespace Succinct;

/// <summary>How many documents of a database may hold a pattern.</summary>
/// <param name="Minimum">The fewest.</param>
/// <param name="Maximum">The most.</param>
public readonly record struct FrequencyRange(Threshold Minimum, Threshold Maximum)
{
    /// <summary>Reads <c>MIN:MAX</c>, where either end may be left out.</summary>
    /// <param name="text">The range.</param>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static FrequencyRange Parse(string text) => text?.Split(':') is [string minimum, string maximum]
        ? new FrequencyRange(minimum == "" ? Threshold.Count(0) : Threshold.Parse(minimum), maximum == "" ? Threshold.All : Threshold.Parse(maximum))
        : throw new FormatException($"'{text}' is not MIN:MAX. Write for example 5:20, 90%: or :2.");

    /// <summary>The range as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Minimum}:{(Maximum == Threshold.All ? "" : Maximum)}";
}
