namespace Succinct.Index.Sampled.Construction;

/// <summary>The default sample rate and batch size. docs/performance.md has the measurements behind them.</summary>
internal static class SampledSizing
{
    private const int SparsestDefaultRate = 16;
    private const long SampleAllowance = 24 << 20;
    private const int LargestBatch = 16_000_000;

    public static (int SampleRate, int BatchSymbols) Choose(long symbols, int letters, IndexOptions options, int threads)
    {
        int rate = options.SampleRate ?? DefaultRate(symbols, letters);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate, IndexOptions.LargestSampleRate, nameof(options));
        return (rate, options.BatchSymbols ?? DefaultBatch(symbols, rate, threads));
    }

    /// <summary>The densest rate worth having whose samples keep the peak near 1.5 bytes per symbol on DNA, or 2.25 on protein.</summary>
    private static int DefaultRate(long symbols, int letters)
    {
        // Runs fall apart within three steps in a wide alphabet, so there each sample saves much more time.
        (int rate, double bitsPerSymbol) = letters <= DnaBwt.MostLetters ? (8, 3.75) : (4, 1.5);
        double bits = (bitsPerSymbol * symbols) + (8 * SampleAllowance);
        while (rate < SparsestDefaultRate && SuffixSamples.CountFor(symbols, rate) * SuffixSamples.WidthFor(symbols, rate) > bits)
        {
            rate++;
        }

        return rate;
    }

    /// <summary>The batches may take the memory that building the LCP will take after them.</summary>
    private static int DefaultBatch(long symbols, int rate, int threads)
    {
        int smallest = Math.Max(1 << 19, (1 << 21) / Math.Max(2, threads));
        double batch = Math.Clamp(symbols * 3.0 / 8 / ((5.5 * threads) + 8 + (12.0 / rate)), smallest, LargestBatch);

        // Equal batches in whole rounds keep every thread busy.
        double rounds = Math.Max(1, Math.Ceiling(symbols / (batch * threads)));
        return (int)(symbols / (rounds * threads)) + 1;
    }
}
