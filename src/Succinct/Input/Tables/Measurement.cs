using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Succinct.Input.Tables;

/// <summary>A number as a laboratory reports it, such as <c>0,5</c>, <c>&lt;=0.06</c>, <c>&gt;32 mg/L</c> or <c>4/76</c>.</summary>
/// <param name="Value">The number. For two drugs in a fixed ratio, it is the first one's.</param>
/// <param name="Relation">How the true value relates to it: <c>&lt;</c>, <c>&lt;=</c>, <c>&gt;</c>, <c>&gt;=</c> or nothing.</param>
internal readonly record struct Measurement(decimal Value, string Relation)
{
    /// <summary>The memory that the expressions and their library take.</summary>
    public const long CodeBytes = 2 << 20;

    public static readonly SearchValues<char> SignCharacters = SearchValues.Create("<>=≤≥⩽⩾");

    /// <param name="cell">The text.</param>
    /// <param name="decimalMark">The column's, from <see cref="DecimalMarkOf"/>.</param>
    /// <returns>Null for other text, and for a number such as <c>1,024</c> whose mark is not the column's, since it may mark thousands.</returns>
    public static Measurement? Parse(string cell, char decimalMark = '.')
    {
        GroupCollection parts = Patterns.Form.Match(cell).Groups;
        string number = parts["number"].Value.Replace('\u2212', '-');
        if ((!number.Contains(decimalMark) && Patterns.MayMarkThousands.IsMatch(number))
            || !decimal.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            return null;
        }

        string sign = parts["sign"].Value;
        string side = sign.AsSpan().ContainsAny("<≤⩽") ? "<" : sign.AsSpan().ContainsAny(">≥⩾") ? ">" : "";
        return new Measurement(value, side.Length > 0 && sign.AsSpan().ContainsAnyExcept("<> ") ? side + "=" : side);
    }

    /// <summary>A comma if the numbers of a column that leave no doubt use only that, and otherwise a point.</summary>
    public static char DecimalMarkOf(IEnumerable<string> cells)
    {
        string[] clear = [.. cells.Distinct().Select(cell => Patterns.Form.Match(cell).Groups["number"].Value)
            .Where(number => !Patterns.MayMarkThousands.IsMatch(number))];
        return clear.Any(number => number.Contains(',')) && !clear.Any(number => number.Contains('.')) ? ',' : '.';
    }

    /// <summary>Whether a cell is a sign alone, such as <c>&lt;=</c> or <c>==</c>. A spreadsheet may keep an apostrophe before it.</summary>
    public static bool IsSign(string cell) => cell.TrimStart('\'') is { Length: 1 or 2 } sign && sign.All(SignCharacters.Contains);

    /// <summary>Puts a sign before a number that has none.</summary>
    public static string Join(string sign, string cell) =>
        IsSign(sign) && !Labels.IsNotMeasured(cell) && !cell.AsSpan().ContainsAny(SignCharacters) ? sign + cell : cell;

    /// <summary>Whether the true value is above a cutoff; null where it may lie on either side.</summary>
    /// <param name="cutoff">The bound.</param>
    /// <param name="isInclusive">Whether the bound itself counts as above.</param>
    public bool? IsAbove(decimal cutoff, bool isInclusive)
    {
        bool isAbove = Value == cutoff ? Relation == ">" || (Relation != "<" && isInclusive) : Value > cutoff;
        return Relation.StartsWith(isAbove ? '<' : '>') ? null : isAbove;
    }

    /// <summary>Kept apart, so that a table of plain labels never builds them.</summary>
    private static class Patterns
    {
        public static readonly Regex Form = new(
            @"^'?(?<sign>[<>] ?=?|=[<>=]?|[≤≥⩽⩾])?\s*(?<number>[-+\u2212]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]+)?)"
            + @"(\s*/\s*[0-9]*[.,]?[0-9]+)?\s*((m|mc|[uµμ])g\s*/\s*m?l|mm)?$",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

        public static readonly Regex MayMarkThousands = new("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$");
    }
}
