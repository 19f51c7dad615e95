namespace Succinct.Index.Sampled.Construction;

/// <summary>The default sample rate and batch size. docs/performance.md has the measurements behind them.</summary>
internal static class SampledSizing
{
    private const int SparsestDefaultRate = 16;
    private const long SampleAllowance = 24 << 20;
    private const int LargestBatch = 16_000_000;

    /// <summary>The symbols that the batches of all threads may hold together, however short the text is.</summary>
    private const int BatchAllowance = 1 << 22;

    public static (int SampleRate, int BatchSymbols) Choose(long symbols, int letters, IndexOptions options, int threads)
    {
        int rate = options.SampleRate ?? DefaultRate(symbols, letters);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate, IndexOptions.LargestSampleRate, nameof(options));
        return (rate, options.BatchSymbols ?? DefaultBatch(symbols, rate, threads));
    }

    /// <summary>Shrinks the last batches to a third, for an index that may never need the LCP's space.</summary>
    /// <remarks>The pages of the transform and the samples that are still to be written are not yet resident, so earlier batches use those.</remarks>
    public static int Taper(int batch, double unbuiltBytes, int rate, int threads)
    {
        double affordable = (batch / 3.0) + (unbuiltBytes / BytesPerBatchSymbol(rate, threads));
        return (int)Math.Min(batch, Math.Max(affordable, Smallest(threads)));
    }

    /// <summary>The densest useful rate at which the peak stays near 1.5 bytes per symbol on DNA, or 2.25 on protein.</summary>
    private static int DefaultRate(long symbols, int letters)
    {
        // In a wide alphabet the decoder's runs split within three steps, so denser samples save much more time there.
        (int rate, double bitsPerSymbol) = letters <= DnaBwt.MostLetters ? (8, 3.75) : (4, 2.1);
        double bits = (bitsPerSymbol * symbols) + (8 * SampleAllowance);
        while (rate < SparsestDefaultRate && SuffixSamples.CountFor(symbols, rate) * SuffixSamples.WidthFor(symbols, rate) > bits)
        {
            rate++;
        }

        return rate;
    }

    /// <summary>Sizes the batches to take the 3 bits per symbol that building the LCP will take after them.</summary>
    /// <remarks>
    /// Each thread sorts one batch at a time. Together those batches hold less than a fourteenth of the text, or
    /// <see cref="BatchAllowance"/> symbols if that is more, whatever the number of threads.
    /// </remarks>
    private static int DefaultBatch(long symbols, int rate, int threads)
    {
        double budgetBytes = symbols * 3.0 / 8;
        double batch = Math.Clamp(budgetBytes / BytesPerBatchSymbol(rate, threads), Smallest(threads), LargestBatch);

        // Equal batches in whole rounds keep every thread busy.
        double rounds = Math.Max(1, Math.Ceiling(symbols / (batch * threads)));
        return (int)(symbols / (rounds * threads)) + 1;
    }

    private static double BytesPerBatchSymbol(int rate, int threads) => (5.5 * threads) + 8 + (12.0 / rate);

    /// <summary>Every batch costs a pass over the transform, so a short text gets larger batches than its 3 bits would pay for.</summary>
    private static int Smallest(int threads)
    {
        int worthAMerge = Math.Max(1 << 19, (1 << 21) / Math.Max(2, threads));
        return Math.Clamp(BatchAllowance / threads, 1, worthAMerge);
    }
}
