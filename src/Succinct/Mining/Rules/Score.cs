using System.Globalization;

namespace Succinct.Mining.Rules;

/// <summary>A p-value. It is kept as its logarithm, since some 1,400 documents can give one that is too small for a double.</summary>
internal readonly record struct PValue(double Log10)
{
    /// <summary>It is zero under 1e-323.</summary>
    public double Value => Math.Pow(10, Log10);

    public double MinusLog10 => Math.Abs(Log10);

    /// <summary>Six significant digits, however small it is.</summary>
    public override string ToString()
    {
        if (Log10 is > -300 or double.NaN)
        {
            return Score.Format(Value);
        }

        double exponent = Math.Floor(Log10), mantissa = Math.Round(Math.Pow(10, Log10 - exponent), 5);
        (mantissa, exponent) = mantissa < 10 ? (mantissa, exponent) : (1, exponent + 1);
        return string.Create(CultureInfo.InvariantCulture, $"{Score.Format(mantissa)}e{(long)exponent}");
    }
}

/// <summary>A figure that a rule gives each pattern.</summary>
internal abstract record Score(string Name)
{
    public const string Digits = "g6";

    /// <summary>Six significant digits, as C's <c>%g</c> gives them.</summary>
    public static string Format(double number) => double.IsFinite(number) ? number.ToString(Digits, CultureInfo.InvariantCulture)
        : double.IsNaN(number) ? "nan"
        : number > 0 ? "inf" : "-inf";

    public abstract double ValueOf(Match match);

    public abstract string TextOf(Match match);
}

/// <summary>A score that is a plain number, of either sign.</summary>
internal sealed record NumberScore(string Name, Func<Match, double> Of) : Score(Name)
{
    public override double ValueOf(Match match) => Of(match);

    public override string TextOf(Match match) => Format(Of(match));
}

internal sealed record PScore(string Name, Func<Match, PValue> Of) : Score(Name)
{
    public override double ValueOf(Match match) => Of(match).Value;

    public override string TextOf(Match match) => Of(match).ToString();
}
