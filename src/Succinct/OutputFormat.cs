namespace Succinct;

/// <summary>The formats that patterns are written in.</summary>
public enum OutputFormat
{
    /// <summary>A header, then each pattern with its length, its frequencies and its scores.</summary>
    Tsv,
}
