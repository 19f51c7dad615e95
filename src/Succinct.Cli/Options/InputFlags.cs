using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>The databases and how to read them.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string[]> _databases = new("DATABASE") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<Alphabet?> _alphabet = Flag.Choice<Alphabet>("--alphabet", "The kind of sequence [default: dna or protein, detected]");
    private readonly Option<Strand?> _strand = Flag.Choice<Strand>("--strand", "Search both strands of DNA, or only the one given [default: both]");
    private readonly Option<DocumentUnit?> _per = Flag.Choice<DocumentUnit>(
        "--per", "Count each record, each file, or each sample of sample#1#contig names as one document "
        + "[default: record for a single file, file for a folder or a list]");
    private readonly Option<InputFormat?> _format = Flag.Choice<InputFormat>("--input-format", "The format of the input files [default: detected]");
    private readonly Option<GapHandling?> _gaps = Flag.Choice<GapHandling>("--gaps", "Whether an alignment's gaps (- and .) end a pattern or are removed [default: break]");
    private readonly GroupFlags _groups = new();

    public void AddTo(Command command, string howMany, bool takesIndex = false)
    {
        _databases.Description = $"{howMany}. Each is a sequence file (FASTA, FASTQ, GenBank, EMBL, GFF3), a folder, a zip or tar archive, a sample list or - for standard input. NAME=PATH names it"
            + (takesIndex ? ". One saved index, FILE.sidx, may replace them all" : "");
        command.Add(_databases);
        Array.ForEach<Option>([_alphabet, _strand, _per, _format, _gaps], command.Add);
        _groups.AddTo(command);
    }

    public string[] Databases(ParseResult parsed)
    {
        string[] arguments = Flag.Operands(parsed, _databases);
        return arguments.Length > 0 ? arguments : throw new UsageException($"No database is given. See 'succinct {parsed.CommandResult.Command.Name} --help'.");
    }

    public ReadOptions Read(ParseResult parsed, bool needsPositive) => new()
    {
        Alphabet = parsed.GetValue(_alphabet),
        Strand = parsed.GetValue(_strand),
        Per = parsed.GetValue(_per),
        Format = parsed.GetValue(_format),
        Gaps = parsed.GetValue(_gaps),
        Groups = _groups.Read(parsed, needsPositive),
    };
}
