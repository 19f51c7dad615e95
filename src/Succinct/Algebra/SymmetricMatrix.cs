using Succinct.Bits;

namespace Succinct.Algebra;

/// <summary>A symmetric matrix, of which the lower half is kept. It starts as zeros.</summary>
/// <remarks>
/// The rows come in bands of <see cref="Band"/>. Every row of a band is padded to the end of the band's square on the diagonal,
/// so a band is a rectangle that <see cref="BandProduct"/> can add to. The padding holds nothing of meaning.
/// </remarks>
internal sealed class SymmetricMatrix(int size) : IDisposable
{
    public const int Band = BandProduct.Rows;

    private readonly NativeBuffer<double> _entries = new(BytesFor(size) / sizeof(double));

    public int Size => size;

    public ref double this[int row, int column] => ref _entries[row >= column ? StartOf(row) + column : StartOf(column) + row];

    public static int BandsFor(int rows) => (rows + Band - 1) / Band;

    public static long BytesFor(int size) => sizeof(double) * StartOf(BandsFor(size) * Band);

    /// <summary>A row up to the diagonal, which is its last entry.</summary>
    public Span<double> Row(int row) => _entries.Slice(StartOf(row), row + 1);

    /// <summary>The padded rows of a band, one after another.</summary>
    public Span<double> BandAt(int band) => _entries.Slice(StartOf(band * Band), Band * Band * (band + 1));

    /// <summary>Multiplies a vector by the first rows and columns, as many as it is long.</summary>
    public double[] Times(ReadOnlySpan<double> vector)
    {
        double[] product = new double[vector.Length];
        for (int row = 0; row < vector.Length; row++)
        {
            product[row] = Vectors.Dot(Row(row), vector);
            Vectors.AddScaled(product, Row(row)[..row], vector[row]);
        }

        return product;
    }

    /// <summary>The trace of its product with the first rows and columns of a matrix that is at least as large.</summary>
    public double TraceOfProduct(SymmetricMatrix other) =>
        Enumerable.Range(0, size).Sum(row => (2 * Vectors.Dot(Row(row), other.Row(row))) - (this[row, row] * other[row, row]));

    /// <summary>Replaces each entry by the sum of all those that lie neither below it nor to its right.</summary>
    public void TakePrefixSums()
    {
        for (int row = 1; row < size; row++)
        {
            Span<double> own = Row(row), above = Row(row - 1);
            double sum = 0;
            for (int column = 0; column < row; column++)
            {
                own[column] = above[column] + (sum += own[column]);
            }

            own[row] += own[row - 1] + sum;
        }
    }

    /// <summary>Makes every row and column sum to zero.</summary>
    public void Centre()
    {
        double[] means = Times([.. Enumerable.Repeat(1.0 / size, size)]);
        double mean = means.Average();
        for (int row = 0; row < size; row++)
        {
            Span<double> own = Row(row);
            for (int column = 0; column <= row; column++)
            {
                own[column] += mean - means[row] - means[column];
            }
        }
    }

    /// <summary>A copy whose row and column i are row and column <c>order[i]</c> of this one.</summary>
    public SymmetricMatrix InOrder(int[] order)
    {
        var copy = new SymmetricMatrix(order.Length);
        for (int row = 0; row < order.Length; row++)
        {
            Span<double> own = copy.Row(row);
            for (int column = 0; column <= row; column++)
            {
                own[column] = this[order[row], order[column]];
            }
        }

        return copy;
    }

    public void Dispose() => _entries.Dispose();

    private static long StartOf(int row) => (long)Band * ((row / Band) + 1) * ((row / Band * Band / 2) + (row % Band));
}
