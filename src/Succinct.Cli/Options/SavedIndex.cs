using System.CommandLine;
using System.CommandLine.Parsing;

namespace Succinct.Cli.Options;

/// <summary>Tells the names of saved indexes from other arguments.</summary>
internal static class SavedIndex
{
    public static bool IsNamedLikeOne(string path) => path.EndsWith(".sidx", StringComparison.OrdinalIgnoreCase);

    public static bool Is(string argument) => IsNamedLikeOne(argument) && !Directory.Exists(argument);

    /// <summary>The index among a command's operands, if there is one.</summary>
    public static string? ReadBy(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(operands => operands.Tokens).Select(token => token.Value).FirstOrDefault(Is);
}
