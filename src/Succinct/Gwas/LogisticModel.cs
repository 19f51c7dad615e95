using MathNet.Numerics;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Mining.Rules;

namespace Succinct.Gwas;

/// <summary>A logistic mixed model by penalised quasi-likelihood, and a score test, as in GMMAT (Chen and others, 2016).</summary>
/// <remarks>Each step fits a linear model to a working trait, and moves τ, the variance of the inherited log odds, by the average information.</remarks>
internal sealed class LogisticModel(double heritability, Projection projection) : NullModel(heritability, projection)
{
    private const double Tolerance = 1e-7, ShortestStride = 0.1;

    /// <summary>A covariate's label that only one group has sends its log odds to infinity. By here they no longer matter.</summary>
    private const double MostLogOdds = 20;

    /// <summary>The variance of the logistic distribution, against which heritability is measured.</summary>
    private const double OwnVariance = Math.PI * Math.PI / 3;

    /// <exception cref="InputException">The fit does not converge.</exception>
    public static LogisticModel Fit(Study study, SymmetricMatrix kinship, Projection projection, Job job, int mostSteps = 300)
    {
        double[] logOdds = [.. Enumerable.Repeat(SpecialFunctions.Logit(study.Values.Average()), study.Samples)];
        double tau = 1, progress = 0, stride = 1, lastMove = 0;
        for (int step = 0; step < mostSteps; step++)
        {
            double[] means = Array.ConvertAll(logOdds, SpecialFunctions.Logistic), noise = Array.ConvertAll(logOdds, odds => 2 + (2 * Math.Cosh(odds)));
            double[] working = [.. logOdds.Select((odds, i) => odds + ((study.Values[i] - means[i]) * noise[i]))];
            if (double.IsNaN(projection.Fit(tau, sample => noise[sample], working, isWhole: true)))
            {
                break;
            }

            double[] residuals = projection.Residuals.ToArray(), inherited = kinship.Times(residuals);
            double slope = Vectors.Dot(residuals, inherited) - projection.TraceWithKinship, information = projection.QuadraticForm(inherited);
            double move = Math.Max(information > 0 ? slope / information : -tau, -0.75 * tau);
            double[] next = [.. working.Select((value, i) => Math.Clamp(value - (residuals[i] * noise[i]), -MostLogOdds, MostLogOdds))];
            double change = Math.Max(Math.Abs(move) / (1 + tau), next.Select((odds, i) => Math.Abs(SpecialFunctions.Logistic(odds) - means[i])).Max());
            if (change < Tolerance)
            {
                return new LogisticModel(tau / (tau + OwnVariance), projection);
            }

            // Where the trait follows lineages, whole steps overshoot back and forth for ever. Shorter ones reach the same fit.
            stride = Math.Max(ShortestStride, move * lastMove < -0.8 * lastMove * lastMove ? 0.7 * stride : stride);
            (tau, lastMove) = (tau + (stride * move), move);
            logOdds = [.. logOdds.Zip(next, (odds, target) => odds + (stride * (target - odds)))];
            job.Report(Phase.FittingModel, progress = Math.Max(progress, Math.Log(change) / Math.Log(Tolerance)));
        }

        throw new InputException("The logistic model does not converge. That happens where a covariate or kinship parts the groups completely.\n"
            + "Leave out such a --covariate, or give --model linear.");
    }

    public override PValue PValueOf(double statistic) => new(ChiSquareTail.Log10(statistic, freedom: 1));

    protected override double Dispersion(double explained) => 1;
}
