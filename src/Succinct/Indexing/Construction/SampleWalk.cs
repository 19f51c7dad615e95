using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

/// <summary>Fills in the suffix-array samples by walking the whole text backwards through LF.</summary>
/// <remarks>
/// Carrying samples through the merges would leave the batches half the memory. A walk starts at each end mark and each
/// anchor, and ends before the next anchor or at its segment's start. Many walk in turn, so that misses overlap.
/// </remarks>
internal sealed unsafe class SampleWalk<TBwt>(TBwt bwt, SegmentMap segments, Landmarks landmarks, PackedArray samples, int rate, Job job)
    where TBwt : struct, IBwt
{
    private const int Lanes = 48;
    private const int RoundsPerFlush = 4;

    private readonly TBwt _bwt = bwt;
    private readonly long _walks = (long)landmarks.Anchors.Count + segments.Count;
    private long _started;

    public void Run() => job.ForEach(job.Threads, _ => Walk());

    private void Walk()
    {
        Place* lanes = stackalloc Place[Lanes];
        Place* marked = stackalloc Place[2 * ((Lanes * RoundsPerFlush) + 1)];
        Place* ranked = marked + (Lanes * RoundsPerFlush) + 1;
        int active = 0, waiting = 0;
        do
        {
            while (active < Lanes && TryStart(lanes + active))
            {
                active++;
            }

            Place* markedEnd = marked;
            for (int round = 0; round < RoundsPerFlush; round++)
            {
                markedEnd = StepLanes(lanes, ref active, markedEnd);
            }

            // A sample is stored one flush after its line was asked for.
            for (int i = 0; i < waiting; i++)
            {
                samples.Initialize(ranked[i].Row, ranked[i].Position / rate);
            }

            waiting = (int)(markedEnd - marked);
            for (int i = 0; i < waiting; i++)
            {
                ranked[i] = marked[i] with { Row = Unsafe.AsRef(in _bwt).MarkRank(marked[i].Row) };
                samples.Prefetch(ranked[i].Row);
            }
        }
        while (active > 0 || waiting > 0 || Volatile.Read(ref _started) < _walks);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Place* StepLanes(Place* lanes, ref int active, Place* marked)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        Place* kept = lanes;
        for (Place* lane = lanes, end = lanes + active; lane < end; lane++)
        {
            long row = lane->Row, position = lane->Position;
            *marked = new Place(row, position);
            marked += (bwt.Planes(row >> 6)[bwt.PlaneCount - 1] >> (int)row) & 1;
            int symbol = bwt.SymbolAt(row);
            if (symbol != 0 && (--position & (Landmarks.AnchorSpacing - 1)) != 0)
            {
                row = bwt.Step(symbol, row);
                bwt.Prefetch(row);
                *kept++ = new Place(row, position);
            }
        }

        active = (int)(kept - lanes);
        return marked;
    }

    private bool TryStart(Place* lane)
    {
        long walk = Volatile.Read(ref _started) < _walks ? Interlocked.Increment(ref _started) - 1 : _walks;
        if (walk >= _walks)
        {
            return false;
        }

        if (walk % 1024 == 0)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            job.Report(Phase.Sampling, (double)walk / _walks);
        }

        TrackedRows anchors = landmarks.Anchors;
        *lane = walk < anchors.Count
            ? new Place(anchors.Rows[walk], (long)anchors.Labels[walk] * Landmarks.AnchorSpacing)
            : new Place(landmarks.EndRows[walk - anchors.Count], segments.EndOf((int)(walk - anchors.Count)));
        return true;
    }

    private readonly record struct Place(long Row, long Position);
}
