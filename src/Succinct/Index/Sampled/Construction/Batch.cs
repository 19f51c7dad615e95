using System.Diagnostics;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>A stretch of the text that is being added to the transform, with the two arrays that all threads work on.</summary>
internal sealed unsafe class Batch : IDisposable
{
    public const int BytesPerSymbol = sizeof(long) + sizeof(ulong);

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<long> _keys;
    private readonly NativeBuffer<ulong> _rows;
    private readonly long[] _symbolOfCode;

    public Batch(PackedText text, IBwt bwt, int sampleRate, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, 1 << NewRow.PositionBits);
        (Text, SampleRate) = (text, sampleRate);
        Mark = 1UL << (bwt.PlaneCount - 1);
        ContentAfter = [NewRow.StartsSegment, .. Enumerable.Range(1, text.Letters.Length).Select(symbol => (ulong)bwt.PlaneBits(symbol))];
        _symbolOfCode = [.. Enumerable.Range(1, text.Letters.Length).Select(symbol => SuffixKey.OfLetter(rank: 0, symbol))];
        _keys = _memory.Allocate<long>(capacity + 2 + BucketSorter.KeysFetchedInRepeat);
        _rows = _memory.Allocate<ulong>(capacity);
    }

    public PackedText Text { get; }

    public int SampleRate { get; }

    /// <summary>The bit of a <see cref="NewRow"/> that marks a sample.</summary>
    public ulong Mark { get; }

    /// <summary>For each symbol, the content of the row of a suffix that follows it.</summary>
    public ulong[] ContentAfter { get; }

    public long Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>The rows that the transform has so far.</summary>
    public long OldRows => Text.Length - Start - Length;

    /// <summary>The row of the suffix right after the batch.</summary>
    public long CutRow { get; private set; }

    /// <summary>A <see cref="SuffixKey"/> for each position, and one for the cut. Once the rows are sorted, it is free for other use.</summary>
    public long* Keys => _keys.Pointer;

    /// <summary>The bytes at <see cref="Keys"/> that this batch may use.</summary>
    public long KeyBytes => (Length + 2L) * sizeof(long);

    /// <summary>A <see cref="NewRow"/> for each suffix, in order once they are sorted.</summary>
    public ulong* Rows => _rows.Pointer;

    /// <summary>A bucket holds the new rows whose ranks agree in all but this many low bits.</summary>
    public int BucketShift { get; set; }

    /// <summary>Where each bucket starts in <see cref="Rows"/>, and where the last ends.</summary>
    public int[] BucketStarts { get; set; } = [];

    /// <summary>Starts on a stretch, after which there must be no end mark.</summary>
    public void MoveTo(long start, long end, long cutRow)
    {
        Debug.Assert(start >= 0 && start < end && end <= Text.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end - start, _rows.Length, nameof(end));
        (Start, Length, CutRow) = (start, (int)(end - start), cutRow);
        Keys[Length] = SuffixKey.OfCut(cutRow);
    }

    /// <summary>Writes the keys of some positions, as yet without their ranks.</summary>
    public void Unpack(int first, int end)
    {
        for (int segment = Text.Segments.SegmentAt(Start + first); first < end; segment++, first++)
        {
            int letters = (int)Math.Min(end, Text.Segments.EndOf(segment) - Start) - first;
            Text.Unpack<long>(Start + first, _keys.Slice(first, letters), _symbolOfCode);
            if ((first += letters) < end)
            {
                Keys[first] = SuffixKey.OfEndMark(first);
            }
        }
    }

    /// <summary>The symbol at a position of the batch, or at the one before it. An end mark stands before the text.</summary>
    public int SymbolAt(long position) =>
        Start + position < 0 || Text.Segments.LettersFrom(Start + position) == 0 ? 0 : Text.CodeAt(Start + position) + 1;

    /// <summary>The planes and flags of a position's row, read from the text.</summary>
    public ulong ContentAt(long position) =>
        ContentAfter[SymbolAt(position - 1)] | ((Start + position) % SampleRate == 0 ? Mark : 0) | (position == 0 ? NewRow.StartsBatch : 0);

    /// <summary>Starts loading the letter that <see cref="ContentAt"/> reads.</summary>
    public void PrefetchContent(long position) => Text.Prefetch(Math.Max(0, Start + position - 1));

    /// <summary>The bucket that holds an index of <see cref="Rows"/>.</summary>
    public int BucketOf(int index) => new ReadOnlySpan<int>(BucketStarts).CountBelow(index + 1) - 1;

    /// <summary>The rows so far that are smaller than a new row of some bucket.</summary>
    public long RankOf(int bucket, ulong row) => ((long)bucket << BucketShift) + NewRow.RankOf(row);

    /// <summary>How many of the sorted rows will lie before a row after the merge.</summary>
    public int CountBefore(long row) => Numbers.CountWhile(Length, index => RankOf(BucketOf(index), Rows[index]) + index < row);

    /// <summary>How many of the sorted suffixes start with a smaller symbol.</summary>
    public int CountBelow(int symbol) => Numbers.CountWhile(Length, index => SymbolAt(NewRow.PositionOf(Rows[index])) < symbol);

    /// <summary>How many of the sorted suffixes are smaller than the one after the batch.</summary>
    public int CountBelowCut() => Numbers.CountWhile(Length, index => RankOf(BucketOf(index), Rows[index]) <= CutRow);

    public void Dispose() => _memory.Dispose();
}
