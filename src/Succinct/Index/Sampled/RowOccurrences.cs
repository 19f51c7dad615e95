using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>Lists a string's occurrences by decoding its rows. It is not thread-safe.</summary>
/// <remarks>
/// Decoding a row in a block costs far less than decoding it alone, and strings in lexicographic order have nested or
/// neighbouring rows. So each block also covers the strings that come next. The block decoder checks nothing, so a saved index
/// must first be verified in full. That is too slow for a few rows. Those are stepped one by one, and only the data that they
/// touch is verified.
/// </remarks>
internal sealed class RowOccurrences : IOccurrenceReader
{
    private const int BlockRows = 1 << 14;
    private const int WidestGap = 32;
    private const int UnverifiedBlockRows = 1 << 10;
    private const int MostRowsSteppedSingly = 1 << 18;

    private readonly AllocationGroup _memory = new();
    private readonly SampledIndex _index;
    private readonly RowBlock _block;
    private readonly IRowReader _reader;
    private long _steppedSingly;
    private long _row;
    private long _endRow;
    private long _endWanted;

    public RowOccurrences(SampledIndex index)
    {
        _index = index;
        _block = _memory.Add(() => new RowBlock(BlockRows));
        _reader = _memory.Add(() => index.OpenRows(BlockRows));
    }

    public void MoveTo(ReadOnlySpan<Locus> upcoming)
    {
        (_row, _endRow, _endWanted) = (upcoming[0].FirstRow, upcoming[0].EndRow, upcoming[0].EndRow);
        if (Holds(_row, _endRow))
        {
            return;
        }

        _block.MoveTo(0, 0);
        foreach (ref readonly Locus next in upcoming[1..])
        {
            if (next.FirstRow < _row || next.FirstRow > _endWanted + WidestGap || next.EndRow - _row > BlockRows)
            {
                break;
            }

            _endWanted = Math.Max(_endWanted, next.EndRow);
        }
    }

    public bool Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents)
    {
        if (_row == _endRow)
        {
            positions = default;
            documents = default;
            return false;
        }

        if (!Holds(_row, _row + 1))
        {
            Decode();
        }

        int first = (int)(_row - _block.FirstRow), count = (int)(Math.Min(_endRow, _block.EndRow) - _row);
        positions = _block.PositionSpan.Slice(first, count);
        documents = _block.DocumentSpan.Slice(first, count);
        _row += count;
        return true;
    }

    public void Dispose() => _memory.Dispose();

    private bool Holds(long firstRow, long endRow) => firstRow >= _block.FirstRow && endRow <= _block.EndRow;

    private void Decode()
    {
        bool singly = !_index.IsVerified && _steppedSingly < MostRowsSteppedSingly;
        _block.MoveTo(_row, (int)Math.Min(singly ? UnverifiedBlockRows : BlockRows, _endWanted - _row));
        if (singly)
        {
            _steppedSingly += _block.Count;
            Span<long> positions = _block.PositionSpan;
            for (int i = 0; i < positions.Length; i++)
            {
                positions[i] = PositionOf(_row + i);
            }
        }
        else
        {
            if (!_index.IsVerified)
            {
                _index.Verify(new Job(1));
            }

            _reader.ReadPositions(_block);
        }

        _block.FindDocuments(_index.Text.Segments);
    }

    private long PositionOf(long row)
    {
        (IBwt bwt, SuffixSamples samples) = (_index.Bwt, _index.Samples);
        int steps = -1;
        for (; row >= 0; steps++)
        {
            bwt.Verify(row);
            row = bwt.StepToSample(row, samples.MarkCount);
        }

        long arrival = ~row;
        if (arrival >= samples.MarkCount)
        {
            long segmentStart = samples.MarkCount + bwt.EndMarkRank(arrival - samples.MarkCount);
            return samples[segmentStart] + steps;
        }

        samples.Multiples.Verify(arrival);
        return samples[arrival] + steps;
    }
}
