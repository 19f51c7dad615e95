using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Tests.Bits;

public class NativeMemoryTests
{
    private const int Margins = 2 * NativeBuffer<byte>.Margin;

    [Fact]
    public void ALedgerCountsItsOwnWorkersAndNoOtherThread()
    {
        using var ledger = NativeLedger.Open();
        using var bothHaveAllocated = new Barrier(2);
        new Job(2).ForEach(2, _ =>
        {
            using var buffer = new NativeBuffer<byte>(1000);
            bothHaveAllocated.SignalAndWait();
        });
        var unrelated = new Thread(() => new NativeBuffer<byte>(1 << 20).Dispose());
        unrelated.UnsafeStart();
        unrelated.Join();

        Assert.Equal((2, 0, 2 * (1000 + Margins)), (ledger.Allocations, ledger.LiveBytes, ledger.PeakBytes));
    }

    [Fact]
    public void MemoryThatTheSystemRefusesIsNotCounted()
    {
        using var ledger = NativeLedger.Open();
        Assert.ThrowsAny<OutOfMemoryException>(() => new NativeBuffer<byte>(1L << 60));
        Assert.Equal(0, ledger.LiveBytes);
    }

    [Theory]
    [InlineData(Texts.Dna, 8, 1)]
    [InlineData(Texts.Dna, 1, 2)]
    [InlineData("ACDEFGHIKLMNPQRSTVWY", 4, 3)]
    public void ABuildThatFailsAtAnyAllocationLeavesNothing(string alphabet, int rate, int threads)
    {
        var random = new Random(rate);
        using PackedText text = Texts.Pack([random.Letters(alphabet, 50_000), random.Letters(alphabet, 20_000)], alphabet);
        var options = new IndexOptions { SampleRate = rate, BatchSymbols = 20_000 };
        Assert.InRange(FailEachAllocation(() => SampledIndexBuilder.Build(text, options, new Job(threads))), 20, 200);
    }

    [Fact]
    public void OpenNodesThatFailToAllocateLeaveNothing() => Assert.Equal(2, FailEachAllocation(() => new OpenNodes(64)));

    [Fact]
    public void ReadingThatFailsAtAnyAllocationLeavesNothing() => Assert.InRange(FailEachAllocation(SomeSequences), 11, 50);

    [Fact]
    public void MiningThatFailsAtAnyAllocationLeavesNothing()
    {
        using var sequences = SequenceSet.FromStrings([("a", ["ACGTACGGT", "TTACGGA"]), ("b", ["ACGGT"]), ("c", ["CCGTA"])], Alphabet.Dna);
        using var index = SequenceIndex.Build(sequences);
        MiningResult result = index.Mine(Criterion.Where(_ => true), new MiningOptions { Threads = 1 });

        Assert.InRange(FailEachAllocation(() => Assert.NotEmpty(result.ToList())), 7, 50);
        Assert.InRange(FailEachAllocation(() => Assert.NotEmpty(index.Locate("ACG"))), 3, 50);
    }

    [Fact]
    public void SavingAndOpeningThatFailAtAnyAllocationLeaveNothing()
    {
        using var sandbox = new Sandbox();
        string path = sandbox.PathOf("small.sidx");
        using var sequences = SequenceSet.FromStrings([("d", ["ACGTACGGT", "TTACGGA"])], Alphabet.Dna);
        using var index = SequenceIndex.Build(sequences);

        Assert.InRange(FailEachAllocation(() => index.Save(path, threads: 1)), 7, 500);
        Assert.InRange(FailEachAllocation(() => SequenceIndex.Open(path)), 4, 50);
    }

    [Fact]
    public void ABufferDroppedUndisposedIsFreed() => AssertFreedOnceDropped(() => new NativeBuffer<long>(1 << 20));

    [Fact]
    public void AnIndexDroppedUndisposedIsFreed() => AssertFreedOnceDropped(() => SequenceIndex.Build(SomeSequences()));

    [Fact]
    public void ASavedIndexDroppedUndisposedIsUnmapped()
    {
        using var sandbox = new Sandbox();
        string path = sandbox.PathOf("dropped.sidx");
        using (SequenceSet sequences = SomeSequences())
        using (var index = SequenceIndex.Build(sequences))
        {
            index.Save(path);
        }

        AssertFreedOnceDropped(() => SequenceIndex.Open(path));
        if (OperatingSystem.IsLinux())
        {
            Assert.DoesNotContain(path, File.ReadAllText("/proc/self/maps"), StringComparison.Ordinal);
        }
    }

    private static SequenceSet SomeSequences() => SequenceSet.FromStrings([("d", [new Random(1).Letters(Texts.Dna, 5000)])], Alphabet.Dna);

    private static int FailEachAllocation(Func<IDisposable> create) => FailEachAllocation(() => create().Dispose());

    /// <summary>Makes the first allocation fail, then the second, and so on until none is left. Returns their number.</summary>
    private static int FailEachAllocation(Action work)
    {
        for (int failing = 0; ; failing++)
        {
            using var ledger = NativeLedger.Open(failing);
            Exception? failure = Record.Exception(work);
            Assert.Equal((failing, 0), (failing, ledger.LiveBytes));
            if (ledger.Allocations <= failing)
            {
                Assert.Null(failure);
                return failing;
            }

            Assert.IsType<InsufficientMemoryException>(failure);
        }
    }

    private static void AssertFreedOnceDropped(Func<IDisposable> create)
    {
        using var ledger = NativeLedger.Open();
        HoldThenDrop(create, ledger);

        // A worker that has just finished may refer to its last task for a moment longer.
        for (int attempt = 0; attempt < 20 && ledger.LiveBytes > 0; attempt++)
        {
            Collect();
        }

        Assert.Equal(0, ledger.LiveBytes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void HoldThenDrop(Func<IDisposable> create, NativeLedger ledger)
    {
        IDisposable owner = create();
        long held = ledger.LiveBytes;
        Collect();
        Assert.True(held > 0);
        Assert.Equal(held, ledger.LiveBytes);
        GC.KeepAlive(owner);
    }

    private static void Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }
}
