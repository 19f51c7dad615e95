using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Succinct.Basics;

namespace Succinct;

/// <summary>A number of documents, as a count or as a share of a database. Minimums round up and maximums down, exactly.</summary>
public readonly record struct Threshold : IParsable<Threshold>
{
    private readonly decimal _value;
    private readonly bool _isShare;

    private Threshold(decimal value, bool isShare) => (_value, _isShare) = (value, isShare);

    /// <summary>Every document.</summary>
    public static Threshold All => new(1, isShare: true);

    internal bool IsZero => _value == 0;

    /// <summary>A number of documents.</summary>
    /// <param name="documents">Zero or more.</param>
    public static Threshold Count(int documents)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(documents);
        return new(documents, isShare: false);
    }

    /// <summary>A share of a database's documents.</summary>
    /// <param name="share">From 0 to 1.</param>
    public static Threshold Share(decimal share)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(share);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(share, 1);
        return new(share, isShare: true);
    }

    /// <summary>Reads a count (<c>3</c>) or a share (<c>90%</c>, <c>0.9</c>), so that <c>1</c> is one document and <c>1.0</c> is all.</summary>
    /// <param name="text">The threshold.</param>
    /// <exception cref="FormatException">The text is neither a count nor a share of at most 100%.</exception>
    public static Threshold Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return FindError(text, out Threshold result) is { } error ? throw new FormatException(error) : result;
    }

    /// <summary>Reads what <see cref="Parse"/> reads, without throwing.</summary>
    /// <param name="text">The threshold.</param>
    /// <param name="result">The threshold, or the default value if the text is not one.</param>
    /// <returns>Whether the text is a threshold.</returns>
    public static bool TryParse([NotNullWhen(true)] string? text, out Threshold result)
    {
        result = default;
        return text is not null && FindError(text, out result) is null;
    }

    // The syntax is the same in every culture. Public overloads with a provider would make analyzers ask callers for one.
    static Threshold IParsable<Threshold>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<Threshold>.TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Threshold result) => TryParse(s, out result);

    /// <summary>The count, or the share as a percentage.</summary>
    public override string ToString() => _isShare
        ? (_value * 100).ToString("0.################", CultureInfo.InvariantCulture) + "%"
        : _value.ToString(CultureInfo.InvariantCulture);

    internal long AtLeast(int documents) => (long)Math.Ceiling(Of(documents));

    internal long AtMost(int documents) => (long)Math.Floor(Of(documents));

    /// <summary>Parses a threshold, and returns what is wrong with the text, or null if nothing is.</summary>
    private static string? FindError(string text, out Threshold result)
    {
        result = default;
        bool percent = text.EndsWith('%');
        bool isShare = percent || text.Contains('.', StringComparison.Ordinal);
        if (!ExactNumber.TryParse(percent ? text[..^1] : text, out decimal value))
        {
            return $"'{text}' is not a number of documents. Give a count such as 5, or a share such as 90% or 0.9.";
        }

        value = percent ? value / 100 : value;
        if (isShare && value > 1)
        {
            return $"'{text}' is a share of more than 100%. For a count, give a whole number with no point.";
        }

        result = new Threshold(value, isShare);
        return null;
    }

    private decimal Of(int documents) => _isShare ? _value * documents : _value;
}
