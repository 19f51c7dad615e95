namespace Succinct;

/// <summary>What the letters of a sequence are.</summary>
public enum Alphabet
{
    /// <summary>A, C, G and T. Case is folded, U reads as T, and any other letter breaks the sequence.</summary>
    Dna,

    /// <summary>A to Z. Case is folded, and X, <c>*</c> and gaps break the sequence.</summary>
    Protein,

    /// <summary>Bytes as they are.</summary>
    Text,

    /// <summary>Unicode code points. Text is decoded, and canonically equivalent spellings are composed to one.</summary>
    Characters,

    /// <summary>Runs of letters, marks and digits, with any apostrophe inside them, in lower case. All else only separates.</summary>
    Words,
}

/// <summary>The families of alphabets.</summary>
internal static class Alphabets
{
    /// <summary>Whether files are lines of text, unless their names say otherwise.</summary>
    public static bool IsText(this Alphabet? alphabet) => alphabet is { } given && given.IsText();

    /// <inheritdoc cref="IsText(Alphabet?)"/>
    public static bool IsText(this Alphabet alphabet) => alphabet == Alphabet.Text || alphabet.IsDecoded();

    /// <summary>Whether text is decoded, so that a symbol may take several bytes.</summary>
    public static bool IsDecoded(this Alphabet alphabet) => alphabet is Alphabet.Characters or Alphabet.Words;
}

/// <summary>Whether a DNA pattern and its reverse complement count as the same pattern.</summary>
public enum Strand
{
    /// <summary>They count as the same, and the lexicographically smaller one is reported.</summary>
    Both,

    /// <summary>Sequences are read only as given.</summary>
    Forward,
}
