using System.Globalization;

namespace Succinct.Mining.Criteria;

/// <summary>A number of documents, given as a count (<c>3</c>) or as a share of a database (<c>90%</c>, <c>0.9</c>).</summary>
internal readonly record struct Threshold
{
    private readonly decimal _value;
    private readonly bool _isShare;

    private Threshold(decimal value, bool isShare) => (_value, _isShare) = (value, isShare);

    public static Threshold All => new(1, isShare: true);

    public bool IsZero => _value == 0;

    public static Threshold Count(int documents) => new(documents, isShare: false);

    /// <exception cref="FormatException">The text is neither a count nor a share of at most 100%.</exception>
    public static Threshold Parse(string text)
    {
        bool percent = text.EndsWith('%');
        bool isShare = percent || text.Contains('.', StringComparison.Ordinal);
        if (!ExactNumber.TryParse(percent ? text[..^1] : text, out decimal value))
        {
            throw new FormatException($"'{text}' is not a number of documents. Give a count such as 5, or a share such as 90% or 0.9.");
        }

        value = percent ? value / 100 : value;
        return isShare && value > 1
            ? throw new FormatException($"'{text}' is a share of more than 100%. For a count, give a whole number with no point.")
            : new Threshold(value, isShare);
    }

    /// <summary>The count that this stands for as a minimum: rounded up.</summary>
    public long AtLeast(int documents) => (long)Math.Ceiling(Of(documents));

    /// <summary>The count that this stands for as a maximum: rounded down.</summary>
    public long AtMost(int documents) => (long)Math.Floor(Of(documents));

    public override string ToString() => _isShare
        ? (_value * 100).ToString("0.################", CultureInfo.InvariantCulture) + "%"
        : _value.ToString(CultureInfo.InvariantCulture);

    private decimal Of(int documents) => _isShare ? _value * documents : _value;
}
