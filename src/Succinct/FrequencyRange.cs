using System.Diagnostics.CodeAnalysis;

namespace Succinct;

/// <summary>How many documents of a database may hold a pattern.</summary>
/// <param name="Minimum">The fewest.</param>
/// <param name="Maximum">The most.</param>
public readonly record struct FrequencyRange(Threshold Minimum, Threshold Maximum) : IParsable<FrequencyRange>
{
    /// <summary>Reads <c>MIN:MAX</c>, where either end may be left out.</summary>
    /// <param name="text">The range.</param>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static FrequencyRange Parse(string text) => text?.Split(':') is [string minimum, string maximum]
        ? new FrequencyRange(minimum == "" ? Threshold.Count(0) : Threshold.Parse(minimum), maximum == "" ? Threshold.All : Threshold.Parse(maximum))
        : throw new FormatException($"'{text}' is not MIN:MAX. Write for example 5:20, 90%: or :2.");

    /// <summary>Reads what <see cref="Parse"/> reads, without throwing.</summary>
    /// <param name="text">The range.</param>
    /// <param name="result">The range, or the default value if the text is not one.</param>
    /// <returns>Whether the text is a range.</returns>
    public static bool TryParse([NotNullWhen(true)] string? text, out FrequencyRange result)
    {
        (Threshold minimum, Threshold maximum) = (Threshold.Count(0), Threshold.All);
        bool isRange = text?.Split(':') is [string first, string second]
            && (first == "" || Threshold.TryParse(first, out minimum))
            && (second == "" || Threshold.TryParse(second, out maximum));
        result = isRange ? new FrequencyRange(minimum, maximum) : default;
        return isRange;
    }

    // The syntax is the same in every culture. Public overloads with a provider would make analyzers ask callers for one.
    static FrequencyRange IParsable<FrequencyRange>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<FrequencyRange>.TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out FrequencyRange result) =>
        TryParse(s, out result);

    /// <summary>The range as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Minimum}:{(Maximum == Threshold.All ? "" : Maximum)}";
}
