namespace Succinct.Output;

internal static class OutputFormats
{
    /// <summary>Whether it tells where patterns occur, which takes an index of all the documents.</summary>
    public static bool NeedsOccurrences(this OutputFormat format) => format is not (OutputFormat.Tsv or OutputFormat.Jsonl or OutputFormat.Fasta);
}
