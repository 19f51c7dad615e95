using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>Where results and messages go.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string?> _file = Flag.Text("--output", "FILE", "Write to a file, compressed if it ends in .gz [default: standard output]");
    private readonly Option<OutputFormat?> _format = Flag.Choice<OutputFormat>("--format", "What to write [default: by the extension of -o, or else tsv]");
    private readonly Option<bool> _quiet = Flag.Quiet();

    public void AddTo(Command command)
    {
        AddFileTo(command);
        command.Add(_quiet);
    }

    /// <summary>Adds <c>--format</c>, whose help may offer only some of the choices.</summary>
    public void AddFormatTo(Command command, string? choices = null)
    {
        _format.HelpName = choices ?? _format.HelpName;
        command.Add(_format);
    }

    /// <summary>Adds <c>-o</c> alone, for a command with one format.</summary>
    public void AddFileTo(Command command)
    {
        _file.Aliases.Add("-o");
        command.Add(_file);
    }

    public OutputFormat Format(ParseResult parsed) => parsed.GetValue(_format) ?? FormatOf(parsed.GetValue(_file) ?? "");

    public bool IsQuiet(ParseResult parsed) => parsed.GetValue(_quiet);

    /// <summary>The value of <c>-o</c> as given.</summary>
    public string? Target(ParseResult parsed) => parsed.GetValue(_file);

    /// <summary>Opens the file at once, so that a bad path is known before the long work. Null stands for standard output.</summary>
    public OutputFile? Open(ParseResult parsed, IEnumerable<string?> inputs, int? threads = null)
    {
        string? path = parsed.GetValue(_file) is not "-" and var given ? given : null;
        if (path is not null && File.Exists(path) && inputs.Any(input => input is not null && Names(input, path)))
        {
            throw new UsageException($"-o {path} would overwrite an input. Choose another name.");
        }

        return path is null ? null : new OutputFile(path, threads);
    }

    private static OutputFormat FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".GZ" => FormatOf(Path.GetFileNameWithoutExtension(path)),
        ".JSONL" or ".NDJSON" => OutputFormat.Jsonl,
        ".FASTA" or ".FA" or ".FNA" or ".FAA" => OutputFormat.Fasta,
        ".BED" => OutputFormat.Bed,
        ".PYSEER" => OutputFormat.Pyseer,
        ".RTAB" => OutputFormat.Rtab,
        ".HTML" or ".HTM" => OutputFormat.Html,
        _ => OutputFormat.Tsv,
    };

    private static bool Names(string argument, string path)
    {
        string input = Path.Exists(argument) ? argument : argument[(argument.IndexOf('=', StringComparison.Ordinal) + 1)..];
        return File.Exists(input) && RealPath(input) == RealPath(path);
    }

    private static string RealPath(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
