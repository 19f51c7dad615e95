using MathNet.Numerics;

namespace Succinct.Mining.Rules;

/// <summary>The upper tail of the χ² distribution, as a logarithm: some 1,400 documents can give a p under 1e-308.</summary>
internal static class ChiSquareTail
{
    public static double Log10(double chiSquare, int freedom)
    {
        double shape = freedom / 2.0, x = chiSquare / 2;
        double tail = x <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(shape, x);
        if (tail > 1e-280)
        {
            return Math.Log10(tail);
        }

        // Here x is much larger than the shape parameter, so the asymptotic series of the incomplete gamma function converges
        // quickly.
        double series = 1;
        for (double term = 1, factor = shape - 1; Math.Abs(term) > 1e-17; factor--)
        {
            series += term *= factor / x;
        }

        return (((shape - 1) * Math.Log(x)) - x - SpecialFunctions.GammaLn(shape) + Math.Log(series)) / Math.Log(10);
    }

    /// <summary>Genomic control's λ: the χ² of the median p, over the median of χ². It is near 1 where most tests are null and calibrated.</summary>
    public static double Inflation(PValue median, int freedom) => Critical(median.Log10, freedom) / Critical(Math.Log10(0.5), freedom);

    /// <summary>The least χ² whose tail has a logarithm of at most <paramref name="log10P"/>.</summary>
    public static double Critical(double log10P, int freedom)
    {
        double low = 0, high = 2000 + (4.0 * freedom) - (10 * log10P);
        for (int step = 0; step < 100 && log10P < 0; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Log10(middle, freedom) <= log10P ? (low, middle) : (middle, high);
        }

        return log10P < 0 ? high : 0;
    }
}
