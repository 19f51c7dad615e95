using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>The suffix-array values that are kept: multiples of the rate, and each segment's start.</summary>
/// <remarks>
/// Multiples are stored divided by the rate, in row order: log(n / rate) / rate bits per symbol. Segment starts are
/// numbered after them. Because every segment starts with a sample, LF never has to cross an end mark.
/// </remarks>
internal sealed unsafe class SuffixSamples(PackedArray multiples, int rate, TrackedRows segmentStarts, SegmentMap segments) : IDisposable
{
    public int Rate => rate;

    public SegmentMap Segments => segments;

    public PackedArray Multiples => multiples;

    /// <summary>The samples at multiples of the rate, which is the number of marked rows.</summary>
    public long MarkCount => multiples.Length;

    public long Bytes => multiples.Bytes;

    public long this[long sample] => sample < multiples.Length ? multiples[sample] * rate : segments.StartOf(SegmentOf(sample));

    public static long CountFor(long symbols, int rate) => (symbols + rate - 1) / rate;

    public static int WidthFor(long symbols, int rate) => Word.WidthOf(CountFor(symbols, rate));

    /// <summary>The segment that a sample after the multiples starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SegmentOf(long sample)
    {
        Debug.Assert(sample >= multiples.Length && sample - multiples.Length < segmentStarts.Count);
        return segmentStarts.Labels[sample - multiples.Length];
    }

    public void Dispose() => multiples.Dispose();
}
