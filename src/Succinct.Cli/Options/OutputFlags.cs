using System.CommandLine;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Options;

/// <summary>Where results and messages go.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string?> _file = Flag.Text("--output", "FILE", "Write to a file, compressed if it ends in .gz [default: standard output]")
        .WithAlias("-o");
    private readonly Option<OutputFormat?> _format = Flag.Choice<OutputFormat>("--format", "The output format [default: by the extension of -o, or else tsv]");
    private readonly Option<bool> _quiet = Flag.Switch("--quiet", "Show only warnings and errors").WithAlias("-q");
    private readonly Option<bool> _verbose = Flag.Switch("--verbose", "Also show the time and memory of each phase, and the size of the index").WithAlias("-v");

    /// <summary>Adds <c>-o</c> and <c>--quiet</c>. A command may supply its own help for <c>-o</c>.</summary>
    public void AddTo(Command command, string? fileName = null, string? fileDescription = null)
    {
        (_file.HelpName, _file.Description) = (fileName ?? _file.HelpName, fileDescription ?? _file.Description);
        AddFileTo(command);
        command.Add(_quiet);
    }

    /// <summary>Adds <c>--verbose</c>, for a command that has phases and an index to tell of.</summary>
    public void AddVerboseTo(Command command) => command.Add(_verbose);

    /// <summary>Adds <c>--format</c>, whose help may offer only some of the choices.</summary>
    public void AddFormatTo(Command command, string? choices = null)
    {
        _format.HelpName = choices ?? _format.HelpName;
        command.Add(_format);
    }

    /// <summary>Adds <c>-o</c> alone, for a command with one format.</summary>
    public void AddFileTo(Command command) => command.Add(_file);

    public OutputFormat Format(ParseResult parsed) => parsed.GetValue(_format) ?? OutputPath.FormatOf(Target(parsed) ?? "") ?? OutputFormat.Tsv;

    public bool IsQuiet(ParseResult parsed) => parsed.GetValue(_quiet);

    public Verbosity VerbosityOf(ParseResult parsed) => (IsQuiet(parsed), parsed.GetValue(_verbose)) switch
    {
        (true, true) => throw new UsageException("--quiet shows less, and --verbose shows more. Give only one of them."),
        (true, false) => Verbosity.Quiet,
        (false, true) => Verbosity.Verbose,
        _ => Verbosity.Normal,
    };

    /// <summary>The value of <c>-o</c> as given.</summary>
    public string? Target(ParseResult parsed) => parsed.GetValue(_file);

    /// <summary>Opens the file at once, so that a bad path is known before the long work. Null stands for standard output.</summary>
    public OutputFile? Open(ParseResult parsed, IEnumerable<string?> inputs, Terminal terminal, int? threads = null)
    {
        if (FilePath(parsed) is not { } path)
        {
            return null;
        }

        RefuseToOverwrite(parsed, inputs);
        if (SavedIndex.IsNamedLikeOne(path) && File.Exists(path))
        {
            throw new UsageException($"-o {path} would overwrite a saved index. Choose another name.");
        }

        bool guessesFormat = parsed.CommandResult.Command.Options.Contains(_format) && parsed.GetValue(_format) is null;
        if (OutputPath.Mismatch(path, formatIsGiven: !guessesFormat) is { } mismatch)
        {
            terminal.Warn(mismatch);
        }

        return OutputPath.IsStandardOutput(path) && !OutputPath.IsCompressed(path) ? null : new OutputFile(path, threads);
    }

    /// <summary>The columns of the terminal, where results go to it as an aligned table; otherwise null.</summary>
    public int? TableWidth(ParseResult parsed, OutputFile? file, Terminal terminal) =>
        file is null && parsed.GetValue(_format) is null or OutputFormat.Genes ? terminal.ScreenWidth() : null;

    /// <summary>Writes results to the file and commits it, or to standard output. On a terminal, a table is cut to fit.</summary>
    public void Write(ParseResult parsed, OutputFile? file, Terminal terminal, Action<Stream> write)
    {
        if (TableWidth(parsed, file, terminal) is int width)
        {
            using var table = new ScreenTable(width);
            write(table);
            table.ShowOn(terminal.Output, parsed.GetValue(_format) is null ? "--format tsv prints" : "-o FILE or a pipe gets");
            return;
        }

        write(file?.Stream ?? terminal.Output);
        file?.Commit();
    }

    /// <summary>Refuses to overwrite an input. It runs again after reading, when the files in folders and lists are known.</summary>
    public void RefuseToOverwrite(ParseResult parsed, IEnumerable<string?> inputs)
    {
        if (FilePath(parsed) is { } path && OutputPath.Overwrites(path, inputs))
        {
            throw new UsageException($"-o {path} would overwrite an input. Choose another name, outside the folders that are read.");
        }
    }

    /// <summary>Warns if the result goes into an input folder, where the next run would read it as a document.</summary>
    public string[] WarnOfFeedback(ParseResult parsed, string[] databases, Alphabet alphabet) =>
        FilePath(parsed) is { } path && (alphabet is Alphabet.Text or Alphabet.Characters or Alphabet.Words || Format(parsed) == OutputFormat.Fasta) && OutputPath.LiesIn(path, databases)
            ? [$"{path} lies in a folder that is read, so the next run will count it as a document. Move it out."]
            : [];

    private string? FilePath(ParseResult parsed) => Target(parsed) is not "-" and var path ? path : null;
}
