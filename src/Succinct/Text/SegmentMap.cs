using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>
/// The document-boundary lookup: which unbroken stretch of letters (segment), and so which document, holds a position.
/// </summary>
/// <remarks>
/// The forward strand is its segments, each followed by an end mark. With both strands, the second half of the text is the
/// reverse complement of the first, so only forward segments are stored. Each takes 12 bytes, and 4 to 16 more in a
/// directory that maps a position to a nearby segment. This replaces the n-bit vector of Fischer, Mäkinen and Välimäki, section
/// 4.1.1, and is small enough to stay in cache. Positions must lie inside the text, which only assertions check.
/// </remarks>
internal sealed unsafe class SegmentMap : IDisposable
{
    private const int FewestBuckets = 1024;
    private const int BucketsThatStayInCache = 1 << 18;

    /// <summary>A map of up to this many segments stays in the second-level cache.</summary>
    private const int MostCachedSegments = 1 << 13;

    private readonly NativeBuffer<long> _endBuffer;
    private readonly NativeBuffer<int> _documentBuffer;
    private readonly NativeBuffer<int> _directoryBuffer;
    private readonly long* _ends;
    private readonly int* _documents;
    private readonly int* _directory;
    private readonly int _shift;

    /// <summary>Takes over the buffers. If it throws, they still belong to the caller.</summary>
    /// <param name="ends">The position of each forward segment's end mark, ascending. No segment is empty.</param>
    /// <param name="documents">Each forward segment's document.</param>
    /// <param name="bothStrands">Whether the reverse complement follows the forward strand.</param>
    public SegmentMap(NativeBuffer<long> ends, NativeBuffer<int> documents, bool bothStrands)
    {
        Debug.Assert(ends.Length == documents.Length);
        _endBuffer = ends;
        _documentBuffer = documents;
        _ends = ends.Pointer;
        _documents = documents.Pointer;

        // This sentinel lies in the buffer's margin. With it, the first segment starts after an end mark like any other.
        _ends[-1] = -1;
        ForwardCount = checked((int)ends.Length);
        ForwardLength = _ends[ForwardCount - 1] + 1;
        BothStrands = bothStrands;
        Length = bothStrands ? 2 * ForwardLength : ForwardLength;

        // Each bucket of 2^shift positions stores the segment of its first position.
        _shift = Word.WidthOf(ForwardLength / MostBuckets(ForwardCount));
        _directoryBuffer = new NativeBuffer<int>((ForwardLength >> _shift) + 2);
        _directory = _directoryBuffer.Pointer;
        int segment = 0;
        for (long bucket = 0; bucket < _directoryBuffer.Length; bucket++)
        {
            while (segment < ForwardCount - 1 && _ends[segment] < bucket << _shift)
            {
                segment++;
            }

            _directory[bucket] = segment;
        }
    }

    public bool BothStrands { get; }

    /// <summary>The symbols of the whole text: letters and end marks, on every strand.</summary>
    public long Length { get; }

    public long ForwardLength { get; }

    public int ForwardCount { get; }

    /// <summary>The segments on every strand.</summary>
    public int Count => BothStrands ? 2 * ForwardCount : ForwardCount;

    /// <summary>The position of each forward segment's end mark.</summary>
    public NativeBuffer<long> Ends => _endBuffer;

    /// <summary>The document of each forward segment.</summary>
    public NativeBuffer<int> Documents => _documentBuffer;

    public long Bytes => _endBuffer.Bytes + _documentBuffer.Bytes + _directoryBuffer.Bytes;

    /// <summary>The most that a map of some forward segments takes.</summary>
    public static long BytesFor(long segments) => ((sizeof(long) + sizeof(int)) * segments) + (sizeof(int) * MostBuckets(segments));

    /// <summary>Returns <c>length - 1 - position</c> if the mask is true, and the position if it is false, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MirrorIf(long mask, long position, long length) => (position ^ mask) + (length & mask);

    /// <summary>The position of a segment's end mark; -1 for segment -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndOf(int segment)
    {
        Debug.Assert(segment >= -1 && segment < Count);

        // A reverse segment's end mark mirrors the end mark before the matching forward segment.
        long reverse = Branchless.MaskIfLess(ForwardCount - 1L, segment);
        return MirrorIf(reverse, _ends[MirrorIf(reverse, segment, (2L * ForwardCount) - 1)], Length - 1);
    }

    public long StartOf(int segment) => EndOf(segment - 1) + 1;

