using BenchmarkDotNet.Attributes;
using Succinct.Bits;
using Succinct.Traversal;

namespace Succinct.Benchmarks.Kernels;

/// <summary>The succinct stacks at a depth of a million, and the search of the plain top.</summary>
public class StackKernels
{
    private const int Operations = 1 << 16;

    private readonly DeltaStack _deltas = new();
    private readonly PartialSumStack _sums = new();
    private readonly int[] _values = new Random(1).GetItems<int>([0, 1, 1, 2, 3, 9, 40], Operations);
    private readonly long[] _starts = [.. Enumerable.Range(0, 16).Select(i => 3L * i)];

    public StackKernels()
    {
        for (int i = 0; i < 1_000_000; i++)
        {
            _sums.Push(_values[i % Operations]);
        }
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public long DeltaPushAndPop()
    {
        Array.ForEach(_values, value => _deltas.Push(value));
        return _values.Sum(_ => _deltas.Pop());
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public long PartialSumPushAndPop()
    {
        Array.ForEach(_values, value => _sums.Push(value));
        return _values.Sum(_ => _sums.Pop());
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public long PartialSumSearch() => Enumerable.Range(0, Operations).Sum(i => _sums.Search(i * 1_000_003L % _sums.Total));

    [Benchmark(OperationsPerInvoke = Operations)]
    public unsafe long PlainTopSearch()
    {
        long sum = 0;
        fixed (long* starts = _starts)
        {
            foreach (int time in _values)
            {
                sum += OpenNodes.CountLater(starts + 15, time);
            }
        }

        return sum;
    }
}
