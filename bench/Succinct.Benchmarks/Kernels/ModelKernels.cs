using BenchmarkDotNet.Attributes;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Gwas;

namespace Succinct.Benchmarks.Kernels;

/// <summary>One step of each mixed model for 1,000 samples, and the sums over sets of a dozen runs, on one thread.</summary>
public class ModelKernels : IDisposable
{
    private const int Samples = 1000, Sets = 2000;

    private readonly SymmetricMatrix _kinship = new(Samples), _counts = new(Samples);
    private readonly RunBatch _runs = new(Samples);
    private readonly Lock[] _rowLocks = [.. Enumerable.Range(0, Samples).Select(_ => new Lock())];
    private readonly double[] _trait = [.. Enumerable.Range(0, Samples).Select(sample => Math.Sin(sample))];
    private readonly (double, double)[] _sums = new (double, double)[Sets];
    private readonly Projection _projection;

    public ModelKernels()
    {
        var random = new Random(1);
        for (int set = 0; set < Sets; set++)
        {
            _runs.Add(set, [.. Enumerable.Range(0, 12).SelectMany(_ => Enumerable.Range(random.Next(Samples - 10), 10))], areOthers: false);
        }

        _runs.AddProducts(_kinship, _rowLocks);
        _kinship.TakePrefixSums();
        Kinship.Standardise(_kinship);
        _projection = new Projection(_kinship, [[.. Enumerable.Repeat(1 / Math.Sqrt(Samples), Samples)]], new Job(1));
    }

    [Benchmark]
    public double Invert() => _projection.Fit(1, _ => 1, _trait, isWhole: true);

    [Benchmark]
    public double Eliminate() => _projection.Fit(1, _ => 1, _trait, isWhole: false);

    [Benchmark(OperationsPerInvoke = Sets)]
    public void AddToKinship() => _runs.AddProducts(_counts, _rowLocks);

    [Benchmark(OperationsPerInvoke = Sets)]
    public void Score() => _runs.Multiply(_trait, _kinship, _sums);

    public void Dispose()
    {
        _projection.Dispose();
        _kinship.Dispose();
        _counts.Dispose();
        GC.SuppressFinalize(this);
    }
}