    /// <summary>Where the reverse complement of a stretch starts, given both strands.</summary>
    public long Opposite(long start, int length) => Length - 1 - start - length;

    /// <summary>The segment that holds a position. An end mark belongs to the segment that it ends.</summary>
    public int SegmentAt(long position)
    {
        int forward = ForwardSegmentAt(position, ReverseMask(position));
        return position < ForwardLength ? forward : Count - 1 - forward;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DocumentAt(long position) => _documents[ForwardSegmentAt(position, ReverseMask(position))];

    /// <summary>The letters from a position up to the next end mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LettersFrom(long position) => ForwardSegmentAndLettersFrom(position).Letters;

    /// <summary>The forward segment that holds a position or its reverse complement, and <see cref="LettersFrom"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Segment, int Letters) ForwardSegmentAndLettersFrom(long position)
    {
        long reverse = ReverseMask(position);
        int segment = ForwardSegmentAt(position, reverse);

        // The reverse strand reads a forward segment backwards, up to the previous end mark. A true mask is -1.
        long end = MirrorIf(reverse, _ends[segment + reverse], Length - 1);
        return (segment, (int)(end - position));
    }

    /// <summary>Starts loading what <see cref="PrefetchSegment"/> reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchDirectory(long position) => Cache.Prefetch(_directory + (MirrorIf(ReverseMask(position), position, Length) >> _shift));

    /// <summary>Starts loading the ends near a position, for a map too large for the cache.</summary>
    /// <returns>The position's forward segment, or one shortly before it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PrefetchSegment(long position)
    {
        int near = _directory[MirrorIf(ReverseMask(position), position, Length) >> _shift];
        Cache.Prefetch(_ends + near - 1, 3 * sizeof(long));
        return near;
    }

    /// <summary>Writes the document and <see cref="LettersFrom"/> for a burst of positions, and overlaps their cache misses.</summary>
    [MethodImpl(Kernel.Loop)]
    public void FindDocuments(long* positions, long count, int* documents, int* letters)
    {
        Debug.Assert(count <= Cache.Burst);
        if (ForwardCount > MostCachedSegments)
        {
            for (long i = 0; i < count; i++)
            {
                PrefetchDirectory(positions[i]);
            }

            for (long i = 0; i < count; i++)
            {
                Cache.Prefetch(_documents + PrefetchSegment(positions[i]), 2 * sizeof(int));
            }
        }

        for (long i = 0; i < count; i++)
        {
            (int segment, letters[i]) = ForwardSegmentAndLettersFrom(positions[i]);
            documents[i] = _documents[segment];
        }
    }

    public SegmentMap Copy() => WithEnds(_endBuffer.Copy());

    /// <summary>The same segments and documents, measured in another unit. It takes over the ends, even if it throws.</summary>
    public SegmentMap WithEnds(NativeBuffer<long> ends)
    {
        var parts = new AllocationGroup();
        parts.Add(() => ends);
        NativeBuffer<int> documents = parts.Add(_documentBuffer.Copy);
        return parts.Add(() => new SegmentMap(ends, documents, BothStrands));
    }

    public void Dispose()
    {
        _endBuffer.Dispose();
        _documentBuffer.Dispose();
        _directoryBuffer.Dispose();
    }

    /// <summary>More buckets spare searches, which matters only while the directory is small enough to be cached.</summary>
    private static long MostBuckets(long segments) => Math.Max(2 * segments, Math.Clamp(4 * segments, FewestBuckets, BucketsThatStayInCache));

    /// <summary>A mask that says whether a position is on the reverse strand. In suffix order, a branch on that is unpredictable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReverseMask(long position) => Branchless.MaskIfLess(ForwardLength - 1, position);

    /// <summary>The forward segment that holds a position, or whose reverse complement does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ForwardSegmentAt(long position, long reverse)
    {
        Debug.Assert(position >= 0 && position < Length, "The position is outside the text.");
        Debug.Assert(_directoryBuffer.Pointer != null, "The map is disposed.");
        long forward = MirrorIf(reverse, position, Length);

        // Nearly always, the answer is the bucket's first segment or the next one.
        long segment = _directory[forward >> _shift];
        segment += Branchless.OneIfLess(_ends[segment], forward);
        return _ends[segment] >= forward ? (int)segment : SearchBucket(forward);
    }

    private int SearchBucket(long position)
    {
        long bucket = position >> _shift;
        int first = _directory[bucket];
        var endsInBucket = new ReadOnlySpan<long>(_ends + first, _directory[bucket + 1] - first);
        return first + endsInBucket.CountBelow(position);
    }
}
