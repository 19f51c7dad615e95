using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Index;

/// <summary>The central claim: an index is built in a few bits per symbol, and its whole suffix array never exists.</summary>
public class ConstructionMemoryTests
{
    private const long MiB = 1 << 20;

    /// <summary>
    /// At rate 8, the transform takes 4 bits per symbol and the samples under 3. The batches, and after them the LCP with its
    /// working space, take a little over 3 more. The bound comes to less than a 32-bit suffix array alone would take.
    /// </summary>
    [Theory]
    [InlineData(2, 16)]
    [InlineData(8, 32)]
    [InlineData(64, 32)]
    public void DnaIsIndexedInElevenBitsPerSymbolPlusAConstant(int threads, int constantMiB)
    {
        const long BitsPerSymbol = 11;
        const long LcpBytesPerThread = 3 * MiB / 2;
        using PackedText text = Texts.Pack([new Random(1).Letters(Texts.Dna, 10_000_000)], Texts.Dna, bothStrands: true);
        using var ledger = NativeLedger.Open();
        var sorting = new PeakWhileSorting(ledger);
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions { SampleRate = 8 }, new Job(threads, sorting));

        long bound = (BitsPerSymbol * text.Length / 8) + (constantMiB * MiB);
        Assert.True(bound < sizeof(int) * text.Length);
        Assert.InRange(sorting.Bytes, index.Bwt.Arrays.Bytes + index.Samples.Bytes, bound);

        // Each thread that takes part in building the LCP also has buffers for one block of rows.
        Assert.InRange(ledger.PeakBytes, sorting.Bytes, Math.Max(bound, (BitsPerSymbol * text.Length / 8) + (threads * LcpBytesPerThread)));
    }

    [Fact]
    public void ABatchHoldsAFortiethOfTheTextOrAMillionSymbols() => Seeded.Check(2000, random =>
    {
        long symbols = (long)Math.Pow(2, 1 + (36 * random.NextDouble()));
        int threads = random.Pick(1, 2, 3, 8, 9, 64, 1000, random.Next(1, 300));
        long batch = SampledSizing.Choose(symbols, random.Pick(4, 20), new IndexOptions(), threads).BatchSymbols;

        Assert.InRange(batch, 1, Math.Max(1 << 20, symbols / 40));
    });

    [Fact]
    public void AnIndexThatNeedsNoLcpEndsOnSmallerBatches()
    {
        Assert.Equal(9_000_000, SampledSizing.Taper(9_000_000, unbuiltBytes: 200_000_000));
        Assert.Equal(1_125_000, SampledSizing.Taper(9_000_000, unbuiltBytes: 0));
    }

    private sealed class PeakWhileSorting(NativeLedger ledger) : IProgress<PhaseProgress>
    {
        public long Bytes { get; private set; }

        public void Report(PhaseProgress value) => Bytes = value.Phase == Phase.BuildingBwt ? ledger.PeakBytes : Bytes;
    }
}
