using System.Globalization;

namespace Succinct.Mining.Rules;

/// <summary>Numbers as options take them, in any culture.</summary>
internal static class Figures
{
    public static string Exact(IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>Three decimals, rounded so that a minimum of this is still met.</summary>
    public static string Down(double number) => Exact(Math.Floor((decimal)number * 1000) / 1000);

    /// <summary>Three decimals, rounded so that a maximum of this is still met.</summary>
    public static string Up(double number) => Exact(Math.Ceiling((decimal)number * 1000) / 1000);

    /// <summary>Drops the last bits, so that scores which are equal on paper tie.</summary>
    public static double ForRanking(double score) => Math.Round(score, 9);
}
