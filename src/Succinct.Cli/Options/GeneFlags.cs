using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>The genes that rows are named by, and the sample that a report draws them along.</summary>
internal sealed class GeneFlags
{
    private readonly Option<string[]> _files = Flag.Repeated(
        "--annotate",
        "FILE",
        "Name the genes in each row, from GFF3, GenBank, EMBL or a FASTA of genes or proteins. Repeat it for more, or for a GFF3's FASTA",
        text => text != "" ? text : throw new FormatException("the value is empty."));

    private readonly Option<bool> _shortNames = Flag.Switch(
        "--short-names", "Call genes as a person would, such as mecA for mecA_1_NC_002745. Reports and the terminal's table always do");

    private readonly Option<string?> _reference = Flag.Text(
        "--reference", "SAMPLE", "The sample that an html report plots the scores along [default: the one with most of the best rows]");

    public void AddTo(Command command) => Array.ForEach<Option>([_files, _shortNames, _reference], command.Add);

    public string[] Files(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    /// <summary>Reads the annotation at once, so that a bad file is known before the long work.</summary>
    /// <remarks>Names are short where a person reads them, which a report implies.</remarks>
    public Annotation? Read(ParseResult parsed, OutputFormat format, Terminal terminal, bool isForPeople)
    {
        if (Files(parsed).Length == 0)
        {
            return parsed.GetValue(_shortNames) ? throw new UsageException("--short-names applies to genes. Add --annotate FILE, or leave it out.") : null;
        }

        if (!format.NamesGenes())
        {
            throw new UsageException(
                $"The {format.ToString().ToLowerInvariant()} format has no place for genes. Leave out --annotate, or choose tsv, jsonl, fasta or html.");
        }

        var annotation = Annotation.Read(Files(parsed));
        foreach (string warning in annotation.Warnings)
        {
            terminal.Warn(warning);
        }

        return isForPeople || format == OutputFormat.Html || parsed.GetValue(_shortNames) ? annotation.WithShortNames() : annotation;
    }

    public string? Reference(ParseResult parsed, OutputFormat format) => parsed.GetValue(_reference) is var name && (name is null || format == OutputFormat.Html)
        ? name
        : throw new UsageException("--reference chooses the sample that a report plots along. Add -o report.html, or leave it out. --annotate takes a file of genes.");
}
