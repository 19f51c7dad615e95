using System.Diagnostics;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Builds <see cref="DocumentFrequencies"/> in one more traversal (Fischer, Mäkinen and Välimäki, section 5.2).</summary>
internal static class DocumentFrequencyBuilder
{
    /// <summary>The frequencies and their working space take 2.6 bits for each symbol, beside a traversal's own memory.</summary>
    public static long BytesFor(long symbols) => symbols * 26 / 80;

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

            var memory = new AllocationGroup();
            BitVector bits = memory.Add(() => Join(trie, pieces, ChargeTrie(trie, counts), index.Text.Segments.Count));
            return memory.Add(() => new DocumentFrequencies(bits));
        }
        finally
        {
            Array.ForEach(pieces, piece => piece?.Dispose());
        }
    }

    /// <summary>
    /// Counts the duplicates whose lowest common ancestor is a string of the trie. Each count is keyed by the first row of that
    /// string's second child.
    /// </summary>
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
                    long secondChildRow = prefix.Children[0].EndsSegment ? prefix.FirstRow + 1 : prefix.Children[0].EndRow;
                    charges[secondChildRow] = duplicates;
                }
            }
        }

        return charges;
    }

    /// <summary>Concatenates the subtrees' bits and the trie's charges. Each piece is freed once copied, so the bits are never held twice.</summary>
    private static unsafe BitVector Join(PrefixTrie trie, BitVector?[] pieces, Dictionary<long, long> charges, long endMarkRows)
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

            // The first row's one is written above. If the rows end in end marks, the trie may also have charged the second row.
            bit += subtree.EndRow > subtree.FirstRow + 1 ? charges.GetValueOrDefault(subtree.FirstRow + 1) : 0;
            Debug.Assert(bit + piece.Length <= bits.Length, "The piece must fit.");
            BitCopy.Downwards(piece.Words, bit, bits.Words, bit + 1, bit + piece.Length);
            bit += piece.Length;
        }

        Debug.Assert(bit == bits.Length, "Every charge must have been written.");
        return bits;
    }
}
