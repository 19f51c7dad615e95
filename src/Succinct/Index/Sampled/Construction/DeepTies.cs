using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Sorts the rows of a batch that are still tied, in linear time however long their repeats are.</summary>
/// <remarks>
/// Tied suffixes start with the same letter, so they compare as the suffixes after them do. The tied positions, each stretch
/// of them with the untied position that ends it, therefore make a short text that sorts in the same order, if each is named
/// by its place in the order so far. Induced sorting orders that text on one thread.
/// </remarks>
internal sealed unsafe class DeepTies(Batch batch, BitVector positions, BitVector rows)
{
    private const int RowsPerChunk = 1 << 16;

    /// <summary>The slots that <see cref="InducedSorter"/> reads on either side of its arrays.</summary>
    private const int Margin = 32;

    /// <summary>Overwrites the batch's keys.</summary>
    public static void Sort(Batch batch, bool[] bucketHasTies, Job job)
    {
        using BitVector positions = new(batch.Length + 1), rows = new(batch.Length);
        var ties = new DeepTies(batch, positions, rows);
        job.ForEach(bucketHasTies.Length, bucket =>
        {
            if (bucketHasTies[bucket])
            {
                ties.MarkPositions(batch.BucketStarts[bucket], batch.BucketStarts[bucket + 1]);
            }
        });
        job.ForEach((batch.Length + RowsPerChunk - 1) / RowsPerChunk, chunk => ties.MarkRows(chunk * RowsPerChunk, Math.Min(batch.Length, (chunk + 1) * RowsPerChunk)));
        ties.SortMarked();
    }

    /// <summary>Marks the position of each tied row, and the position after it.</summary>
    [MethodImpl(Kernel.Loop)]
    private void MarkPositions(int start, int end)
    {
        void Mark(ulong row)
        {
            for (long position = NewRow.PositionOf(row), last = position + 1; position <= last; position++)
            {
                if (!positions[position])
                {
                    positions.Set(position);
                }
            }
        }

        for (ulong* row = batch.Rows + start + 1, last = batch.Rows + end; row < last; row++)
        {
            if ((*row & NewRow.IsTied) != 0)
            {
                Mark(row[-1]);
                Mark(row[0]);
            }
        }
    }

    /// <summary>Marks the rows of the marked positions. The first row must start a word.</summary>
    [MethodImpl(Kernel.Loop)]
    private void MarkRows(long start, long end)
    {
        ulong* sorted = batch.Rows, marked = positions.Words;
        for (long first = start; first < end; first += 64)
        {
            ulong word = 0;
            for (long row = first, last = Math.Min(end, first + 64); row < last; row++)
            {
                long position = NewRow.PositionOf(sorted[row]);
                word |= ((marked[position >> 6] >> (int)position) & 1) << (int)row;
            }

            rows.Words[first >> 6] = word;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void SortMarked()
    {
        using var ranks = new RankSelect(positions);
        int length = (int)ranks.Ones;

        // The keys' memory holds the short text, then its suffix array, and the sorter's buckets in what is left.
        int* text = (int*)batch.Keys, suffixes = text + length + 1, rest = suffixes + length + Margin;
        int restLength = (int)Math.Max(0, (batch.KeyBytes / sizeof(int)) - (rest - text));
        Debug.Assert((2L * length) + 1 <= batch.KeyBytes / sizeof(int));
        int names = Name(ranks, text);
        InducedSorter.Sort(text, length, names, suffixes, new Span<int>(rest, restLength));

        int* positionOf = text;
        for (long i = 0, position = -1; i < length; i++)
        {
            positionOf[i] = (int)(position = positions.NextOne(position + 1));
        }

        // The marked rows take the marked positions in their sorted order. Only those of one rank change places.
        for (long i = 0, row = -1; i < length; i++)
        {
            int position = positionOf[suffixes[i]];
            if (position < batch.Length)
            {
                row = rows.NextOne(row + 1);
                batch.Rows[row] = NewRow.Of(NewRow.RankOf(batch.Rows[row]), position, batch.ContentAt(position));
            }
        }
    }

    /// <summary>Writes the short text, and returns the number of its names. The suffix after the batch has a name of its own.</summary>
    [MethodImpl(Kernel.Loop)]
    private int Name(RankSelect ranks, int* text)
    {
        bool hasCut = positions[batch.Length];
        long markedRows = ranks.Ones - (hasCut ? 1 : 0), belowCut = hasCut ? batch.CountBelowCut() : long.MaxValue;
        int names = 0, namesBelowCut = 0;
        for (long i = 0, index = -1; i < markedRows; i++)
        {
            ulong row = batch.Rows[index = rows.NextOne(index + 1)];
            names += (row & NewRow.IsTied) == 0 ? 1 : 0;
            namesBelowCut = index < belowCut ? names : namesBelowCut;
            text[ranks.Rank(NewRow.PositionOf(row))] = index < belowCut ? names - 1 : names;
        }

        if (hasCut)
        {
            text[markedRows] = namesBelowCut;
        }

        return names + (hasCut ? 1 : 0);
    }
}
