using Succinct.Basics;

namespace Succinct.Index.Sampled;

/// <summary>Reads the positions of a search's rows, also from a saved index that is not yet verified. One thread's tool.</summary>
/// <remarks>
/// The block decoder checks nothing, so it needs the whole file verified. A few rows are not worth that: they are
/// stepped one by one, and only the blocks that they touch are verified.
/// </remarks>
internal sealed unsafe class RowScanner(SampledIndex index) : IDisposable
{
    private const int BlockRows = 1 << 14;
    private const int SingleRows = 1 << 10;
    private const int MostSingleRows = 1 << 18;

    private readonly RowBlock _block = new(BlockRows);
    private readonly IRowReader _reader = index.Rows.OpenReader(BlockRows);
    private long _steppedSingly;

    /// <summary>The positions of the first of the rows, at least one, valid until the next call.</summary>
    public ReadOnlySpan<long> Positions(long firstRow, long endRow)
    {
        bool singly = !index.IsVerified && _steppedSingly < MostSingleRows;
        _block.MoveTo(firstRow, (int)Math.Min(singly ? SingleRows : BlockRows, endRow - firstRow));
        var positions = new Span<long>(_block.Positions, _block.Count);
        if (singly)
        {
            _steppedSingly += positions.Length;
            foreach (ref long position in positions)
            {
                position = PositionOf(firstRow++);
            }
        }
        else
        {
            index.Verify(new Job(1));
            _reader.ReadPositions(_block);
        }

        return positions;
    }

    public void Dispose()
    {
        _block.Dispose();
        _reader.Dispose();
    }

    private long PositionOf(long row)
    {
        (IBwt bwt, SuffixSamples samples) = (index.Bwt, index.Samples);
        int steps = -1;
        for (; row >= 0; steps++)
        {
            bwt.Verify(row);
            row = bwt.StepToSample(row, samples.MarkCount);
        }

        if (~row >= samples.MarkCount)
        {
            return samples[samples.MarkCount + bwt.EndMarkRank(~row - samples.MarkCount)] + steps;
        }

        samples.Multiples.Verify(~row);
        return samples[~row] + steps;
    }
}
