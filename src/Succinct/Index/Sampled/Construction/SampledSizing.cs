using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>The default sample rate and batch size. docs/performance.md has the measurements behind them.</summary>
internal static class SampledSizing
{
    private const int SparsestDefaultRate = 16;
    private const long SampleAllowance = 24 << 20;

    /// <summary>Every batch costs a pass over the transform, so a short text gets larger batches than its 3 bits would pay for.</summary>
    private const int SmallestBatch = 1 << 20;

    public static (int SampleRate, int BatchSymbols) Choose(long symbols, int letters, IndexOptions options, int threads)
    {
        int rate = options.SampleRate ?? DefaultRate(symbols, letters);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate, IndexOptions.LargestSampleRate, nameof(options));
        return (rate, options.BatchSymbols ?? DefaultBatch(symbols, letters, rate, threads));
    }

    /// <summary>Shrinks the last batches to an eighth, for an index that may never need the LCP's space.</summary>
    /// <remarks>The pages of the transform and the samples that are still to be written are not yet resident, so earlier batches use those.</remarks>
    public static int Taper(int batch, double unbuiltBytes) =>
        (int)Math.Min(batch, Math.Max(SmallestBatch / 2, (batch / 8.0) + (unbuiltBytes / (Batch.BytesPerSymbol + 1))));

    /// <summary>For each symbol of a batch, what some mergers copy from before their ranges, beyond the room that its keys leave.</summary>
    public static double BorrowedBytes(int letters, int rate, double mergers)
    {
        double rows = mergers * (Word.WidthOf(letters) + 1) / 8, samples = ((mergers * 3.5) + sizeof(ulong)) / rate;
        return Math.Max(0, rows - sizeof(long)) + Math.Max(0, samples - sizeof(long));
    }

    /// <summary>The densest useful rate at which the peak stays near 1.5 bytes per symbol on DNA, or 2 on protein.</summary>
    private static int DefaultRate(long symbols, int letters)
    {
        // In a wide alphabet the decoder's runs split within three steps, so denser samples save much more time there.
        // Over 31 letters are prose, whose runs hold together longer and whose other structures are larger.
        (int rate, double bitsPerSymbol) = letters switch { <= DnaBwt.MostLetters => (8, 3.75), < 32 => (4, 2.1), _ => (6, 1.0) };
        double bits = (bitsPerSymbol * symbols) + (8 * SampleAllowance);
        while (rate < SparsestDefaultRate && SuffixSamples.CountFor(symbols, rate) * SuffixSamples.WidthFor(symbols, rate) > bits)
        {
            rate++;
        }

        return rate;
    }

    /// <summary>Sizes the batches to take the 3 bits per symbol that building the LCP will take after them.</summary>
    private static int DefaultBatch(long symbols, int letters, int rate, int threads)
    {
        // On average, half of a batch lies before a merger's range.
        double bytesPerSymbol = Batch.BytesPerSymbol + 0.5 + BorrowedBytes(letters, rate, mergers: (threads - 1) / 2.0);
        long largest = Math.Min(1L << NewRow.PositionBits, (long)rate << SampleMerger.ValueBits) - 1;
        return (int)Math.Min(symbols, Math.Clamp(symbols * 3.0 / 8 / bytesPerSymbol, SmallestBatch, largest));
    }
}
