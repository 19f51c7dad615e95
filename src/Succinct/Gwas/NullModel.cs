using Succinct.Basics;
using Succinct.Mining.Rules;

namespace Succinct.Gwas;

/// <summary>A test's estimate, with its standard error.</summary>
internal readonly record struct Effect(double Beta, double StandardError)
{
    /// <summary>The square of z or t, which ranks the tests.</summary>
    public double Statistic => Beta * Beta / (StandardError * StandardError);
}

/// <summary>A model of the trait with relatedness and covariates alone. It is fitted once, and then judges every test.</summary>
/// <param name="heritability">The share of the variance that follows kinship.</param>
/// <param name="projection">The fit.</param>
internal abstract class NullModel(double heritability, Projection projection)
{
    /// <summary>Less information than this is rounding, which is all that is left of a test that repeats a covariate.</summary>
    private readonly double _leastInformation = 1e-9 * projection.Scale;

    public double Heritability => heritability;

    /// <summary>Fits the study's model, and leaves the projection at the fit.</summary>
    /// <exception cref="InputException">The fit does not converge.</exception>
    public static NullModel Fit(Study study, Algebra.SymmetricMatrix kinship, Projection projection, Job job) =>
        study.Model == GwasModel.Linear ? LinearModel.Fit(study, projection, job) : LogisticModel.Fit(study, kinship, projection, job);

    /// <param name="score">xᵀPy.</param>
    /// <param name="information">xᵀPx.</param>
    public Effect EffectOf(double score, double information) => information <= _leastInformation ? new(0, double.PositiveInfinity)
        : new(score / information, Math.Sqrt(Dispersion(score * score / information) / information));

    /// <summary>The two-sided p of an <see cref="Effect.Statistic"/>.</summary>
    public abstract PValue PValueOf(double statistic);

    /// <summary>The residual variance, once a test has explained some of the sum of squares.</summary>
    protected abstract double Dispersion(double explained);
}
