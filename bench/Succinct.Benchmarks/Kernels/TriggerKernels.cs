using System.Numerics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Benchmarks.Kernels;

/// <summary>Time per base to mark the triggers in random DNA that lies in the cache, as it does while it is read.</summary>
public class TriggerKernels
{
    private const int Words = 1 << 11;

    /// <summary>The kernel reads a word before the bases, and reads and writes up to a vector's length after them.</summary>
    private const int Margin = 32;

    private readonly Triggers _triggers = new();
    private readonly ulong[] _words = new ulong[Words + (2 * Margin)];
    private readonly uint[] _marks = new uint[Words + Margin];

    public TriggerKernels() => new Random(1).NextBytes(MemoryMarshal.AsBytes(_words.AsSpan()));

    /// <summary>As it ships: in vectors where the processor has them.</summary>
    [Benchmark(OperationsPerInvoke = Words * Bases.PerWord)]
    public void MarkTriggers() => Mark(Vector.IsHardwareAccelerated);

    [Benchmark(OperationsPerInvoke = Words * Bases.PerWord)]
    public void MarkBaseByBase() => Mark(vectorized: false);

    private unsafe void Mark(bool vectorized)
    {
        fixed (ulong* words = _words)
        fixed (uint* marks = _marks)
        {
            _triggers.Mark(words + Margin, Words, marks, vectorized);
        }
    }
}
