using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Gwas;

/// <summary>P, the inverse of a model's variance V with the fixed effects X projected out, and what it makes of a trait y.</summary>
/// <remarks>V is bordered with X and y. Sweeping the rows of V and X then leaves −P in its place, Py in the last row, and −yᵀPy in the corner.</remarks>
internal sealed class Projection : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly SymmetricMatrix _kinship, _bordered;
    private readonly Sweeper _sweeper;
    private readonly double[][] _fixed;
    private readonly Job _job;
    private readonly int _samples, _last;

    public Projection(SymmetricMatrix kinship, double[][] fixedEffects, Job job)
    {
        (_kinship, _fixed, _job, _samples, _last) = (kinship, fixedEffects, job, kinship.Size, kinship.Size + fixedEffects.Length);
        _bordered = _memory.Add(() => new SymmetricMatrix(_last + 1));
        _sweeper = _memory.Add(() => new Sweeper(_bordered, job));
    }

    /// <summary>Py.</summary>
    public ReadOnlySpan<double> Residuals => _bordered.Row(_last)[.._samples];

    /// <summary>yᵀPy.</summary>
    public double SumOfSquares => -_bordered[_last, _last];

    /// <summary>The trace of P times kinship.</summary>
    public double TraceWithKinship => -_kinship.TraceOfProduct(_bordered);

    /// <summary>The mean of P's diagonal.</summary>
    public double Scale => -Enumerable.Range(0, _samples).Average(sample => _bordered[sample, sample]);

    /// <summary>Takes a variance, which is a multiple of kinship and a diagonal.</summary>
    /// <param name="inherited">The multiple.</param>
    /// <param name="own">Gives each sample's entry of the diagonal.</param>
    /// <param name="trait">y.</param>
    /// <param name="isWhole">If not, only the result and <see cref="SumOfSquares"/> are worked out.</param>
    /// <returns>log |V| + log |XᵀV⁻¹X|, or NaN if V is not positive definite.</returns>
    public double Fit(double inherited, Func<int, double> own, double[] trait, bool isWhole)
    {
        _job.ForEachItem(_last + 1, SymmetricMatrix.Band, row =>
        {
            Span<double> entries = _bordered.Row(row);
            entries.Clear();
            if (row < _samples)
            {
                Vectors.AddScaled(entries, _kinship.Row(row), inherited);
                entries[row] += own(row);
            }
            else
            {
                (row < _last ? _fixed[row - _samples] : trait).CopyTo(entries);
            }
        });
        return _sweeper.Sweep(0, _samples, sign: 1, isWhole) + _sweeper.Sweep(_samples, _last, sign: -1, isWhole);
    }

    /// <summary>vᵀPv.</summary>
    public double QuadraticForm(double[] vector) => -Vectors.Dot(vector, _bordered.Times(vector));

    /// <summary>The prefix sums of Py, and of P in its own place.</summary>
    public (double[] Residuals, SymmetricMatrix Matrix) TakePrefixSums()
    {
        double sum = 0;
        double[] residuals = Array.ConvertAll(Residuals.ToArray(), residual => sum += residual);
        for (int row = 0; row < _samples; row++)
        {
            Vectors.Scale(_bordered.Row(row), -1);
        }

        _bordered.TakePrefixSums();
        return (residuals, _bordered);
    }

    public void Dispose() => _memory.Dispose();
}
