namespace Succinct.Output;

internal static class OutputFormats
{
    /// <summary>Whether it tells where patterns occur, which takes an index of all the documents.</summary>
    public static bool NeedsOccurrences(this OutputFormat format) => format is not (OutputFormat.Tsv or OutputFormat.Jsonl or OutputFormat.Fasta or OutputFormat.Genes);

    /// <exception cref="UsageException">The format lists genes, and there are none.</exception>
    public static void CheckAnnotation(this OutputFormat format, MiningOptions options)
    {
        if (format == OutputFormat.Genes && options.Annotation is null)
        {
            throw new UsageException("--format genes needs genes. Name a file of them with --annotate.");
        }
    }
}
