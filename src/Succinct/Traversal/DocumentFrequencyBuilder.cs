using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Builds <see cref="DocumentFrequencies"/> in one more traversal (Fischer, Mäkinen and Välimäki, section 5.2).</summary>
internal static unsafe class DocumentFrequencyBuilder
{
    public static DocumentFrequencies Build(ISuffixArray index, int documents, MiningBuffers buffers, Job job)
    {
        job.Report(Phase.CountingDocuments, 0);
        var trie = new PrefixTrie(index, job.Threads, documents);
        var counts = new PrefixCounts(new int[documents], 1);
        var pieces = new BitVector?[trie.Subtrees.Count];
        try
        {
            using (var counters = new PerWorker<DuplicateCounter>(job, () => new DuplicateCounter(index, documents, buffers, job)))
            {
                job.ForEach(pieces.Length, (i, worker) =>
                {
                    var found = new DocumentSet(documents);
                    pieces[i] = counters[worker].Run(trie.Subtrees[i], found);
                    counts.Finish(trie.Subtrees[i], 0, found);
                    job.Report(Phase.CountingDocuments, (double)trie.Subtrees[i].EndRow / index.Text.Length);
                });
            }

            return new DocumentFrequencies(Join(trie, pieces, ChargeTrie(trie, counts), index.Text.Segments.Count));
        }
        finally
        {
            Array.ForEach(pieces, piece => piece?.Dispose());
        }
    }

    /// <summary>The duplicates whose lowest common ancestor is a string of the trie, by the row that its second child starts at.</summary>
    private static Dictionary<long, long> ChargeTrie(PrefixTrie trie, PrefixCounts counts)
    {
        Dictionary<long, long> charges = [];
        foreach (Prefix subtree in trie.Subtrees)
        {
            for (Prefix prefix = subtree.Parent!; prefix.Length > 0 && prefix.FirstRow == subtree.FirstRow; prefix = prefix.Parent!)
            {
                // Each row that ends in an end mark is a child of its own.
                long inChildren = prefix.Children.Sum(child => child.EndsSegment ? child.EndRow - child.FirstRow : counts[child].Frequencies[0]);
                long duplicates = inChildren - counts[prefix].Frequencies[0];
                if (duplicates > 0)
                {
                    charges[prefix.Children[0].EndsSegment ? prefix.FirstRow + 1 : prefix.Children[0].EndRow] = duplicates;
                }
            }
        }

        return charges;
    }

    /// <summary>Frees each piece as it is copied, so that the bits are never held twice.</summary>
    private static BitVector Join(PrefixTrie trie, BitVector?[] pieces, Dictionary<long, long> charges, long endMarkRows)
    {
        var bits = new BitVector(endMarkRows + pieces.Sum(piece => piece!.Length) + charges.Values.Sum());
        for (long row = 0; row < endMarkRows; row++)
        {
            bits.Words[row >> 6] |= 1UL << (int)row;
        }

        long bit = endMarkRows;
        for (int i = 0; i < pieces.Length; i++)
        {
            using BitVector piece = pieces[i]!;
            Prefix subtree = trie.Subtrees[i];
            bit += charges.GetValueOrDefault(subtree.FirstRow);
            bits.Set(bit);
            bit += subtree.EndRow > subtree.FirstRow + 1 ? charges.GetValueOrDefault(subtree.FirstRow + 1) : 0;
            BitCopy.Downwards(piece.Words, bit, bits.Words, bit + 1, bit + piece.Length);
            bit += piece.Length;
        }

        return bits;
    }
}
