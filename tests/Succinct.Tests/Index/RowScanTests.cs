using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Index;

public class RowScanTests
{
    [Fact]
    public void EveryWayOfScanningGivesTheWantedNodesOfTheWholeLcpArray() => Seeded.Check(150, random =>
    {
        string alphabet = random.Alphabet();
        string[] segments = [.. random.Family(alphabet, random.Next(1, 12), random.Pick(8, 70, 300)), random.Letters(alphabet, 300)];
        using PackedText text = Texts.Pack(segments, alphabet, bothStrands: alphabet == Texts.Dna && random.Next(2) == 0);
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions { SampleRate = random.Pick(2, 3, 16) }, new Job(1));
        int shortest = random.Pick(1, 3, 10, 35, 70), blockRows = random.Pick(1, 9, 200, 5000);
        var wanted = new RowScan(shortest, random.Pick(int.MaxValue, shortest, shortest + 30), FewestRows: random.Pick(2, 3, 4, 7, 20));
        List<(long, long, int)> expected = Nodes(index, wanted, (_, block) => WholeLcps(index, block), blockRows);

        foreach ((bool probes, bool comparesText) in ((bool, bool)[])[(false, false), (false, true), (true, false), (true, true)])
        {
            RowScan scan = wanted with { Probes = probes, ComparesText = comparesText };
            using IRowReader reader = index.OpenRows(blockRows);
            Assert.Equal(expected, Nodes(index, scan, (continues, block) => reader.ReadNodes(block, scan, text.Segments, continues), blockRows));
        }
    });

    [Theory]
    [InlineData(false, 1, 1, false, false)]
    [InlineData(false, 1, 20, false, true)]
    [InlineData(false, 24, 20, true, true)]
    [InlineData(true, 24, 4, false, false)]
    public void TheLcpArrayIsBuiltUnlessTheThresholdsLeaveLittle(bool isCohort, int shortest, int fewestRows, bool probes, bool comparesText)
    {
        var random = new Random(1);
        string genome = random.Letters(Texts.Dna, 8000);
        using PackedText text = Texts.Pack([.. Enumerable.Range(0, 8).Select(_ => isCohort ? genome : random.Letters(Texts.Dna, 8000))], Texts.Dna);
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions { SampleRate = 4, DefersLcp = true }, new Job(2));
        RowScan scan = index.PlanScan(new RowScan(shortest, int.MaxValue, fewestRows), new Job(2));

        Assert.Equal((probes, comparesText), (scan.Probes, scan.ComparesText));
        Assert.Equal(comparesText, index.Components.Single(component => component.Name == "LCP").Bytes == 0);
    }

    private static void WholeLcps(SampledIndex index, RowBlock block)
    {
        block.FindDocuments(index.Text.Segments);
        unsafe
        {
            index.Lcp.Read(block.Positions, block.Count, int.MaxValue, tooFew: 0, block.Lcps);
        }
    }

    /// <summary>The first row, the end and the depth of each wanted node.</summary>
    private static List<(long, long, int)> Nodes(SampledIndex index, RowScan scan, Action<bool, RowBlock> readLcps, int blockRows)
    {
        List<(long, long, int)> nodes = [];
        using var block = new RowBlock(blockRows);
        using IRowReader reader = index.OpenRows(blockRows);
        foreach ((long first, long end) in reader.RowsToVisit(0, index.Text.Length, scan, block))
        {
            List<int> depths = [];
            for (long row = first; row < end; row += blockRows)
            {
                block.MoveTo(row, (int)Math.Min(blockRows, end - row));
                reader.ReadPositions(block);
                readLcps(row > first, block);
                Assert.Equal(block.PositionSpan.ToArray().Select(index.Text.Segments.DocumentAt), block.DocumentSpan.ToArray());
                depths.AddRange(block.LcpSpan.ToArray().Select(lcp => lcp < scan.Shortest ? 0 : Math.Min(lcp, scan.Longest)));
            }

            var open = new Stack<(long First, int Depth)>([(first, 0)]);
            for (long row = first + 1; row <= end; row++)
            {
                (long start, int depth) = (row - 1, row < end ? depths[(int)(row - first)] : 0);
                while (open.Peek().Depth > depth)
                {
                    (start, int closed) = open.Pop();
                    nodes.AddRange(row - start >= scan.FewestRows ? [(start, row, closed)] : []);
                }

                if (open.Peek().Depth < depth)
                {
                    open.Push((start, depth));
                }
            }
        }

        return nodes;
    }
}
