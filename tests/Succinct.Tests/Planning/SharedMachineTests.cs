using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Planning;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Tests.Planning;

public sealed class SharedMachineTests : IDisposable
{
    private readonly Sandbox _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void ThreadsGoBeforeSamplesAndPartsUnlessTheyAreGiven()
    {
        var random = new Random(3);
        _files.WithFasta("a.fa", Enumerable.Range(0, 8).Select(_ => random.Letters(Texts.Dna, 500_000)));
        (int Threads, int Rate, int Parts, long Bytes) Plan(ResourceOptions resources)
        {
            using RunPlan plan = RunPlan.ForMining(
                [_files.PathOf("a.fa")], Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All)), resources: resources with { Form = IndexForm.Sampled, Cores = 64 });
            return (plan.Threads, plan.SampleRate, plan.Parts.Count, plan.MemoryBytes);
        }

        (_, int rate, _, long bytes) = Plan(new ResourceOptions { Threads = 4 });
        (int Threads, int Rate, int Parts, long Bytes) tight = Plan(new ResourceOptions { MaxMemory = bytes });

        Assert.Equal((rate, 1), (tight.Rate, tight.Parts));
        Assert.InRange(tight.Threads, 4, 63);
        Assert.InRange(tight.Bytes, 0, bytes);
        Assert.Equal(64, Plan(new ResourceOptions { MaxMemory = 8L << 30 }).Threads);
        Assert.Equal(tight.Threads + 1, Plan(new ResourceOptions { MaxMemory = bytes, Threads = tight.Threads + 1 }).Threads);
    }

    [Fact]
    public void ALimitOnAddressSpaceCountsLessWhatIsReservedAndIsNamed()
    {
        _files.With("proc/self/maps", "10000000-50000000 ---p 00000000 00:00 0\n50000000-90000000 r--s 00000000 08:01 7 /an index.sidx\n");
        var given = new MemoryLimit(8L << 30, "--max-memory");
        MemoryLimit limit = given.Within(4L << 30, _files.PathOf(""));

        Assert.InRange(limit.Bytes, 2L << 30, 3L << 30);
        Assert.Contains("Raise ulimit -v", limit.Refuse(5L << 30, null).Message);
        Assert.Equal(given, given.Within(64L << 30, _files.PathOf("")));
    }

    [Fact]
    public void CountingDuplicatesInOneHugeSubtreeTakesLessThanAByteForEachRow()
    {
        const int Run = 100_000;
        var job = new Job(1);
        using PackedText text = Texts.Pack([new string('A', Run), new string('A', Run)], Texts.Dna);
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions(), job);
        Prefix largest = new PrefixTrie(index, 1, 2).Subtrees.MaxBy(subtree => subtree.EndRow - subtree.FirstRow)!;
        using var counter = new DuplicateCounter(index, 2, new MiningBuffers(BlockRows: 256, PlainNodes: 1 << 17), job);
        using NativeLedger ledger = NativeLedger.Open();
        using BitVector charges = counter.Run(largest, new DocumentSet(2));

        long rows = largest.EndRow - largest.FirstRow;
        Assert.Equal(rows + (rows - 2), charges.Length);
        Assert.InRange(ledger.PeakBytes, 1, 2 * Run * 3 / 4);
    }
}
