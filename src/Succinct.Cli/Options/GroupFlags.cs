using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>A phenotype table that sorts documents into databases.</summary>
internal sealed class GroupFlags
{
    private readonly Option<string?> _groups = Flag.Text("--groups", "TABLE", "Form the databases from a table of samples and their phenotypes (TSV, CSV or .xlsx)");
    private readonly Option<string?> _column = Flag.Text("--column", "NAME", "The table's column with the phenotype [default: the last]");
    private readonly Option<string?> _positive = Flag.Text(
        "--positive", "LABELS", "The label of the first database, several with commas, or a bound such as '<18' [default: 1]");
    private readonly Option<string?> _negative = Flag.Text(
        "--negative", "LABELS", "The labels of the second database, or 'rest' for all others. Any other label is left out");
    private readonly Option<decimal?> _cutoff = Flag.Real<decimal>("--cutoff", "X", "For numbers such as MICs: X or more is positive, and less is negative");
    private readonly Option<string?> _sampleColumn = Flag.Text(
        "--sample-column", "NAME", "The table's column with the samples [default: the first, or else the one that names them]");
    private readonly Option<(string, string)[]> _where = Flag.Repeated(
        "--where", "COLUMN=VALUE", "Keep only the table's rows with this value, such as one drug's. May be repeated", ParseCondition);

    private Option[] Details => [_column, _sampleColumn, _where, _positive, _negative, _cutoff];

    public void AddTo(Command command) => Array.ForEach([_groups, .. Details], command.Add);

    public GroupTable? Read(ParseResult parsed, bool needsPositive)
    {
        if (parsed.GetValue(_groups) is not { } table)
        {
            return Array.Find(Details, option => parsed.GetResult(option) is not null) is { } stray
                ? throw new UsageException($"{stray.Name} describes a table. Name it with --groups.")
                : null;
        }

        return new GroupTable(table, parsed.GetValue(_column), parsed.GetValue(_positive))
        {
            Negative = parsed.GetValue(_negative),
            Cutoff = parsed.GetValue(_cutoff),
            SampleColumn = parsed.GetValue(_sampleColumn),
            Where = parsed.GetValue(_where) ?? [],
            RequirePositive = needsPositive,
        };
    }

    private static (string, string) ParseCondition(string text) => text.Split('=', 2) is [{ Length: > 0 } column, var value]
        ? (column, value)
        : throw new FormatException($"'{text}' is not a column and a value, such as antibiotic=penicillin.");
}
