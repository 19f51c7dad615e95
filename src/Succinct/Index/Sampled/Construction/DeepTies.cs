using System.Diagnostics;
using System.Numerics;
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

    // For each chunk of rows, and for their end: the marked rows before it, and how many of those start a new name.
    private readonly (int Rows, int Names)[] _before = new (int, int)[((batch.Length + RowsPerChunk - 1) / RowsPerChunk) + 1];

    private int Chunks => _before.Length - 1;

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
        job.ForEach(ties.Chunks, ties.MarkRows);
        ties.SortMarked(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OneIfTied(ulong row) => (int)((row & NewRow.IsTied) / NewRow.IsTied);

    /// <summary>Marks the position of each tied row, and the position after it.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private void MarkPositions(int start, int end)
    {
        long* tied = stackalloc long[Cache.Burst];
        for (ulong* row = batch.Rows + start, last = batch.Rows + end - 1; row <= last;)
        {
            int count = 0;
            for (; row <= last && count < Cache.Burst; row++)
            {
                // The first row of a tie has no flag of its own.
                tied[count] = NewRow.PositionOf(*row);
                count += OneIfTied(row < last ? row[0] | row[1] : row[0]);
            }

            for (int i = 0; i < count; i++)
            {
                positions.Prefetch(tied[i]);
            }

            for (int i = 0; i < count; i++)
            {
                MarkOnce(tied[i]);
                MarkOnce(tied[i] + 1);
            }
        }
    }

    /// <summary>Setting a bit is atomic, and far slower than testing it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkOnce(long position)
    {
        if (!positions[position])
        {
            positions.Set(position);
        }
    }

    /// <summary>Marks a chunk's rows whose positions are marked, and counts them.</summary>
    [MethodImpl(Kernel.Loop)]
    private void MarkRows(int chunk)
    {
        ulong* sorted = batch.Rows, marked = positions.Words;
        int count = 0, tied = 0;
        for (long first = (long)chunk * RowsPerChunk, end = Math.Min(batch.Length, first + RowsPerChunk); first < end; first += 64)
        {
            ulong word = 0;
            for (long row = first, last = Math.Min(end, first + 64); row < last; row++)
            {
                long position = NewRow.PositionOf(sorted[row]);
                word |= ((marked[position >> 6] >> (int)position) & 1) << (int)row;
                tied += OneIfTied(sorted[row]);
            }

            rows.Words[first >> 6] = word;
            count += BitOperations.PopCount(word);
        }

        _before[chunk + 1] = (count, count - tied);
    }

    private void SortMarked(Job job)
    {
        for (int chunk = 1; chunk <= Chunks; chunk++)
        {
            _before[chunk] = (_before[chunk - 1].Rows + _before[chunk].Rows, _before[chunk - 1].Names + _before[chunk].Names);
        }

        // The keys' memory holds the short text, then its suffix array, and the sorter's buckets in what is left.
        using NativeBuffer<int> ranks = CountMarksBeforeWords();
        int length = ranks[ranks.Length - 1], names = _before[^1].Names;
        int* text = (int*)batch.Keys, suffixes = text + length + 1, rest = suffixes + length + Margin;
        Debug.Assert((2L * length) + 1 <= batch.KeyBytes / sizeof(int));

        // The suffix after the batch may end a stretch. It has no row here, but a name of its own among theirs.
        int belowCut = positions[batch.Length] ? batch.CountBelowCut() : int.MaxValue;
        job.ForEach(Chunks, chunk => Name(chunk, ranks.Pointer, belowCut, text));
        (int rowsBelowCut, int namesBelowCut) = belowCut == int.MaxValue ? (length, 0) : CountBefore(belowCut);
        if (rowsBelowCut < length)
        {
            text[length - 1] = namesBelowCut;
            names++;
        }

        InducedSorter.Sort(text, length, names, suffixes, new Span<int>(rest, (int)Math.Max(0, (batch.KeyBytes / sizeof(int)) - (rest - text))));
        int* positionOf = text;
        job.ForEachItem(positions.Buffer.Length, RowsPerChunk / 64, word =>
        {
            int* position = positionOf + ranks[word];
            for (ulong marks = positions.Words[word]; marks != 0; marks &= marks - 1)
            {
                *position++ = (word << 6) + BitOperations.TrailingZeroCount(marks);
            }
        });
        job.ForEach(Chunks, chunk => Rewrite(chunk, suffixes, positionOf, rowsBelowCut));
    }

    /// <summary>For each word of the marked positions, and for their end, the marks before it.</summary>
    private NativeBuffer<int> CountMarksBeforeWords()
    {
        var before = new NativeBuffer<int>(positions.Buffer.Length + 1);
        for (long word = 0; word < positions.Buffer.Length; word++)
        {
            before[word + 1] = before[word] + BitOperations.PopCount(positions.Words[word]);
        }

        return before;
    }

    /// <summary>The marked rows before a row, and their names.</summary>
    private (int Rows, int Names) CountBefore(int end)
    {
        (int count, int names) = _before[end / RowsPerChunk];
        for (int row = end - (end % RowsPerChunk); row < end; row++)
        {
            (count, names) = rows[row] ? (count + 1, names + 1 - OneIfTied(batch.Rows[row])) : (count, names);
        }

        return (count, names);
    }

    /// <summary>Writes the names of a chunk's marked rows into the short text.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private void Name(int chunk, int* marksBeforeWord, int belowCut, int* text)
    {
        int* slots = stackalloc int[Cache.Burst], given = stackalloc int[Cache.Burst];
        (int done, int names) = _before[chunk];
        long index = ((long)chunk * RowsPerChunk) - 1;
        for (int count; (count = Math.Min(Cache.Burst, _before[chunk + 1].Rows - done)) > 0; done += count)
        {
            for (int i = 0; i < count; i++)
            {
                ulong row = batch.Rows[index = rows.NextOne(index + 1)];
                names += 1 - OneIfTied(row);
                (slots[i], given[i]) = ((int)NewRow.PositionOf(row), index < belowCut ? names - 1 : names);
            }

            for (int i = 0; i < count; i++)
            {
                int word = slots[i] >> 6;
                slots[i] = marksBeforeWord[word] + BitOperations.PopCount(positions.Words[word] & Word.Below(slots[i]));
            }

            for (int i = 0; i < count; i++)
            {
                Cache.Prefetch(text + slots[i]);
            }

            for (int i = 0; i < count; i++)
            {
                text[slots[i]] = given[i];
            }
        }
    }

    /// <summary>Gives a chunk's marked rows the marked positions in their sorted order. Only those of one rank change places.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private void Rewrite(int chunk, int* suffixes, int* positionOf, int rowsBelowCut)
    {
        int* sorted = stackalloc int[Cache.Burst];
        long index = ((long)chunk * RowsPerChunk) - 1;
        for (int done = _before[chunk].Rows, count; (count = Math.Min(Cache.Burst, _before[chunk + 1].Rows - done)) > 0; done += count)
        {
            for (int i = 0; i < count; i++)
            {
                sorted[i] = suffixes[done + i < rowsBelowCut ? done + i : done + i + 1];
                Cache.Prefetch(positionOf + sorted[i]);
            }

            for (int i = 0; i < count; i++)
            {
                sorted[i] = positionOf[sorted[i]];
                batch.PrefetchContent(sorted[i]);
            }

            for (int i = 0; i < count; i++)
            {
                ulong* row = batch.Rows + (index = rows.NextOne(index + 1));
                *row = NewRow.Of(NewRow.RankOf(*row), sorted[i], batch.ContentAt(sorted[i]));
            }
        }
    }
}
