namespace Succinct;

/// <summary>What an index is built over. No answer depends on it.</summary>
public enum IndexForm
{
    /// <summary>Whichever of the other two suits the input, and <see cref="Sampled"/> at sample rate 1.</summary>
    Auto,

    /// <summary>All the text.</summary>
    Sampled,

    /// <summary>Each distinct phrase once, with the text as a list of phrases. It needs DNA, and pays where that repeats, as in a cohort.</summary>
    Parsed,
}
