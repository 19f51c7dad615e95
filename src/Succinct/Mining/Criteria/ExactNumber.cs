using System.Globalization;

namespace Succinct.Mining.Criteria;

/// <summary>Decimal numbers short enough that their products with document counts are exact.</summary>
internal static class ExactNumber
{
    private const int MostDigits = 18;

    public static bool TryParse(string text, out decimal value) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value)
        && text.AsSpan().TrimStart('0').Length <= MostDigits + (text.Contains('.', StringComparison.Ordinal) ? 1 : 0);

    public static (long Numerator, long Denominator) AsFraction(decimal value)
    {
        long denominator = 1;
        for (; !decimal.IsInteger(value); value *= 10)
        {
            denominator = checked(denominator * 10);
        }

        return ((long)value, denominator);
    }
}
