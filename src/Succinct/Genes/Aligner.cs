using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Genes;

/// <summary>Finds the alignments that count between one row after another and the targets of a table. It is not thread-safe.</summary>
/// <remarks>
/// An alignment counts if four columns in five match, and it is as long as its <see cref="GeneAlphabet"/> asks. It must also hold
/// a stretch without gaps that chance would not give, unless it matches the whole row exactly. That matters only to rows of under
/// 30 bases, which a large annotation would otherwise nearly all match at 80%.
/// </remarks>
internal sealed class Aligner(SeedTable table)
{
    /// <summary>One seed in so many finds every close target. The others are tried only where those leave the row unaligned.</summary>
    private const int FirstStride = 7;

    private const int SeedsAtOnce = 64;
    private const double OddsAgainstChance = 1000;

    private readonly int _scoreBeyondChance =
        (int)(SeedExtension.Match * Math.Log2(2 * OddsAgainstChance * (table.Codes.Length + 1)) / table.Alphabet.BitsPerLetter);

    private readonly List<AlignedBlock> _blocks = [];
    private readonly List<Alignment> _found = [];

    // For each target, its latest alignment. A seed within that is not extended again.
    private readonly Extended[] _latest = new Extended[table.TargetCount];
    private long _search;
    private int _length, _leastScore;

    // These hold one strand after the other.
    private byte[] _codes = [];
    private int[] _seeds = [];
    private bool[] _isAligned = [];

    /// <summary>The alignments of a row, on both strands of DNA. They are valid until the next call.</summary>
    /// <param name="letters">Capital letters.</param>
    /// <param name="isWholeRow">Whether an exact match of all the letters counts however few they are.</param>
    [MethodImpl(Kernel.Loop)]
    public List<Alignment> Align(ReadOnlySpan<byte> letters, bool isWholeRow = true)
    {
        (int strands, _length) = (table.Alphabet.IsDna ? 2 : 1, letters.Length);
        if (_codes.Length < 2L * _length)
        {
            (_codes, _seeds, _isAligned) = (new byte[checked(2 * _length)], new int[2 * _length], new bool[2 * _length]);
        }

        table.Alphabet.Encode(letters, _codes, GeneAlphabet.BreakInRow);
        for (int i = 0; i < (strands - 1) * _length; i++)
        {
            // The codes of two complementary bases add up to 3, and a break stays no letter.
            _codes[(2 * _length) - 1 - i] = (byte)(_codes[i] ^ 3);
        }

        _found.Clear();
        _isAligned.AsSpan(0, 2 * _length).Clear();
        _search++;
        _leastScore = isWholeRow ? (int)Math.Min(_scoreBeyondChance, (long)SeedExtension.Match * _length) : _scoreBeyondChance;
        for (int strand = 0; strand < strands && _length > 0; strand++)
        {
            table.SeedsOf(_codes.AsSpan(strand * _length, _length), _seeds.AsSpan(strand * _length));
            Extend(strand, 0, _length < table.SeedSpan ? table.PlacesOfPrefix(_seeds[strand * _length], _length) : []);
            TrySeeds(strand, FirstStride);
        }

        for (int strand = 0; strand < strands; strand++)
        {
            TrySeeds(strand, stride: 1);
        }

        return _found;
    }

    private static Alignment Measured(int number, AlignedBlock[] blocks, ReadOnlySpan<byte> row, ReadOnlySpan<byte> target)
    {
        int mismatches = 0, paired = 0;
        foreach (AlignedBlock block in blocks)
        {
            paired += block.Length;
            ReadOnlySpan<byte> own = row.Slice(block.InRow, block.Length), other = target.Slice(block.InTarget, block.Length);
            for (int at = 0; (at += own[at..].CommonPrefixLength(other[at..])) < own.Length; at++)
            {
                mismatches++;
            }
        }

        int columns = blocks[^1].RowEnd - blocks[0].InRow + (blocks[^1].TargetEnd - blocks[0].InTarget) - paired;
        return new Alignment(number, blocks, paired - mismatches, columns);
    }

