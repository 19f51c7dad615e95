using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

/// <summary>A command with examples for its help. It fails by throwing.</summary>
internal abstract class SuccinctCommand(string name, string description) : Command(name, description)
{
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Rewrites the arguments before they are parsed, for a command that must take another program's spellings.</summary>
    public virtual string[] Respell(string[] arguments) => arguments;

    /// <summary>The saved index that the command will read, if there is one.</summary>
    public virtual string? IndexRead(ParseResult parsed) => SavedIndex.ReadBy(parsed);

    public abstract void Run(ParseResult parsed, Terminal terminal);
}
