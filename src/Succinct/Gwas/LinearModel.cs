using MathNet.Numerics;
using Succinct.Basics;
using Succinct.Mining.Rules;

namespace Succinct.Gwas;

/// <summary>A linear mixed model with one heritability by REML, and an F test, as in EMMAX and FaST-LMM.</summary>
internal sealed class LinearModel(double heritability, Projection projection, int freedom) : NullModel(heritability, projection)
{
    /// <summary>Heritability is searched for by its log odds, from about 0 to 0.99999. A likelihood may have two peaks, so a grid comes first.</summary>
    private const double Lowest = -16, Highest = 11.512915;

    private const int GridSteps = 16, Halvings = 8;

    private readonly double _sumOfSquares = projection.SumOfSquares;

    public static LinearModel Fit(Study study, Projection projection, Job job)
    {
        double mean = study.Values.Average();
        double[] trait = Array.ConvertAll(study.Values, value => value - mean);
        Action<int> meter = job.Meter(Phase.FittingModel, GridSteps + 1 + (2 * Halvings));
        double FitAt(double logOdds, bool isWhole) =>
            projection.Fit(SpecialFunctions.Logistic(logOdds), _ => SpecialFunctions.Logistic(-logOdds), trait, isWhole);
        double Deviance(double logOdds)
        {
            meter(1);
            bool isAllowed = logOdds is >= Lowest - 1e-9 and <= Highest + 1e-9;
            double deviance = isAllowed ? FitAt(logOdds, isWhole: false) + (study.Freedom * Math.Log(projection.SumOfSquares)) : double.NaN;
            return double.IsNaN(deviance) ? double.PositiveInfinity : deviance;
        }

        double best = Minimum(Deviance);
        FitAt(best, isWhole: true);
        return new LinearModel(SpecialFunctions.Logistic(best), projection, study.Freedom - 1);
    }

    /// <summary>The upper tail of F with one degree of freedom above, as a logarithm, since it may be too small for a double.</summary>
    public static double Log10Tail(double statistic, int freedom)
    {
        (double a, double x) = (freedom / 2.0, freedom / (freedom + statistic));
        double tail = SpecialFunctions.BetaRegularized(a, 0.5, x), series = 1;
        if (tail > 1e-280)
        {
            return Math.Log10(tail);
        }

        // The hypergeometric series of the incomplete beta function shrinks faster than the powers of x.
        for (double term = 1, step = 0; term > 1e-17; step++)
        {
            series += term *= x * (a + 0.5 + step) / (a + 1 + step);
        }

        return ((a * Math.Log(x)) + (0.5 * Math.Log(1 - x)) - Math.Log(a) - SpecialFunctions.BetaLn(a, 0.5) + Math.Log(series)) / Math.Log(10);
    }

    public override PValue PValueOf(double statistic) => new(Log10Tail(statistic, freedom));

    /// <summary>A test that explains everything leaves only rounding, which may be negative.</summary>
    protected override double Dispersion(double explained) => Math.Max(_sumOfSquares - explained, 1e-12 * _sumOfSquares) / freedom;

    /// <summary>Halves the step around the best point of the grid, and ends at the vertex of a parabola through the last three.</summary>
    private static double Minimum(Func<double, double> cost)
    {
        double step = (Highest - Lowest) / GridSteps;
        (double least, double best) = Enumerable.Range(0, GridSteps + 1).Select(i => Lowest + (i * step)).Min(point => (cost(point), point));
        double vertex = best;
        for (int halving = 0; halving < Halvings; halving++)
        {
            step /= 2;
            (double below, double above) = (cost(best - step), cost(best + step));
            double bend = below + above - (2 * least);
            vertex = bend > 0 ? best + (step * (below - above) / (2 * bend)) : double.NaN;
            (least, best) = new[] { (least, best), (below, best - step), (above, best + step) }.Min();
        }

        return Math.Abs(vertex - best) <= step ? Math.Clamp(vertex, Lowest, Highest) : best;
    }
}
