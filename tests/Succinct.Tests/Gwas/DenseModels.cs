using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Succinct.Tests.Gwas;

/// <summary>The two mixed models by dense inverses and slow searches. Each gives a function from a set's 0/1 vector to its figures.</summary>
internal static class DenseModels
{
    public static Matrix<double> Projection(Matrix<double> variance, Matrix<double> design)
    {
        Matrix<double> inverse = variance.Inverse();
        return inverse - (inverse * design * (design.Transpose() * inverse * design).Inverse() * design.Transpose() * inverse);
    }

    public static Matrix<double> Kinship(IEnumerable<Vector<double>> sets)
    {
        Matrix<double> centred = CreateMatrix.DenseOfRowVectors(sets.Select(set => set - set.Average())), sum = centred.TransposeThisAndMultiply(centred);
        return sum * sum.RowCount / sum.Trace();
    }

    /// <summary>Generalised least squares with the set as a further column, at the heritability that a ternary search finds.</summary>
    public static Func<Vector<double>, (double Beta, double Error, double P)> Linear(Matrix<double> kinship, Matrix<double> design, Vector<double> trait)
    {
        int freedom = design.RowCount - design.ColumnCount;
        Matrix<double> Variance(double share) => (share * kinship) + ((1 - share) * CreateMatrix.DenseIdentity<double>(trait.Count));
        double Deviance(double share) => Variance(share).Cholesky().DeterminantLn
            + design.TransposeThisAndMultiply(Variance(share).Solve(design)).Cholesky().DeterminantLn
            + (freedom * Math.Log(trait * Projection(Variance(share), design) * trait));
        (double low, double high) = (0, 0.99999);
        while (high - low > 1e-6)
        {
            double third = (high - low) / 3;
            (low, high) = Deviance(low + third) < Deviance(high - third) ? (low, high - third) : (low + third, high);
        }

        Matrix<double> inverse = Variance(low).Inverse();
        return set =>
        {
            Matrix<double> columns = design.InsertColumn(0, set), covariance = (columns.Transpose() * inverse * columns).Inverse();
            Vector<double> betas = covariance * columns.Transpose() * inverse * trait, left = trait - (columns * betas);
            double error = Math.Sqrt(left * inverse * left / (freedom - 1) * covariance[0, 0]);
            return (betas[0], error, 2 * StudentT.CDF(0, 1, freedom - 1, -Math.Abs(betas[0] / error)));
        };
    }

    /// <summary>It reaches the same fixed point as the product does, but scales τ by the ratio of the two sides of its equation.</summary>
    public static Func<Vector<double>, (double Beta, double Error, double P)> Logistic(Matrix<double> kinship, Matrix<double> design, Vector<double> trait)
    {
        (Vector<double> odds, double tau) = (0 * trait, 1);
        while (true)
        {
            Vector<double> means = odds.Map(SpecialFunctions.Logistic), noise = means.Map(mean => 1 / (mean * (1 - mean)));
            Vector<double> working = odds + (trait - means).PointwiseMultiply(noise);
            Matrix<double> p = Projection(CreateMatrix.DenseOfDiagonalVector(noise) + (tau * kinship), design);
            Vector<double> residuals = p * working, next = working - residuals.PointwiseMultiply(noise);
            double nextTau = tau * (residuals * kinship * residuals) / p.PointwiseMultiply(kinship).RowSums().Sum();
            if ((next - odds).AbsoluteMaximum() + Math.Abs(nextTau - tau) < 1e-7)
            {
                return set => (set * residuals / (set * p * set), 1 / Math.Sqrt(set * p * set),
                    2 * Normal.CDF(0, 1, -Math.Abs(set * residuals) / Math.Sqrt(set * p * set)));
            }

            (odds, tau) = (next, nextTau);
        }
    }
}
