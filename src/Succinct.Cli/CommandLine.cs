using System.CommandLine;
using System.CommandLine.Help;
using System.Diagnostics;
using Succinct.Cli.Commands;
using Succinct.Cli.Hosting;
using Succinct.Cli.Options;

namespace Succinct.Cli;

/// <summary>Parses the arguments, runs the command, and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public const string Stopped = "stopped before the end.";

    private const string Terms = """
        Terms:
          document  what is counted: a genome in a folder or a list, or a record of a single file
          database  a group of documents, such as the resistant genomes
          pattern   a string that occurs exactly; in DNA, on either strand


        """;

    private const int Failed = 1;
    private const int BadUsage = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            string[] words = arguments switch { [] => ["--help"], ["help", .. string[] topic] => [.. topic, "--help"], _ => arguments };
            Command root = MakeRoot();
            if (root.Subcommands.FirstOrDefault(named => named.Name == words[0]) is SuccinctCommand chosen)
            {
                words = [chosen.Name, .. chosen.Respell(words[1..])];
            }

            ParseResult parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
            var command = parsed.CommandResult.Command as SuccinctCommand;
            if (parsed.Errors.Count > 0)
            {
                string problem = command is null ? $"'{arguments[0]}' is not a command." : parsed.Errors[0].Message;
                throw new UsageException($"{problem}\nSee 'succinct {(command is null ? "" : command.Name + " ")}--help'.");
            }

            if (parsed.Action is null && command is not null)
            {
                // Drawing bars takes about 15 MiB, which a plan does not count.
                bool hasLimit = parsed.GetResult(ResourceFlags.MaxMemoryName) is not null;
                using IDisposable? guard = command.IndexRead(parsed) is { } index ? terminal.GuardIndex(index) : null;
                command.Run(parsed, hasLimit ? terminal with { IsInteractive = false } : terminal);
            }
            else
            {
                ShowHelpOrVersion(parsed, command, terminal);
            }

            return arguments.Length == 0 ? BadUsage : 0;
        }
        catch (ClosedPipeException)
        {
            return 0;
        }
        catch (Exception exception)
        {
            terminal.Error.WriteLine("succinct: " + (HostLimits.Explain(exception) ?? Explain(exception, terminal)));
            return exception is UsageException ? BadUsage : Failed;
        }
    }

    private static Command MakeRoot() => new("succinct", "Finds the substrings that tell sets of sequences apart.")
    {
        new HelpOption(),
        new VersionOption(),
        new MarkersCommand(),
        new GwasCommand(),
        new PcrCommand(),
        new EmergingCommand(),
        new FrequentCommand(),
        new SignificantCommand(),
        new EntropyCommand(),
        new CommonCommand(),
        new IndexCommand(),
        new QueryCommand(),
        new ExtractCommand(),
        new InfoCommand(),
        new TuneCommand(),
        new FsmLiteCommand(),
    };

    private static void ShowHelpOrVersion(ParseResult parsed, SuccinctCommand? command, Terminal terminal)
    {
        using var writer = new StreamWriter(terminal.Output, leaveOpen: true);

        // The library's own handler would print a stack trace when the reader closes the pipe.
        parsed.Invoke(new InvocationConfiguration { Output = writer, Error = terminal.Error, ProcessTerminationTimeout = null, EnableDefaultExceptionHandler = false });
        if (parsed.Action is HelpAction)
        {
            writer.Write(command is null or MiningCommand or MarkersCommand ? Terms : "");
            writer.WriteLine("Examples:");
            foreach (string example in command?.Examples ?? parsed.CommandResult.Command.Subcommands.Select(other => ((SuccinctCommand)other).Examples[0]))
            {
                writer.WriteLine("  succinct " + example);
            }
        }
    }

    private static string Explain(Exception exception, Terminal terminal) => exception switch
    {
        UsageException or InputException or MemoryLimitException or IOException or UnauthorizedAccessException => exception.Message,
        OperationCanceledException => terminal.WhyStopped(),
        OutOfMemoryException => "out of memory. Raise --sample-rate, or use a larger machine.",
        _ => $"internal error ({exception.GetType().Name} in {ThrowerOf(exception)}): {exception.Message} Please report it with the command that you ran.",
    };

    private static string? ThrowerOf(Exception exception) =>
        new StackTrace(exception).GetFrame(0) is { } frame ? DiagnosticMethodInfo.Create(frame)?.Name : null;
}
