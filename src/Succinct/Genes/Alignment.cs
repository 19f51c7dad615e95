namespace Succinct.Genes;

/// <summary>A stretch of a row that faces as many letters of a target, with no gap in either.</summary>
internal readonly record struct AlignedBlock(int InRow, int InTarget, int Length)
{
    public int RowEnd => InRow + Length;

    public int TargetEnd => InTarget + Length;
}

/// <summary>A local alignment of one strand of a row with a target.</summary>
/// <param name="Target">The target's number.</param>
/// <param name="Blocks">From left to right, with a gap between each two.</param>
/// <param name="Matches">The letters that are the same in both.</param>
/// <param name="Columns">The pairs of letters, and the letters that face a gap.</param>
internal readonly record struct Alignment(int Target, AlignedBlock[] Blocks, int Matches, int Columns)
{
    /// <summary>Whether the blocks count along the row's reverse complement.</summary>
    public bool IsReverse { get; init; }

    public int RowStart => Blocks[0].InRow;

    public int RowEnd => Blocks[^1].RowEnd;

    /// <summary>Where a letter of the row lies in the target. One in a gap, or past an end, is counted on from the block before it.</summary>
    public int TargetOffsetOf(int inRow)
    {
        AlignedBlock block = Blocks[Math.Max(0, Array.FindLastIndex(Blocks, block => block.InRow <= inRow))];
        return block.InTarget + inRow - block.InRow;
    }
}
