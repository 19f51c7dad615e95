using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;

namespace Succinct.Tests.Index;

/// <summary>Structures of billions of symbols, of which only the few pages that are touched exist.</summary>
public unsafe class LargePositionTests
{
    public static TheoryData<long> Edges => [1L << 31, 1L << 32];

    [Theory]
    [MemberData(nameof(Edges))]
    public void TextIsReadOnBothStrands(long edge)
    {
        const long Segment = 1_100_000_000;
        using PackedText text = UntouchedText(Segment, bothStrands: true);
        text.Words[edge / 32] = 0b11_10_01;
        byte[] forward = new byte[5], reverse = new byte[5];
        long opposite = text.Length - 1 - (edge - 1) - 5;
        text.Unpack<byte>(edge - 1, forward, text.Letters);
        text.Unpack<byte>(opposite, reverse, text.Letters);

        Assert.Equal("ACGTA"u8, forward);
        Assert.Equal("TACGT"u8, reverse);
        Assert.Equal((edge / Segment, edge / Segment), (text.Segments.DocumentAt(edge), text.Segments.DocumentAt(opposite)));
        Assert.Equal(Segment - 1 - (edge % Segment), text.Segments.LettersFrom(edge));
        Assert.Equal(1000, text.CommonPrefix(edge - 1000, 5, 5000));
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public void LcpsAreSelected(long edge)
    {
        var bits = new BitVector(2 * (edge + 1000));
        var checkpoints = new NativeBuffer<int>((edge >> 6) + 16);
        using var lcp = new SuccinctLcp(bits, checkpoints);
        using var block = new RowBlock(128);
        int[] expected = [.. Enumerable.Range(0, 128).Select(i => 200 + (i / 10 * 11) - i)];
        for (int i = 0; i < expected.Length; i++)
        {
            long position = block.Positions[i] = edge - 64 + i;
            bits.Set((2 * position) + expected[i]);
            checkpoints[position >> 6] = expected[i & ~63];
        }

        checkpoints[(edge >> 6) + 1] = 300;
        lcp.Read(block.Positions, expected.Length, int.MaxValue, tooFew: 0, block.Lcps);
        Assert.Equal(expected, new Span<int>(block.Lcps, expected.Length).ToArray());
    }

    [Theory]
    [MemberData(nameof(Edges))]
    public void RowsAreMergedSteppedAndDecoded(long edge)
    {
        AssertWorksAt(new DnaBwt(edge + 4096, 1, 4), edge);
        AssertWorksAt(new WideBwt<ThreeBits>(edge + 4096, 1, 5), edge);
    }

    [Fact]
    public void SamplesAreInsertedPastFourBillionBits()
    {
        const long First = 1L << 28;
        using var samples = new PackedArray(First + 128, 33);
        using var merger = new SampleMerger(samples, 1);
        (samples[First], samples[First + 1]) = (1L << 32, 7);
        ulong inserted = ((First + 1) << SampleMerger.ValueBits) | 5;
        merger.Prepare(&inserted, 1, First, First + 3, new SpareWords(null, -1));
        merger.Merge(firstValue: 1L << 32);

        Assert.Equal([1L << 32, (1L << 32) + 5, 7], new[] { samples[First], samples[First + 1], samples[First + 2] });
    }

    /// <summary>Four segments of A's.</summary>
    private static PackedText UntouchedText(long segmentSlots, bool bothStrands)
    {
        var ends = new NativeBuffer<long>(4);
        var documents = new NativeBuffer<int>(4);
        for (int i = 0; i < 4; i++)
        {
            (ends[i], documents[i]) = (((i + 1) * segmentSlots) - 1, i);
        }

        return new PackedText(new NativeBuffer<ulong>((4 * segmentSlots / 32) + 1), "ACGT"u8.ToArray(), new SegmentMap(ends, documents, bothStrands));
    }

    /// <summary>Merges 100 rows of one letter at the edge, then 100 marked rows of another, to which the first ones step.</summary>
    private static void AssertWorksAt<TBwt>(TBwt bwt, long edge)
        where TBwt : struct, IBwt
    {
        const int Rate = 2;
        using PackedText text = UntouchedText((edge + 200) / 4, bothStrands: false);
        using var batch = new Batch(text, bwt, Rate, 200) { BucketShift = 22, BucketStarts = [.. new int[(edge >> 22) + 1], 200] };
        batch.MoveTo(0, 200, cutRow: 0);
        for (int i = 0; i < 200; i++)
        {
            batch.Rows[i] = NewRow.Of(rank: 0, i, i < 100 ? batch.ContentAfter[2] : batch.ContentAfter[3] | batch.Mark);
        }

        using var merger = new BatchMerger<TBwt>(bwt, batch, 200);
        merger.Prepare(edge >> bwt.SuperblockShift, (edge >> bwt.SuperblockShift) + 1, new SpareWords(null, -1));
        merger.Merge();
        bwt.Accumulate(edge + 200, [0, 1, edge + 100, edge + 200, edge + 300, edge + 300]);
        Assert.Equal((3, edge + 150, 50), (bwt.SymbolAt(edge + 100), bwt.Step(2, edge + 50), bwt.MarkRank(edge + 150)));

        var multiples = new PackedArray(100, 40);
        using var samples = new SuffixSamples(multiples, Rate, bwt.Arrays.SegmentStarts, text.Segments);
        using var decoder = new BlockDecoder<TBwt>(bwt, samples, 100);
        using var block = new RowBlock(100);
        for (int i = 0; i < 100; i++)
        {
            multiples[i] = edge + i;
        }

        // Three rows step singly, and a hundred as a run.
        foreach (int count in (int[])[3, 100])
        {
            decoder.Decode(edge, count, block.Positions);
            Assert.Equal(Enumerable.Range(0, count).Select(i => ((edge + i) * Rate) + 1), new Span<long>(block.Positions, count).ToArray());
        }

        bwt.Dispose();
    }
}
