using System.Globalization;
using System.Text.RegularExpressions;

namespace Succinct.Input.Groups;

/// <summary>A number as a laboratory reports it, such as <c>0,5</c>, <c>&lt;=0.06</c>, <c>&gt;32 mg/L</c> or <c>4/76</c>.</summary>
/// <param name="Value">The number. For two drugs in a fixed ratio, it is the first one's.</param>
/// <param name="Relation">How the true value relates to it: <c>&lt;</c>, <c>&lt;=</c>, <c>&gt;</c>, <c>&gt;=</c> or nothing.</param>
internal readonly record struct Measurement(decimal Value, string Relation)
{
    /// <summary>The memory that the expressions and their library take.</summary>
    public const long CodeBytes = 2 << 20;

    private static readonly Regex Form = new(
        @"^'?(?<sign>[<>] ?=?|=[<>=]?|[≤≥⩽⩾])?\s*(?<number>[-+\u2212]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]+)?)(\s*/\s*[0-9]*[.,]?[0-9]+)?\s*((m|mc|[uµμ])g\s*/\s*m?l|mm)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    private static readonly Regex UnclearComma = new("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$");

    /// <returns>Null for other text, and for <c>1,024</c>, whose comma may mark thousands or decimals.</returns>
    public static Measurement? Parse(string cell)
    {
        GroupCollection parts = Form.Match(cell).Groups;
        string number = parts["number"].Value.Replace('\u2212', '-');
        if (UnclearComma.IsMatch(number) || !decimal.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            return null;
        }

        string sign = parts["sign"].Value;
        string side = sign.AsSpan().ContainsAny("<≤⩽") ? "<" : sign.AsSpan().ContainsAny(">≥⩾") ? ">" : "";
        return new Measurement(value, side.Length > 0 && sign.AsSpan().ContainsAnyExcept("<> ") ? side + "=" : side);
    }

    /// <returns>Null where the true value may lie on either side.</returns>
    public bool? Reaches(decimal cutoff) => Relation switch
    {
        "<" => Value <= cutoff ? false : null,
        "<=" => Value < cutoff ? false : null,
        ">" or ">=" => Value >= cutoff ? true : null,
        _ => Value >= cutoff,
    };
}
