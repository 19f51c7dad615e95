using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>
/// The document-boundary lookup: which unbroken stretch of letters (segment), and so which document, holds a position.
/// </summary>
/// <remarks>
/// The forward strand is its segments, each followed by an end mark. With both strands, the second half of the text is
/// the first one reversed and complemented, so only forward segments are stored: 12 bytes each, and a directory of at
/// most 16 more that sends a position to within a step or so of its segment. It stands in for the n-bit vector of
/// Fischer, Mäkinen and Välimäki, section 4.1.1, and unlike that stays in cache.
/// </remarks>
internal sealed unsafe class SegmentMap : IDisposable
{
    private const int FewestBuckets = 1024;

    private readonly NativeBuffer<long> _endBuffer;
    private readonly NativeBuffer<int> _documentBuffer;
    private readonly NativeBuffer<int> _directoryBuffer;
    private readonly long* _ends;
    private readonly int* _documents;
    private readonly int* _directory;
    private readonly int _shift;

    /// <summary>Takes over the buffers.</summary>
    /// <param name="ends">The position of each forward segment's end mark, ascending. No segment is empty.</param>
    /// <param name="documents">Each forward segment's document.</param>
    /// <param name="bothStrands">Whether the reverse complement follows the forward strand.</param>
    public SegmentMap(NativeBuffer<long> ends, NativeBuffer<int> documents, bool bothStrands)
    {
        _endBuffer = ends;
        _documentBuffer = documents;
        _ends = ends.Pointer;
        _documents = documents.Pointer;
        _ends[-1] = -1;
        ForwardCount = checked((int)ends.Length);
        ForwardLength = _ends[ForwardCount - 1] + 1;
        BothStrands = bothStrands;
        Length = bothStrands ? 2 * ForwardLength : ForwardLength;

        _shift = Word.WidthOf(ForwardLength / Math.Max(FewestBuckets, 4L * ForwardCount));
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

    public long Bytes => _endBuffer.Bytes + _documentBuffer.Bytes + _directoryBuffer.Bytes;

    /// <summary>The position of a segment's end mark; -1 for segment -1.</summary>
    public long EndOf(int segment) => segment < ForwardCount ? _ends[segment] : Length - 2 - _ends[Count - 2 - segment];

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
    public int LettersFrom(long position)
    {
        long reverse = ReverseMask(position);
        long end = _ends[ForwardSegmentAt(position, reverse) + reverse];
        return (int)((end ^ reverse) + ((Length - 1) & reverse) - position);
    }

    public void Dispose()
    {
        _endBuffer.Dispose();
        _documentBuffer.Dispose();
        _directoryBuffer.Dispose();
    }

    // A mask, not a branch: in suffix order the strand is a coin toss.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReverseMask(long position) => (ForwardLength - 1 - position) >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ForwardSegmentAt(long position, long reverse)
    {
        long mirrored = (position ^ reverse) + (Length & reverse);
        long segment = _directory[mirrored >> _shift];
        segment += (_ends[segment] - mirrored) >>> 63;
        return _ends[segment] >= mirrored ? (int)segment : SearchBucket(mirrored);
    }

    private int SearchBucket(long position)
    {
        int first = _directory[position >> _shift];
        return first + new ReadOnlySpan<long>(_ends + first, _directory[(position >> _shift) + 1] - first).CountBelow(position);
    }
}
