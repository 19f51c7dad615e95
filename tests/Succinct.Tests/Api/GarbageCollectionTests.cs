using System.Runtime;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

/// <summary>Any collection in the process would be blamed on the library, so nothing else may run beside these tests.</summary>
[CollectionDefinition(nameof(GarbageCollectionTests), DisableParallelization = true)]
[Collection(nameof(GarbageCollectionTests))]
public class GarbageCollectionTests
{
    /// <summary>Far more than the run allocates, so the runtime has no reason of its own to collect.</summary>
    private const long AllocationBudget = 128 << 20;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARunInPartsForcesACollectionOnlyIfAllowed(bool allowed)
    {
        var random = new Random(1);
        using Sandbox files = new Sandbox().WithFasta("a.fa", random.Letters(Texts.Dna, 40_000)).WithFasta("b.fa", random.Letters(Texts.Dna, 40_000));
        var resources = new ResourceOptions { Split = true, Threads = 1, MayCollectGarbage = allowed };

        Assert.True(GC.TryStartNoGCRegion(AllocationBudget));
        try
        {
            int before = GC.CollectionCount(0);
            using var plan = RunPlan.ForMining([files.PathOf("a.fa"), files.PathOf("b.fa")], Criterion.Emerging(), new MiningOptions { Top = 1 }, resources: resources);
            Assert.Single(plan.Mine());

            Assert.Equal(allowed, GC.CollectionCount(0) > before);
        }
        finally
        {
            if (GCSettings.LatencyMode == GCLatencyMode.NoGCRegion)
            {
                GC.EndNoGCRegion();
            }
        }
    }
}
