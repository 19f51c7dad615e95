using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Index;

public class SampledIndexTests
{
    [Theory]
    [InlineData(1, 100)]
    [InlineData(2, 1)]
    [InlineData(3, 5)]
    [InlineData(64, 100)]
    public void MississippiHasItsTextbookArrays(int rate, int batch)
    {
        using PackedText text = Texts.Pack(["mississippi"], "imps");
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions { SampleRate = rate, BatchSymbols = batch }, new Job(2));
        (long[] suffixes, int[] lcps) = ReadAll(index, 5);

        Assert.Equal([11, 10, 7, 4, 1, 0, 9, 8, 6, 3, 5, 2], suffixes);
        Assert.Equal([0, 0, 1, 1, 4, 0, 0, 1, 0, 2, 1, 3], lcps);
    }

    [Fact]
    public void SmallTextsSortAtAnyRateBatchAndThreadCount() => Seeded.Check(400, random =>
    {
        string alphabet = random.Alphabet();
        string[] segments = random.Family(alphabet, random.Next(1, 12), random.Pick(8, 70, 400));
        int batch = Math.Max(segments.Sum(segment => segment.Length) / 60, random.Pick(1, 2, 7, 64, 300, 100_000));
        AssertIndexes(segments, alphabet, random, batch);
    });

    [Theory]
    [InlineData(Texts.Dna, 1_200_000, 20_000)]
    [InlineData(Texts.Dna, 1_200_000, 40)]
    [InlineData("ACDEFGHIKLMNPQRSTVWY", 200_000, 500)]
    [InlineData(null, 140_000, 3000)]
    public void TextsOfSeveralSuperblocksSort(string? alphabet, int letters, int segmentLength)
    {
        var random = new Random(letters + segmentLength);
        alphabet ??= Texts.AllBytes;
        string[] pieces = [.. Enumerable.Range(0, 3000).Select(_ => random.Letters(alphabet, 20))];
        string[] segments = [.. Enumerable.Range(0, letters / segmentLength).Select(_ => string.Concat(random.GetItems(pieces, segmentLength / 20)))];
        AssertIndexes(segments, alphabet, random, letters / 5, threads: 3, rate: 8);
    }

    [Theory]
    [InlineData(127)]
    [InlineData(255)]
    [InlineData(65_535)]
    [InlineData(65_407)]
    [InlineData((1 << 20) - 1)]
    public void TextsThatEndOnABlockEdgeSort(int letters)
    {
        var random = new Random(letters);
        foreach (string alphabet in (string[])["acgt", "abcdefghij"])
        {
            AssertIndexes([random.Letters(alphabet, letters)], alphabet, random, (letters + 1) / 2, threads: 2, rate: 4);
        }
    }

    [Fact]
    public void LongRepeatsAndLargeGroupsWithinABatchSort() => Seeded.Check(40, random =>
    {
        string alphabet = random.Alphabet(), unit = random.Letters(alphabet, random.Pick(1, 2, 7, 150, 500));
        string Repeat(int letters) => string.Concat(Enumerable.Repeat(unit, (letters / unit.Length) + 1));
        string[] segments = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ =>
            random.Letters(alphabet, random.Next(50)) + Repeat(random.Pick(100, 1500)) + random.Letters(alphabet, random.Pick(0, 0, 30)))];
        AssertIndexes(segments, alphabet, random, random.Pick(130, 700, 2500));
    });

    [Fact]
    public void CopiesThatDifferLateOrNeverSort() => Seeded.Check(10, random =>
    {
        string alphabet = random.Alphabet(), genome = random.Letters(alphabet, 6000);
        string[] segments = [.. Enumerable.Range(0, 6).Select(_ => genome[..random.Pick(6000, 6000, 5990, 3000)] + random.Letters(alphabet, random.Pick(0, 5)))];
        AssertIndexes(segments, alphabet, random, batch: 20_000);
    });

    [Fact]
    public void TiesInSeveralChunksOfRowsSort()
    {
        var random = new Random(1);
        string[] units = [.. Enumerable.Range(0, 135).Select(_ => random.Letters(Texts.Dna, 1000))];
        AssertIndexes([string.Concat(units.Select(unit => unit + unit + "A" + unit))], Texts.Dna, random, batch: 140_000, threads: 2, rate: 8);
    }

    [Fact]
    public void TheIndexOfDnaTakesUnderElevenBitsPerSymbol()
    {
        using PackedText text = Texts.Pack([new Random(1).Letters(Texts.Dna, 300_000)], Texts.Dna, bothStrands: true);
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions(), new Job(2));

        Assert.InRange(8.0 * index.Lcp.Bytes / text.Length, 2, 2.51);
        Assert.InRange(8.0 * (text.Bytes + index.Bwt.Arrays.Bytes + index.Samples.Bytes + index.Lcp.Bytes) / text.Length, 7, 11);
    }

    private static void AssertIndexes(string[] segments, string alphabet, Random random, int batch, int? threads = null, int? rate = null)
    {
        bool both = alphabet == Texts.Dna && random.Next(2) == 0;
        int[] symbols = Texts.Symbols(segments, alphabet, both);
        using PackedText text = Texts.Pack(segments, alphabet, both);
        var options = new IndexOptions { SampleRate = rate ?? random.Pick(1, 2, 3, 8, 16, 64), BatchSymbols = batch };
        using SampledIndex index = SampledIndexBuilder.Build(text, options, new Job(threads ?? random.Pick(1, 2, 5)));
        (long[] suffixes, int[] lcps) = ReadAll(index, rate is null ? random.Pick(1, 9, 64, 1000) : RowBlock.MostRows);

        // End marks may sort in any order, so the rows are checked pair by pair, not against one sorted list.
        int[] rowOf = new int[symbols.Length];
        Array.Fill(rowOf, -1);
        for (int row = 0; row < suffixes.Length; row++)
        {
            rowOf[suffixes[row]] = row;
        }

        Assert.DoesNotContain(-1, rowOf);
        for (int row = 0; row < suffixes.Length; row++)
        {
            long position = suffixes[row], previous = suffixes[Math.Max(0, row - 1)];
            int shared = 0;
            while (symbols[previous + shared] != 0 && symbols[previous + shared] == symbols[position + shared])
            {
                shared++;
            }

            int before = position == 0 ? 0 : symbols[position - 1];
            bool holds = shared == lcps[row] && symbols[previous + shared] <= symbols[position + shared]
                && index.Bwt.SymbolAt(row) == before && (before == 0 || index.Bwt.Step(before, row) == rowOf[position - 1]);
            Assert.True(holds, holds ? null : $"Row {row} of {suffixes.Length} with {options}");
        }

        for (int symbol = 1; symbol <= alphabet.Length; symbol++)
        {
            Assert.Equal(symbols.AsSpan().Count(symbol), index.Bwt.Step(symbol, symbols.Length) - index.Bwt.Step(symbol, 0));
        }
    }

    private static unsafe (long[] Suffixes, int[] Lcps) ReadAll(SampledIndex index, int blockRows)
    {
        long[] suffixes = new long[index.Text.Length];
        int[] lcps = new int[suffixes.Length];
        using var block = new RowBlock(blockRows);
        using IRowReader reader = index.OpenRows(blockRows);
        for (int row = 0; row < suffixes.Length; row += blockRows)
        {
            block.MoveTo(row, Math.Min(blockRows, suffixes.Length - row));
            reader.ReadPositions(block);
            reader.ReadLcps(block);
            new Span<long>(block.Positions, block.Count).CopyTo(suffixes.AsSpan(row));
            new Span<int>(block.Lcps, block.Count).CopyTo(lcps.AsSpan(row));
        }

        return (suffixes, lcps);
    }
}
