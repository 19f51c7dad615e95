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
    /// <summary>Where the row is aligned already, only a target that is as close can matter, and few seeds find that.</summary>
    private const int StrideWhereAligned = 7;

    private const double OddsAgainstChance = 1000;

    private readonly int _scoreBeyondChance =
        (int)(SeedExtension.Match * Math.Log2(2 * OddsAgainstChance * (table.Codes.Length + 1)) / table.Alphabet.BitsPerLetter);

    private readonly List<AlignedBlock> _blocks = [];
    private readonly List<Alignment> _found = [];

    // For each target, how far its latest alignment reaches, and in which search. A seed within that is not extended again.
    private readonly (long Search, int RowEnd, int TargetStart, int TargetEnd)[] _latest = new (long, int, int, int)[table.TargetCount];
    private long _search;
    private int _alignedUpTo;
    private byte[] _codes = [];
    private int[] _seeds = [];

    /// <summary>The alignments of one strand, valid until the next call.</summary>
    /// <param name="letters">Capital letters.</param>
    /// <param name="isWholeRow">Whether an exact match of all the letters counts however few they are.</param>
    [MethodImpl(Kernel.Loop)]
    public List<Alignment> Align(ReadOnlySpan<byte> letters, bool isWholeRow = true)
    {
        if (_codes.Length < letters.Length)
        {
            (_codes, _seeds) = (new byte[letters.Length], new int[letters.Length]);
        }

        Span<byte> row = _codes.AsSpan(0, letters.Length);
        table.Alphabet.Encode(letters, row, GeneAlphabet.BreakInRow);
        table.SeedsOf(row, _seeds);
        _found.Clear();
        (_search, _alignedUpTo) = (_search + 1, 0);
        int leastScore = isWholeRow ? (int)Math.Min(_scoreBeyondChance, (long)SeedExtension.Match * row.Length) : _scoreBeyondChance;
        if (row.Length > 0 && row.Length < table.SeedSpan)
        {
            Extend(row, 0, table.PlacesOfPrefix(_seeds[0], row.Length), leastScore);
        }

        for (int at = 0, last = row.Length - table.SeedSpan; at <= last; at += at + StrideWhereAligned < _alignedUpTo ? StrideWhereAligned : 1)
        {
            if (table.Has(_seeds[at]) && row[at] != GeneAlphabet.BreakInRow)
            {
                Extend(row, at, table.PlacesOf(_seeds[at]), leastScore);
            }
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
    private void Extend(ReadOnlySpan<byte> row, int at, ReadOnlySpan<int> places, int leastScore)
    {
        ReadOnlySpan<byte> seed = row.Slice(at, Math.Min(row.Length - at, table.SeedSpan));
        foreach (int place in places)
        {
            if (!table.IsSeedAt(seed, place))
            {
                continue;
            }

            int number = table.TargetAt(place), inTarget = place - table.StartOf(number);
            ref var latest = ref _latest[number];
            if (latest.Search == _search && at < latest.RowEnd && inTarget >= latest.TargetStart && inTarget < latest.TargetEnd)
            {
                continue;
            }

            var extension = new SeedExtension(row, table.CodesOf(number));
            if (extension.Ungapped(at, inTarget) is var (block, score) && score >= leastScore)
            {
                extension.Gapped(block, _blocks);
                latest = (_search, _blocks[^1].RowEnd, _blocks[0].InTarget, _blocks[^1].TargetEnd);
                Judge(number, row, table.CodesOf(number));
            }
        }
    }

    private void Judge(int number, ReadOnlySpan<byte> row, ReadOnlySpan<byte> target)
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
            _found.Add(alignment);
            _alignedUpTo = Math.Max(_alignedUpTo, last.RowEnd - table.SeedSpan);
        }
    }
}
