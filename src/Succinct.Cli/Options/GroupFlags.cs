using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>A phenotype table that sorts documents into databases.</summary>
internal sealed class GroupFlags
{
    private readonly Option<string?> _groups = Flag.Text("--groups", "TABLE", "Sort all documents into databases by a table of samples and labels");
    private readonly Option<string?> _column = Flag.Text("--column", "NAME", "The table's column of labels [default: the last]");
    private readonly Option<string?> _positive = Flag.Text("--positive", "LABEL", "The label of the first database [default: 1]");

    public void AddTo(Command command) => Array.ForEach<Option>([_groups, _column, _positive], command.Add);

    public GroupTable? Read(ParseResult parsed, bool needsPositive) => (parsed.GetValue(_groups), parsed.GetValue(_column), parsed.GetValue(_positive)) switch
    {
        (null, null, null) => null,
        (null, _, _) => throw new UsageException("--column and --positive describe a table. Name it with --groups."),
        var (table, column, positive) => new GroupTable(table, column, positive) { RequirePositive = needsPositive },
    };
}
