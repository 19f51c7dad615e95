namespace Succinct.Indexing.Construction;

/// <summary>The default sample rate and batch size. docs/performance.md has the measurements behind them.</summary>
internal static class IndexSizing
{
    public const int SmallestBatch = 1 << 19;

    private const int DnaRate = 8;
    private const int DensestWideRate = 4;
    private const int SparsestWideRate = 16;
    private const double WideSampleBitsPerSymbol = 1.5;
    private const long WideSampleAllowance = 24 << 20;
    private static readonly int LargestBatch = int.Parse(Environment.GetEnvironmentVariable("BATCH") ?? "16000000", null);

    public static (int SampleRate, int BatchSymbols) Choose(long symbols, int letters, IndexOptions options, int threads)
    {
        int rate = options.SampleRate ?? DefaultRate(symbols, letters);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate, IndexOptions.LargestSampleRate, nameof(options));
        return (rate, options.BatchSymbols ?? DefaultBatch(symbols, rate, threads));
    }

    /// <summary>Runs fall apart within three steps in a wide alphabet, so there each sample saves much more time.</summary>
    private static int DefaultRate(long symbols, int letters)
    {
        if (letters <= DnaBwt.MostLetters)
        {
            return DnaRate;
        }

        double bits = (WideSampleBitsPerSymbol * symbols) + (8 * WideSampleAllowance);
        int rate = DensestWideRate;
        while (rate < SparsestWideRate && SuffixSamples.CountFor(symbols, rate) * SuffixSamples.WidthFor(symbols, rate) > bits)
        {
            rate++;
        }

        return rate;
    }

    /// <summary>The batches may take the memory that building the LCP will take after them.</summary>
    private static int DefaultBatch(long symbols, int rate, int threads)
    {
        double batch = Math.Clamp(symbols * 3.5 / 8 / ((5.5 * threads) + 8 + (12.0 / rate)), SmallestBatch, LargestBatch);

        // Equal batches in whole rounds keep every thread busy.
        double rounds = Math.Max(1, Math.Ceiling(symbols / (batch * threads)));
        return (int)(symbols / (rounds * threads)) + 1;
    }
}
