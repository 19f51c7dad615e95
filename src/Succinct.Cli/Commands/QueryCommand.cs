using System.CommandLine;
using System.Text;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class QueryCommand : IndexReaderCommand
{
    private readonly Argument<string[]> _patterns = new("PATTERN") { Description = "Strings to look for", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string?> _file = Flag.Text("--file", "FILE", "Also read patterns from FASTA or lines; - is standard input");
    private readonly Option<bool> _names = Flag.Switch("--names", "Keep the patterns' FASTA names, as a first column or as the name in BED");
    private readonly Option<bool> _iupac = Flag.Switch("--iupac", "Let a code such as R or N in a DNA pattern match each base that it stands for");
    private readonly Option<int?> _mismatches = Flag.Number("--mismatches", "Also match with up to this many letters substituted, at most 3 [default: 0]", most: 3, least: 0);
    private readonly GroupFlags _groups = new();
    private readonly OutputFlags _output = new();
    private readonly Option<int?> _threads = Flag.Threads();

    public QueryCommand()
        : base("query", "Count or locate your own strings, such as primers, in a saved index.")
    {
        Add(_patterns);
        Add(_file);
        Add(_names);
        Add(_iupac);
        Add(_mismatches);
        _groups.AddTo(this);
        _output.AddFormatTo(this, "tsv|bed");
        _output.AddTo(this);
        Add(_threads);
    }

    public override IReadOnlyList<string> Examples => ["query staph.sidx AAAATCGATGGTAAAGGTTGGC", "query staph.sidx --file primers.fa --names --mismatches 2"];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] patterns = Flag.Operands(parsed, _patterns);
        string? patternFile = parsed.GetValue(_file);
        if (patterns.Length == 0 && patternFile is null)
        {
            throw new UsageException("No pattern is given. Name some after the index, or read them with --file.");
        }

        if (Array.Find(patterns, pattern => Path.HasExtension(pattern) && File.Exists(pattern)) is { } fileName)
        {
            terminal.Warn($"'{fileName}' is searched for as it is spelled. To read patterns from that file, give it as --file.");
        }

        GroupTable? groups = _groups.Read(parsed, needsPositive: false);
        using OutputFile? file = _output.Open(parsed, [IndexPath(parsed), patternFile, groups?.Path], terminal);
        using SequenceIndex saved = SequenceIndex.Open(IndexPath(parsed));
        using SequenceIndex index = groups is null ? saved : saved.Regroup(groups);
        IReadOnlyList<NamedPattern> read = patternFile is null ? [] : index.ReadNamedPatterns(patternFile);
        byte[][] all = [.. patterns.Select(Encoding.UTF8.GetBytes), .. read.Select(pattern => pattern.ToBytes())];
        QueryResult result = index.Query(all, parsed.GetValue(_threads), cancellationToken: terminal.Cancellation)
            .Allowing(parsed.GetValue(_mismatches) ?? 0, parsed.GetValue(_iupac));
        result = parsed.GetValue(_names) ? result.WithNames([.. new string?[patterns.Length], .. read.Select(pattern => pattern.Name)]) : result;
        long broken = 0;
        _output.Write(parsed, file, terminal, stream => broken = result.WriteTo(stream, _output.Format(parsed)));
        foreach (string note in _output.IsQuiet(parsed) ? [] : index.Report.Notes)
        {
            terminal.Error.WriteLine(note);
        }

        foreach (string warning in index.Report.Warnings.Concat(index.WarningsFor(_output.Format(parsed))))
        {
            terminal.Warn(warning);
        }

        if (broken > 0)
        {
            terminal.Warn($"{broken:N0} of the patterns can match nothing, since they hold an ambiguity code, a gap or another character that breaks sequences."
                + (index.Alphabet == Alphabet.Dna && !parsed.GetValue(_iupac) ? " To let ambiguity codes match, give --iupac." : ""));
        }
    }
}
