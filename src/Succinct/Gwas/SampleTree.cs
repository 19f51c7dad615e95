using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>Two neighbouring stretches of a tree's order, which were joined at a height.</summary>
/// <param name="First">The place of the left one's first sample.</param>
/// <param name="Middle">That of the right one's.</param>
/// <param name="End">The place after its last.</param>
/// <param name="Height">The mean distance between a sample of one and a sample of the other.</param>
internal readonly record struct Clade(int First, int Middle, int End, double Height);

/// <summary>An average-linkage tree of the samples. In its order, a set of carriers is a few runs.</summary>
/// <param name="Order">The sample at each place.</param>
/// <param name="Clades">Each comes after those within it.</param>
internal sealed record SampleTree(int[] Order, Clade[] Clades)
{
    /// <summary>About so many tests tell the distances well enough.</summary>
    private const int TestsCompared = 1 << 15;

    /// <summary>Two samples lie as far apart as the number of tests that part them. The tests are chosen by a hash of their sets.</summary>
    public static SampleTree Of(TestSets tests, int[] documents, Job job)
    {
        using var distances = new SymmetricMatrix(documents.Length);
        using (SharedSets shared = CountShared(tests, documents, job))
        {
            for (int row = 0; row < documents.Length; row++)
            {
                for (int column = 0; column < row; column++)
                {
                    distances[row, column] = shared[row, row] + shared[column, column] - (2 * shared[row, column]);
                }
            }
        }

        return Of(distances, job.Cancellation);
    }

    /// <summary>Joins the ends of a chain of nearest neighbours, which takes quadratic time. It overwrites the distances.</summary>
    public static SampleTree Of(SymmetricMatrix distances, CancellationToken cancellation)
    {
        int samples = distances.Size;
        List<int> open = [.. Enumerable.Range(0, samples)], chain = [];
        List<(int First, int LeftSize, int Size, double Height)> joins = [];

        // A cluster goes by its first sample, and its samples are a linked list.
        int[] next = new int[samples], last = [.. open], sizes = [.. Enumerable.Repeat(1, samples)];
        while (open.Count > 1)
        {
            cancellation.ThrowIfCancellationRequested();
            int tip = chain.Count > 0 ? chain[^1] : open[0], previous = chain.Count > 1 ? chain[^2] : -1, nearest = Nearest(distances, tip, previous, open);
            if (nearest != previous)
            {
                chain.AddRange(chain.Count > 0 ? [nearest] : [tip, nearest]);
                continue;
            }

            (int left, int right) = (Math.Min(tip, previous), Math.Max(tip, previous));
            joins.Add((left, sizes[left], sizes[left] + sizes[right], distances[left, right]));
            chain.RemoveRange(chain.Count - 2, 2);
            open.Remove(right);
            foreach (int other in open)
            {
                distances[left, other] = ((sizes[left] * distances[left, other]) + (sizes[right] * distances[right, other])) / (sizes[left] + sizes[right]);
            }

            (next[last[left]], last[left], sizes[left]) = (right, last[right], sizes[left] + sizes[right]);
        }

        int[] order = new int[samples], places = new int[samples];
        for (int place = 0, sample = 0; place < samples; place++, sample = next[sample])
        {
            (order[place], places[sample]) = (sample, place);
        }

        return new(order,
            [.. joins.Select(join => new Clade(places[join.First], places[join.First] + join.LeftSize, places[join.First] + join.Size, join.Height))]);
    }

    /// <summary>The fewest gains and losses along the tree that give these carriers, by Fitch's method.</summary>
    public int FewestChanges(Func<int, bool> isCarrierAt)
    {
        int[] states = [.. Enumerable.Range(0, Order.Length).Select(place => isCarrierAt(place) ? 1 : 2)];
        int changes = 0;
        foreach ((int first, int middle, _, _) in Clades)
        {
            int common = states[first] & states[middle];
            (states[first], changes) = common != 0 ? (common, changes) : (3, changes + 1);
        }

        return changes;
    }

    /// <summary>A tie goes to the previous link, so that the chain never loops.</summary>
    private static int Nearest(SymmetricMatrix distances, int tip, int previous, List<int> open)
    {
        (int nearest, double least) = (previous, previous < 0 ? double.PositiveInfinity : distances[tip, previous]);
        foreach (int other in open)
        {
            if (other != tip && distances[tip, other] < least)
            {
                (nearest, least) = (other, distances[tip, other]);
            }
        }

        return nearest;
    }

    private static SharedSets CountShared(TestSets tests, int[] documents, Job job)
    {
        const int Batch = Bits.BitMatrix.BitsPerStep;
        (ulong stride, int waiting, var set) = (((ulong)tests.Count / TestsCompared) + 1, 0, new DocumentSet(tests.Documents));
        var shared = new SharedSets(documents, tests.Documents, Batch);
        void Take(int test, ReadOnlySpan<byte> packed)
        {
            if (SetKey.Of(packed).Low % stride == 0)
            {
                set.Unpack(packed);
                shared.Put(waiting, set);
                if ((waiting = (waiting + 1) % Batch) == 0)
                {
                    shared.AddBatch(Batch, job);
                }
            }
        }

        try
        {
            for (int chunk = 0; chunk < tests.SmallerSides.Chunks; chunk++)
            {
                tests.SmallerSides.Read(chunk, Take);
            }

            shared.AddBatch(waiting, job);
            return shared;
        }
        catch
        {
            shared.Dispose();
            throw;
        }
    }
}
