using BenchmarkDotNet.Attributes;
using Succinct.Bits;

namespace Succinct.Benchmarks.Kernels;

/// <summary>Rank and select at random places of 64 Mbit, half of them set.</summary>
public class BitKernels : IDisposable
{
    private const int Queries = 1 << 16;
    private const int Length = 1 << 26;

    private readonly BitVector _bits = new(Length);
    private readonly RankSelect _directory;
    private readonly int[] _places;

    public unsafe BitKernels()
    {
        var random = new Random(1);
        random.NextBytes(new Span<byte>(_bits.Words, Length / 8));
        _directory = new RankSelect(_bits);
        _places = [.. Enumerable.Range(0, Queries).Select(_ => random.Next((int)_directory.Ones - 64))];
    }

    [Benchmark(OperationsPerInvoke = Queries)]
    public long Rank() => _places.Sum(place => _directory.Rank(2L * place % Length));

    [Benchmark(OperationsPerInvoke = Queries)]
    public long Select() => _places.Sum(place => _directory.Select(place));

    [Benchmark(OperationsPerInvoke = Queries)]
    public long SelectFromSample() => _places.Sum(place => _bits.SelectFrom(place, place & 63));

    public void Dispose()
    {
        _directory.Dispose();
        _bits.Dispose();
        GC.SuppressFinalize(this);
    }
}