    /// <summary>The part of an alignment that is furthest above 80%, such as the conserved half of a mosaic gene.</summary>
    private static AlignedBlock[] BestPart(AlignedBlock[] blocks, ReadOnlySpan<byte> row, ReadOnlySpan<byte> target)
    {
        const int Miss = -4;
        (int score, int start) = (0, blocks[0].InRow);
        (int Score, int Start, int End) best = (0, start, start + 1);
        for (int i = 0; i < blocks.Length; i++)
        {
            score += i == 0 ? 0 : Miss * (blocks[i].InRow - blocks[i - 1].RowEnd + blocks[i].InTarget - blocks[i - 1].TargetEnd);
            for (int at = blocks[i].InRow; at < blocks[i].RowEnd; at++)
            {
                (score, start) = score <= 0 ? (0, at) : (score, start);
                score += row[at] == target[blocks[i].InTarget + at - blocks[i].InRow] ? 1 : Miss;
                best = score > best.Score ? (score, start, at + 1) : best;
            }
        }

        return [.. from block in blocks
                   let first = Math.Max(block.InRow, best.Start)
                   let length = Math.Min(block.RowEnd, best.End) - first
                   where length > 0
                   select new AlignedBlock(first, block.InTarget + first - block.InRow, length)];
    }

    [MethodImpl(Kernel.Loop)]
    private void TrySeeds(int strand, int stride)
    {
        ReadOnlySpan<int> seeds = _seeds.AsSpan(strand * _length, _length);
        ReadOnlySpan<bool> isAligned = _isAligned.AsSpan(strand * _length, _length);
        Span<int> offsets = stackalloc int[SeedsAtOnce];
        for (int at = 0, toLast = table.SeedSpan - 1, count; at + toLast < seeds.Length;)
        {
            for (count = 0; count < SeedsAtOnce && at + toLast < seeds.Length; at += stride)
            {
                offsets[count] = at;
                count += stride == 1 && isAligned[at] && isAligned[at + toLast] ? 0 : 1;
            }

            foreach (int offset in offsets[..table.KeepKnown(seeds, offsets[..count])])
            {
                Extend(strand, offset, table.PlacesOf(seeds[offset]));
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void Extend(int strand, int at, ReadOnlySpan<int> places)
    {
        ReadOnlySpan<byte> row = _codes.AsSpan(strand * _length, _length);
        (int middle, int around) = (Math.Min(row.Length - at, table.SeedSpan) / 2, table.Alphabet.IsDna ? 32 : 16);
        foreach (int place in row[at] < GeneAlphabet.BreakInRow ? places : [])
        {
            int number = table.TargetAt(place), inTarget = place - table.StartOf(number);
            var extension = new SeedExtension(row, table.CodesOf(number));
            if (extension.IsPromising(at + middle, inTarget + middle, around)
                && !_latest[number].Holds((2 * _search) + strand, at + middle, inTarget + middle)
                && extension.Ungapped(at, inTarget) is var (block, score) && score >= _leastScore)
            {
                extension.Gapped(block, _blocks);
                _latest[number] = new Extended((2 * _search) + strand, _blocks[0], _blocks[^1]);
                Judge(number, strand, row, table.CodesOf(number));
            }
        }
    }

    private void Judge(int number, int strand, ReadOnlySpan<byte> row, ReadOnlySpan<byte> target)
    {
        Alignment alignment = Measured(number, [.. _blocks], row, target);
        if (5L * alignment.Matches < 4L * alignment.Columns)
        {
            alignment = Measured(number, BestPart(alignment.Blocks, row, target), row, target);
        }

        (AlignedBlock first, AlignedBlock last) = (alignment.Blocks[0], alignment.Blocks[^1]);
        bool isBetweenEnds = (first.InRow == 0 || first.InTarget == 0) && (last.RowEnd == row.Length || last.TargetEnd == target.Length);
        int least = isBetweenEnds ? Math.Min(row.Length, table.Alphabet.LeastBetweenEnds) : table.Alphabet.LeastInside;
        if (last.RowEnd - first.InRow >= least)
        {
            _found.Add(alignment with { IsReverse = strand == 1 });
            _isAligned.AsSpan((strand * _length) + first.InRow, last.RowEnd - first.InRow).Fill(true);
            _isAligned.AsSpan(((2 - strand) * _length) - last.RowEnd, last.RowEnd - first.InRow).Fill(true);
        }
    }

    /// <summary>An alignment by its outer blocks, with a number for the row and strand that it was found in.</summary>
    private readonly record struct Extended(long Search, AlignedBlock First, AlignedBlock Last)
    {
        public bool Holds(long search, int inRow, int inTarget) =>
            search == Search && inRow >= First.InRow && inRow < Last.RowEnd && inTarget >= First.InTarget && inTarget < Last.TargetEnd;
    }
}
