using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Algebra;

/// <summary>The sweep operator of regression, in blocks and on all threads. Its results do not depend on their number.</summary>
/// <remarks>
/// To sweep the rows of A turns [A Bᵀ; B C] into [−A⁻¹ A⁻¹Bᵀ; BA⁻¹ C − BA⁻¹Bᵀ]. Each block of pivots is factored by Cholesky's
/// method as ±LLᵀ. With W = BL⁻ᵀ, the rest of the matrix then loses ±WWᵀ, and B becomes ±WL⁻¹.
/// </remarks>
internal sealed class Sweeper : IDisposable
{
    private const int Band = SymmetricMatrix.Band;

    /// <summary>The pivots of a block. A strip of this depth fits in the nearest cache.</summary>
    private const int Depth = 3 * Band;

    private readonly BandProduct _product = BandProduct.Fastest;
    private readonly AllocationGroup _memory = new();
    private readonly SymmetricMatrix _matrix;
    private readonly Job _job;
    private readonly int _bands;
    private readonly NativeBuffer<double> _solved, _packed;
    private readonly double[] _factor = new double[Depth * Depth], _inverse = new double[Depth * Depth];
    private readonly double[] _forwards = new double[Depth * Depth], _backwards = new double[Depth * Depth];

    public Sweeper(SymmetricMatrix matrix, Job job)
    {
        (_matrix, _job, _bands) = (matrix, job, SymmetricMatrix.BandsFor(matrix.Size));
        (_solved, _packed) = (_memory.Allocate<double>(_bands * Band * Depth), _memory.Allocate<double>(_bands * Band * Depth));
    }

    public static long BytesFor(int size) => sizeof(double) * Depth * ((2L * (size + Band)) + (4 * Depth));

    /// <summary>Sweeps some rows, whose square must be definite.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="end">The row after the last.</param>
    /// <param name="sign">1 if the square is positive definite, and −1 if it is negative definite.</param>
    /// <param name="isWhole">If not, only the later rows and columns are brought up to date, in a third of the time.</param>
    /// <returns>The logarithm of the size of the square's determinant. It is NaN if the square is not as the sign says.</returns>
    public double Sweep(int first, int end, int sign, bool isWhole)
    {
        double logarithm = 0;
        for (; first < end; first += Depth)
        {
            int count = Math.Min(Depth, end - first);
            if (double.IsNaN(logarithm += Factor(first, count, sign)))
            {
                break;
            }

            SweepBlock(first, count, sign, isWhole);
        }

        return logarithm;
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Finds L and its inverse, and packs that for multiplying from either side.</summary>
    private double Factor(int first, int count, int sign)
    {
        double logarithm = 0;
        Array.Clear(_inverse);
        for (int row = 0; row < count; row++)
        {
            Span<double> own = _factor.AsSpan(row * Depth, row + 1), inverted = _inverse.AsSpan(row * Depth, row + 1);
            ReadOnlySpan<double> given = _matrix.Row(first + row)[first..];
            for (int column = 0; column < row; column++)
            {
                own[column] = ((sign * given[column]) - Vectors.Dot(own[..column], _factor.AsSpan(column * Depth))) / _factor[(column * Depth) + column];
                Vectors.AddScaled(inverted, _inverse.AsSpan(column * Depth, column + 1), -own[column]);
            }

            double pivot = (sign * given[row]) - Vectors.Dot(own[..row], own);
            if (!(pivot > 0))
            {
                return double.NaN;
            }

            (own[row], inverted[row], logarithm) = (Math.Sqrt(pivot), 1, logarithm + Math.Log(pivot));
            Vectors.Scale(inverted, 1 / own[row]);
        }

        _product.Pack(_inverse, Depth, 1, _forwards);
        for (int i = 0; i < _factor.Length; i++)
        {
            _factor[i] = _inverse[(i % Depth * Depth) + (i / Depth)];
        }

        _product.Pack(_factor, Depth, sign, _backwards);
        return logarithm;
    }

    private void SweepBlock(int first, int count, int sign, bool isWhole)
    {
        int firstBand = isWhole ? 0 : (first + count) / Band;
        void ForEachBand(Action<int> work) => _job.ForEach(_bands - firstBand, fromLast => work(_bands - 1 - fromLast));

        ForEachBand(band =>
        {
            Span<double> columns = PanelOf(_packed, band), solved = PanelOf(_solved, band);
            Gather(band, first, count, columns);
            solved.Clear();
            _product.AddTo(solved, 0, columns, _forwards);
            _product.Pack(solved, Depth, -sign, columns);
        });
        ForEachBand(band => _product.AddTo(_matrix.BandAt(band), firstBand * Band, PanelOf(_solved, band), _packed.Slice(0, (int)_packed.Length)));
        if (isWhole)
        {
            ForEachBand(band =>
            {
                Span<double> columns = PanelOf(_packed, band);
                columns.Clear();
                _product.AddTo(columns, 0, PanelOf(_solved, band), _backwards);
                Scatter(band, first, count, columns);
            });
        }
    }

    private static Span<double> PanelOf(NativeBuffer<double> panels, int band) => panels.Slice(band * Band * Depth, Band * Depth);

    /// <summary>Copies a band's part of B. The pivots' own rows count as −I, which makes them come out as −A⁻¹.</summary>
    private void Gather(int band, int first, int count, Span<double> columns)
    {
        columns.Clear();
        for (int row = band * Band; row < Math.Min(_matrix.Size, (band + 1) * Band); row++, columns = columns[Depth..])
        {
            if (row >= first + count)
            {
                _matrix.Row(row).Slice(first, count).CopyTo(columns);
            }
            else if (row >= first)
            {
                columns[row - first] = -1;
            }

            for (int pivot = 0; row < first && pivot < count; pivot++)
            {
                columns[pivot] = _matrix[first + pivot, row];
            }
        }
    }

    private void Scatter(int band, int first, int count, ReadOnlySpan<double> columns)
    {
        for (int row = band * Band; row < Math.Min(_matrix.Size, (band + 1) * Band); row++, columns = columns[Depth..])
        {
            if (row >= first)
            {
                columns[..Math.Min(count, row + 1 - first)].CopyTo(_matrix.Row(row)[first..]);
            }

            for (int pivot = 0; row < first && pivot < count; pivot++)
            {
                _matrix[first + pivot, row] = columns[pivot];
            }
        }
    }
}
