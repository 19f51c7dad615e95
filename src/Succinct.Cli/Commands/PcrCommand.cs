using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

internal sealed class PcrCommand : SuccinctCommand
{
    private static readonly PcrOptions Defaults = new();

    private readonly Option<string?> _primers = Flag.Text(
        "--primers", "FILE", "Rows of a name and two primers, primers named x_F and x_R (TSV, CSV, .xlsx or FASTA), or Primer3's output; - is standard input");
    private readonly Option<int?> _mismatches = Flag.Number(
        "--mismatches", $"Substitutions that a primer's site may have [default: {Defaults.Mismatches}]", most: PcrOptions.MostMismatches, least: 0);
    private readonly Option<int?> _exactEnd = Flag.Number(
        "--exact-end", $"Bases at a primer's 3' end that must all match [default: {Defaults.ExactEnd}]", least: 0);
    private readonly Option<int?> _maxProduct = Flag.Number(
        "--max-product", $"The longest product, primers included [default: {Defaults.MaxProduct}]", most: PcrOptions.LongestProduct);
    private readonly Option<Rows?> _rows = Flag.Choice<Rows>("--rows", "Print a row for each assay, or for each product [default: assays]");
    private readonly InputFlags _input = new();
    private readonly OutputFlags _output = new();
    private readonly Option<int?> _threads = Flag.Threads();

    public PcrCommand()
        : base("pcr", "Count the genomes of each group that pairs of primers would amplify.")
    {
        _primers.Required = true;
        Array.ForEach<Option>([_primers, _mismatches, _exactEnd, _maxProduct, _rows], Add);
        _input.AddTo(this, "One or more, with the positives first", takesIndex: true);
        _output.AddFormatTo(this, "tsv|jsonl|fasta|bed");
        _output.AddTo(this);
        Add(_threads);
    }

    private enum Rows
    {
        Assays,
        Products,
    }

    public override IReadOnlyList<string> Examples =>
    [
        "pcr genomes/mrsa genomes/mssa --primers primers.csv",
        "pcr cohort.sidx --groups phenotypes.tsv --primers primers.fa --rows products -o products.fa",
    ];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        (string[] arguments, string primers) = (_input.Databases(parsed), parsed.GetRequiredValue(_primers)!);
        ReadOptions reading = _input.Read(parsed, needsPositive: false);
        var options = new PcrOptions
        {
            Mismatches = parsed.GetValue(_mismatches) ?? Defaults.Mismatches,
            ExactEnd = parsed.GetValue(_exactEnd) ?? Defaults.ExactEnd,
            MaxProduct = parsed.GetValue(_maxProduct) ?? Defaults.MaxProduct,
            ListProducts = parsed.GetValue(_rows) == Rows.Products,
            Threads = parsed.GetValue(_threads),
        };
        OutputFormat format = _output.Format(parsed);
        PcrResult.CheckFormat(format, options.ListProducts);
        if (primers == "-" && (reading.Groups?.Path == "-" || Array.Exists(arguments, argument => argument.Split('=', 2)[^1] == "-")))
        {
            throw new UsageException("Standard input ('-') can be read only once. Name a file or a pipe for the other.");
        }

        using OutputFile? file = _output.Open(parsed, [.. arguments, primers, reading.Groups?.Path], terminal, options.Threads);
        var assays = AssayFile.Read(primers);
        using var reporter = new Reporter(terminal, _output.IsQuiet(parsed) ? Verbosity.Quiet : Verbosity.Normal, resultsShareScreen: file is null);
        using PcrResult result = Pcr.Run(arguments, assays, options, reading, reporter, terminal.Cancellation);
        _output.RefuseToOverwrite(parsed, result.Report.Paths);
        reporter.Warn([.. result.Report.Warnings, .. _output.WarnOfFeedback(parsed, arguments, Alphabet.Dna), .. result.WarningsFor(format)]);
        reporter.Report(new PhaseProgress(Phase.Writing, 0));
        Action<Stream, OutputFormat> write = options.ListProducts ? result.WriteProductsTo : result.WriteTo;
        _output.Write(parsed, file, terminal, stream => write(stream, format));
        reporter.Finish(() => PcrSummary.Of(result, assays, options));
    }
}
