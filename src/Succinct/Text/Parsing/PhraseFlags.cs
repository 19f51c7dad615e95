namespace Succinct.Text.Parsing;

/// <summary>How a phrase begins and ends. Phrases with the same letters and other flags are different phrases.</summary>
[Flags]
internal enum PhraseFlags
{
    /// <summary>It begins with one trigger and ends with the next.</summary>
    None = 0,

    /// <summary>It begins at a segment's start, and not with a trigger that another phrase ends with.</summary>
    First = 1,

    /// <summary>It ends at a segment's end, and not with a trigger that another phrase begins with.</summary>
    Last = 2,

    /// <summary>It is its own reverse complement, flags included.</summary>
    OwnReverse = 4,
}

internal static class PhraseFlagsExtensions
{
    /// <summary>The flags of the reverse complement, in which first and last change places.</summary>
    public static PhraseFlags Mirrored(this PhraseFlags flags) =>
        (flags & PhraseFlags.OwnReverse) | (PhraseFlags)((int)(flags & PhraseFlags.First) << 1) | (PhraseFlags)((int)(flags & PhraseFlags.Last) >> 1);
}
