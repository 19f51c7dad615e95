using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>The two passes over all the tests, which go through their runs in the order of a study's samples.</summary>
internal sealed class TestProducts(TestSets tests, Study study, Job job)
{
    /// <summary>The sum of xxᵀ over all tests. It is right once it is centred.</summary>
    public SymmetricMatrix Kinship(AllocationGroup owner)
    {
        SymmetricMatrix sums = owner.Add(() => new SymmetricMatrix(study.Samples));
        Lock[] rowLocks = [.. study.Documents.Select(_ => new Lock())];
        ForEachBatch(Phase.Relating, batch => batch.AddProducts(sums, rowLocks));
        sums.TakePrefixSums();
        return sums;
    }

    /// <summary>For each test, xᵀPy and xᵀPx. It overwrites P.</summary>
    public (double Score, double Information)[] Scores(Projection projection)
    {
        (double[] residuals, SymmetricMatrix matrix) = projection.TakePrefixSums();
        var sums = new (double, double)[tests.Count];
        ForEachBatch(Phase.Testing, batch => batch.Multiply(residuals, matrix, sums));
        return sums;
    }

    private void ForEachBatch(Phase phase, Action<RunBatch> use)
    {
        int[] placeOfDocument = new int[tests.Documents];
        foreach ((int place, int document) in study.Documents.Index())
        {
            placeOfDocument[document] = place;
        }

        (Action<int> meter, int chunks, int next) = (job.Meter(phase, tests.SmallerSides.Chunks), tests.SmallerSides.Chunks, -1);
        job.ForEach(Math.Min(job.Threads, chunks), _ =>
        {
            (var batch, int[] members) = (new RunBatch(study.Samples), new int[tests.Documents]);
            void Add(int test, ReadOnlySpan<byte> packed)
            {
                Span<int> places = members.AsSpan(0, DocumentSet.Unpack(packed, members, out int _));
                foreach (ref int member in places)
                {
                    member = placeOfDocument[member];
                }

                batch.Add(test, places, tests.IsCommon(test));
                if (batch.IsFull)
                {
                    use(batch);
                    batch.Clear();
                }
            }

            for (int chunk; (chunk = Interlocked.Increment(ref next)) < chunks; meter(1))
            {
                tests.SmallerSides.Read(chunk, Add);
            }

            use(batch);
        });
    }
}
