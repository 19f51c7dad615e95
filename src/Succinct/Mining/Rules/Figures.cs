using System.Globalization;

namespace Succinct.Mining.Rules;

/// <summary>Numbers as options take them and as the summary gives them, in any culture.</summary>
internal static class Figures
{
    public static string Exact(IFormattable number) =>
        number.ToString(null, CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>Three decimals, rounded so that a minimum of this is still met.</summary>
    public static string Down(double number) => Exact(Math.Floor((decimal)number * 1000) / 1000);

    /// <summary>Three decimals, rounded so that a maximum of this is still met.</summary>
    public static string Up(double number) => Exact(Math.Ceiling((decimal)number * 1000) / 1000);

    /// <summary>A number of at most one, given by its logarithm, to three digits.</summary>
    public static string PowerOfTen(double logarithm)
    {
        double exponent = Math.Floor(logarithm), mantissa = Math.Round(Math.Pow(10, logarithm - exponent), 2);
        (mantissa, exponent) = mantissa < 10 ? (mantissa, exponent) : (1, exponent + 1);
        return exponent >= -4 ? Exact(Math.Round(mantissa * Math.Pow(10, exponent), 6)) : $"{Exact(mantissa)}e{Exact((long)exponent)}";
    }

    /// <summary>The end of "3 of 5 in cases". A label such as 1 is quoted, so that it is not mistaken for a count.</summary>
    public static string Of(Database database) => $"of {database.Documents} in {NameOf(database)}";

    public static string NameOf(Database database) => database.Name.Any(char.IsLetter) ? database.Name : $"'{database.Name}'";

    /// <summary>Rounds off the lowest bits, so that scores that are mathematically equal compare as equal.</summary>
    public static double ForRanking(double score) => Math.Round(score, 9);
}
