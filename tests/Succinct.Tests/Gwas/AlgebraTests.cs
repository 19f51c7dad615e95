using MathNet.Numerics.LinearAlgebra;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Gwas;
using Succinct.Tests.Support;

namespace Succinct.Tests.Gwas;

public class AlgebraTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABandProductAgreesWithPlainLoops(bool isWide) => Seeded.Check(4, random =>
    {
        (int width, int depth, int first) = (48 * random.Pick(2, 3), random.Pick(1, 7, 144), random.Pick(0, 48));
        (double[] band, double[] left, double[] right) = (Numbers(random, 48 * width), Numbers(random, 48 * depth), Numbers(random, width * depth));
        double[] expected = [.. band.Select((before, i) => i % width < first ? before
            : before - Enumerable.Range(0, depth).Sum(k => left[(i / width * depth) + k] * right[(i % width * depth) + k]))];
        (var product, double[] packed) = (new BandProduct(isWide), new double[right.Length]);

        product.Pack(right, depth, -1, packed);
        product.AddTo(band, first, left, packed);

        Assert.All(expected.Zip(band), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    });

    [Theory]
    [InlineData(3, 1)]
    [InlineData(47, 2)]
    [InlineData(144, 1)]
    [InlineData(190, 5)]
    public void AProjectionAgreesWithDenseInverses(int samples, int effects)
    {
        var random = new Random(samples);
        Matrix<double> factors = Dense(random, samples, 20), related = factors * factors.Transpose(), design = Dense(random, samples, effects);
        (double[] own, double[] trait) = ([.. Numbers(random, samples).Select(number => 1.5 + number)], Numbers(random, samples));
        Matrix<double> variance = (0.7 * related) + CreateMatrix.DenseOfDiagonalArray(own), expected = DenseModels.Projection(variance, design);
        double logarithm = variance.Cholesky().DeterminantLn + (design.Transpose() * variance.Inverse() * design).Cholesky().DeterminantLn;
        Vector<double> y = CreateVector.Dense(trait);
        using SymmetricMatrix kinship = Symmetric(related);
        using var projection = new Projection(kinship, design.ToColumnArrays(), new Job(3));

        Assert.Equal(logarithm, projection.Fit(0.7, i => own[i], trait, isWhole: false), 1e-8);
        Assert.Equal(y * expected * y, projection.SumOfSquares, 1e-8);
        Assert.Equal(logarithm, projection.Fit(0.7, i => own[i], trait, isWhole: true), 1e-8);
        Assert.All((expected * y).Zip(projection.Residuals.ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        Assert.Equal((expected * related).Trace(), projection.TraceWithKinship, 1e-8);
        Assert.Equal(CreateVector.Dense(own) * expected * CreateVector.Dense(own), projection.QuadraticForm(own), 1e-8);
        Assert.True(double.IsNaN(projection.Fit(-1, _ => 1e-3, trait, isWhole: false)));
    }

    [Fact]
    public void RunsGiveTheSameSumsAsDenseVectors() => Seeded.Check(12, random =>
    {
        int samples = random.Pick(2, 63, 64, 65, 128);
        double[][] sets = [.. Enumerable.Range(0, 20).Select(_ => (Share: random.NextDouble(), Flipped: random.Next(samples)))
            .Select(set => Enumerable.Range(0, samples)
                .Select(i => i == set.Flipped || (i != (set.Flipped + 1) % samples && random.NextDouble() < set.Share) ? 1.0 : 0).ToArray())];
        var batch = new RunBatch(samples);
        foreach ((int test, double[] set) in sets.Index())
        {
            batch.Add(test, [.. Enumerable.Range(0, samples).Where(i => set[i] == test % 2)], areOthers: test % 2 == 0);
        }

        Matrix<double> centring = CreateMatrix.DenseIdentity<double>(samples) - (1.0 / samples), x = CreateMatrix.DenseOfRowArrays(sets) * centring;
        Matrix<double> kinship = x.Transpose() * x;
        Vector<double> residuals = centring * CreateVector.Dense(Numbers(random, samples));
        using var counted = new SymmetricMatrix(samples);
        batch.AddProducts(counted, [.. Enumerable.Range(0, samples).Select(_ => new Lock())]);
        counted.TakePrefixSums();
        counted.Centre();
        Assert.All(kinship.EnumerateIndexed(), entry => Assert.Equal(entry.Item3, counted[entry.Item1, entry.Item2], 1e-9));

        var sums = new (double Score, double Information)[sets.Length];
        counted.TakePrefixSums();
        batch.Multiply([.. Enumerable.Range(1, samples).Select(end => residuals.Take(end).Sum())], counted, sums);
        Assert.All(sums, (sum, test) =>
        {
            Assert.Equal(x.Row(test) * residuals, sum.Score, 1e-8);
            Assert.Equal(x.Row(test) * kinship * x.Row(test), sum.Information, 1e-7);
        });
    });

    [Fact]
    public void TheTreeJoinsWhatPlainAverageLinkageJoins() => Seeded.Check(10, random =>
    {
        Matrix<double> half = Dense(random, 20, 20).PointwiseAbs(), distances = half + half.Transpose();
        double Apart(int[] first, int[] second) => first.SelectMany(i => second.Select(j => distances[i, j])).Average();
        (List<int[]> open, List<string> expected) = ([.. Enumerable.Range(0, 20).Select(i => new[] { i })], []);
        while (open.Count > 1)
        {
            (int[] left, int[] right) =
                open.SelectMany(one => open.Where(other => other != one), (one, other) => (one, other)).MinBy(pair => Apart(pair.one, pair.other));
            open = [.. open.Except([left, right]), [.. left, .. right]];
            expected.Add($"{string.Join(' ', open[^1].Order())} {Apart(left, right):F6}");
        }

        using SymmetricMatrix given = Symmetric(distances);
        var tree = SampleTree.Of(given, CancellationToken.None);

        Assert.Equal(expected.Order(),
            tree.Clades.Select(clade => $"{string.Join(' ', tree.Order[clade.First..clade.End].Order())} {clade.Height:F6}").Order());
    });

    [Theory]
    [InlineData("1100", 1)]
    [InlineData("1010", 2)]
    [InlineData("0111", 1)]
    [InlineData("1111", 0)]
    public void OriginsAreCountedByParsimony(string carriers, int changes) =>
        Assert.Equal(changes, new SampleTree([0, 1, 2, 3], [new(0, 1, 2, 1), new(2, 3, 4, 1), new(0, 2, 4, 2)]).FewestChanges(place => carriers[place] == '1'));

    /// <summary>With two degrees of freedom the tail is about 1/F. The last figure is from the incomplete beta function at 50 digits.</summary>
    [Theory]
    [InlineData(4.964603, 10, -1.30103)]
    [InlineData(1e290, 2, -290)]
    [InlineData(3000, 6000, -530.0225148)]
    public void TheTailOfFHasNoFloor(double statistic, int freedom, double logarithm) =>
        Assert.Equal(logarithm, LinearModel.Log10Tail(statistic, freedom), 1e-5);

    private static double[] Numbers(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];

    private static Matrix<double> Dense(Random random, int rows, int columns) => CreateMatrix.Dense(rows, columns, Numbers(random, rows * columns));

    private static SymmetricMatrix Symmetric(Matrix<double> dense)
    {
        var matrix = new SymmetricMatrix(dense.RowCount);
        foreach ((int row, int column, double value) in dense.EnumerateIndexed())
        {
            matrix[row, column] = value;
        }

        return matrix;
    }
}
