using BenchmarkDotNet.Attributes;
using Succinct.Index;
using Succinct.Tests.Mining;

namespace Succinct.Benchmarks.Kernels;

/// <summary>Two ways to the longest strings in half of a cohort of 16 M symbols, on one thread each.</summary>
public class CommonMethods : IDisposable
{
    private const int Genomes = 64;

    private readonly SequenceIndex _index;

    public CommonMethods()
    {
        using var sequences = SequenceSet.FromStrings([("cohort", SeededSequences.Cohort(Genomes, 125_000))], Alphabet.Dna);
        _index = SequenceIndex.Build(sequences);
    }

    [Benchmark]
    public int Traversal() => _index.Mine(Criterion.LongestCommon(Threshold.Count(Genomes / 2)), new MiningOptions { Threads = 1 }).First().Length;

    [Benchmark]
    public int Window() => SlidingWindow.Longest((ISuffixArray)_index.Indexed.Index, Genomes, Genomes / 2).Length;

    public void Dispose()
    {
        _index.Dispose();
        GC.SuppressFinalize(this);
    }
}
