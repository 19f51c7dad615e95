using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>The databases and how to read them.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string[]> _databases = new("DATABASE") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<Alphabet?> _alphabet = Flag.Choice<Alphabet>("--alphabet", "What the letters are [default: dna or protein, detected]");
    private readonly Option<Strand?> _strand = Flag.Choice<Strand>("--strand", "Whether a DNA pattern and its reverse complement are one [default: both]");
    private readonly Option<DocumentUnit?> _per = Flag.Choice<DocumentUnit>("--per", "What counts as a document [default: a file's records, a folder's or list's files]");
    private readonly Option<InputFormat?> _format = Flag.Choice<InputFormat>("--input-format", "What the files are [default: by content]");
    private readonly Option<string?> _groups = Flag.Text("--groups", "TABLE", "Sort all documents into databases by a table of samples and labels");
    private readonly Option<string?> _column = Flag.Text("--column", "NAME", "The table's column of labels [default: the last]");
    private readonly Option<string?> _positive = Flag.Text("--positive", "LABEL", "The label of the first database [default: 1]");

    public void AddTo(Command command, string howMany)
    {
        _databases.Description = $"{howMany}: each a FASTA or FASTQ file, a folder, a sample list or - for standard input, alone or as NAME=PATH";
        command.Add(_databases);
        Array.ForEach<Option>([_alphabet, _strand, _per, _format, _groups, _column, _positive], command.Add);
    }

    public string[] Databases(ParseResult parsed)
    {
        string[] arguments = Flag.Operands(parsed, _databases);
        return arguments.Length > 0 ? arguments : throw new UsageException($"No database is given. See 'succinct {parsed.CommandResult.Command.Name} --help'.");
    }

    public ReadOptions Read(ParseResult parsed, bool needsPositive)
    {
        (string? table, string? column, string? positive) = (parsed.GetValue(_groups), parsed.GetValue(_column), parsed.GetValue(_positive));
        return table is null && (column ?? positive) is not null
            ? throw new UsageException("--column and --positive describe a table. Name it with --groups.")
            : new ReadOptions
            {
                Alphabet = parsed.GetValue(_alphabet),
                Strand = parsed.GetValue(_strand),
                Per = parsed.GetValue(_per),
                Format = parsed.GetValue(_format),
                Groups = table is null ? null : new GroupTable(table, column, positive) { RequirePositive = needsPositive },
            };
    }
}
