using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>The genes that rows are named by, and the sample that a report draws them along.</summary>
internal sealed class GeneFlags
{
    private readonly Option<string[]> _files = Flag.Repeated(
        "--annotate", "FILE", "Name the genes in each row, from GFF3 with its sequence, GenBank, EMBL or a FASTA of genes. May be repeated",
        text => text != "" ? text : throw new FormatException("the value is empty."));

    private readonly Option<string?> _reference = Flag.Text(
        "--reference", "SAMPLE", "The sample that an html report plots the scores along [default: the one with most of the best rows]");

    public void AddTo(Command command) => Array.ForEach<Option>([_files, _reference], command.Add);

    public string[] Files(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    /// <summary>Reads the annotation at once, so that a bad file is known before the long work.</summary>
    public Annotation? Read(ParseResult parsed, OutputFormat format)
    {
        if (Files(parsed).Length == 0)
        {
            return null;
        }

        return format is OutputFormat.Tsv or OutputFormat.Jsonl or OutputFormat.Fasta or OutputFormat.Html or OutputFormat.Genes
            ? Annotation.Read(Files(parsed))
            : throw new UsageException($"The {format.ToString().ToLowerInvariant()} format has no place for genes. Leave out --annotate, or choose tsv, jsonl, fasta, html or genes.");
    }

    public string? Reference(ParseResult parsed, OutputFormat format) => parsed.GetValue(_reference) is var name && (name is null || format == OutputFormat.Html)
        ? name
        : throw new UsageException("--reference chooses the sample that a report plots along. Add -o report.html, or leave it out. --annotate takes a file of genes.");
}
