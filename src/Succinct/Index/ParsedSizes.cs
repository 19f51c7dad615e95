using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index;

/// <summary>The halves of a parsed index. Every string is found in exactly one of them.</summary>
[Flags]
internal enum ParsedHalves
{
    None = 0,
    Blocks = 1,
    Dictionary = 2,
    Both = Blocks | Dictionary,
}

/// <summary>All that the memory of a parsed index and of its traversal depends on.</summary>
/// <param name="Parse">The parse.</param>
/// <param name="Blocks">The distinct triggers, on every strand.</param>
/// <param name="StoredRows">The rows of the blocks that are stored.</param>
/// <param name="LargestBlock">The rows of the largest block.</param>
/// <param name="WaitingBytes">The most that rows take while they wait for their blocks.</param>
/// <param name="HolderBytes">The documents of all phrases, each as a list or a bitmap.</param>
/// <param name="RepeatedUses">Roughly how often a document uses a phrase that it has used before.</param>
internal sealed record ParsedSizes(
    ParseShape Parse, long Blocks, long StoredRows, long LargestBlock, long WaitingBytes, long HolderBytes, long RepeatedUses)
{
    /// <summary>What mining a block takes for each of its rows, when its tree is as deep as a satellite's.</summary>
    public const int BytesPerBlockRow = 260;

    /// <summary>A bound on the nodes along one path of a block's suffix tree.</summary>
    public long DeepestPath { get; init; } = LargestBlock;

    public int LongestSegment { get; init; } = int.MaxValue;

    /// <inheritdoc cref="PhraseDictionary.HasLongPhrases"/>
    public bool HasLongPhrases { get; init; } = true;

    /// <summary>What is built and mined at one time.</summary>
    public ParsedHalves Halves { get; init; } = ParsedHalves.Both;

    public bool IsWithinLimits => Parse.IsWithinLimits && CanNumber(StoredRows, LargestBlock);

    /// <summary>Whether the rows can be numbered in the bits that the blocks have for them.</summary>
    public static bool CanNumber(long storedRows, long largestBlock) => storedRows <= Array.MaxLength && largestBlock <= Array.MaxLength / 2;

    /// <summary>Sizes that are on the high side for a cohort, for a parse that has been counted but not put together.</summary>
    public static ParsedSizes Guess(ParseShape parse, TextShape text, int strands)
    {
        long rows = parse.Entries * strands, phrases = parse.Phrases * strands;
        long largestBlock = Math.Min(rows, 64 * text.Documents);
        long holderBytes = Math.Min(4 * parse.Entries, parse.Entries + (16 * parse.Phrases));
        return new(parse, phrases * 2 / 3, rows / 16, largestBlock, rows / 2, holderBytes, parse.Entries / 50)
        {
            DeepestPath = Math.Min(largestBlock, 4 * text.Documents),
        };
    }
}
