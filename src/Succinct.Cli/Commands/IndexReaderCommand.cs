using System.CommandLine;

namespace Succinct.Cli.Commands;

/// <summary>A command whose first argument is a saved index.</summary>
internal abstract class IndexReaderCommand : SuccinctCommand
{
    private readonly Argument<string> _index = new("INDEX") { Description = "A file that 'succinct index' wrote" };

    protected IndexReaderCommand(string name, string description)
        : base(name, description) => Add(_index);

    public override string? IndexRead(ParseResult parsed) => IndexPath(parsed);

    protected string IndexPath(ParseResult parsed) => parsed.GetRequiredValue(_index);
}
