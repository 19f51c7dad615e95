using Succinct.Basics;

namespace Succinct.Cli.Options;

/// <summary>Infers a format from the path given to <c>-o</c>, and finds the inputs that it would collide with.</summary>
internal static class OutputPath
{
    /// <summary>The format that the extension names; null for any other.</summary>
    public static OutputFormat? FormatOf(string path) => ExtensionOf(path) switch
    {
        ".JSONL" or ".NDJSON" => OutputFormat.Jsonl,
        ".FASTA" or ".FA" or ".FNA" or ".FAA" => OutputFormat.Fasta,
        ".BED" => OutputFormat.Bed,
        ".PYSEER" => OutputFormat.Pyseer,
        ".RTAB" => OutputFormat.Rtab,
        ".KINSHIP" => OutputFormat.Kinship,
        ".HTML" or ".HTM" => OutputFormat.Html,
        _ => null,
    };

    public static bool IsCompressed(string? path) => path is not null && path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>Warns if the extension names a different format than the one being written.</summary>
    public static string? Mismatch(string path, bool formatIsGiven) => ExtensionOf(path) switch
    {
        ".BZ2" or ".XZ" or ".ZST" or ".BGZ" or ".ZIP" => $"{path} is not compressed: only .gz is. Use that, or a pipe.",
        ".CSV" or ".JSON" or ".XLSX" or ".FAS" or ".FSA" or ".FQ" or ".FASTQ" or ".GFF" or ".VCF" when !formatIsGiven =>
            $"{path} is written as tsv, whatever its name says. --format chooses another.",
        _ => null,
    };

    /// <summary>Whether writing there would destroy an input, which is a path, <c>NAME=PATH</c> or <c>-</c>.</summary>
    /// <remarks>Writing to a device, a pipe or an empty file destroys nothing.</remarks>
    public static bool Overwrites(string path, IEnumerable<string?> inputs) =>
        FileStatus.Of(path) is { IsRegular: true } target && inputs.OfType<string>().Select(PathIn).Any(input => FileStatus.Of(input) == target) && !IsEmpty(path);

    /// <summary>Whether the path opens the file, pipe or terminal that standard output is.</summary>
    public static bool IsStandardOutput(string path) => FileStatus.Of(path) is { } target && target == FileStatus.Of(StandardOutput.Descriptor);

    /// <summary>Whether the file would lie directly in a folder that is named as a database.</summary>
    public static bool LiesIn(string path, IEnumerable<string> databases) =>
        databases.Select(PathIn).Any(input => Directory.Exists(input) && IsSameFolder(input, Path.GetDirectoryName(RealPath(path))!));

    /// <summary>The extension in upper case, ignoring a final <c>.gz</c>.</summary>
    public static string ExtensionOf(string path) =>
        Path.GetExtension(IsCompressed(path) ? path[..^3] : path).ToUpperInvariant();

    private static bool IsEmpty(string path) => new FileInfo(RealPath(path)) is { Exists: true, Length: 0 };

    private static bool IsSameFolder(string first, string second) => OperatingSystem.IsWindows()
        ? string.Equals(RealPath(first), second, StringComparison.OrdinalIgnoreCase)
        : FileStatus.Of(first) == FileStatus.Of(second);

    private static string PathIn(string argument)
    {
        string path = Path.Exists(argument) ? argument : argument[(argument.IndexOf('=', StringComparison.Ordinal) + 1)..];
        return path == "-" ? "/dev/stdin" : path;
    }

    /// <summary>The path with the links resolved in its name and in every folder above it.</summary>
    private static string RealPath(string path)
    {
        static string InRealFolder(string full) => Path.GetDirectoryName(full) is { } folder ? Path.Join(RealPath(folder), Path.GetFileName(full)) : full;
        static string Trimmed(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var entry = new FileInfo(InRealFolder(Trimmed(path)));
        return entry.LinkTarget is null ? entry.FullName : InRealFolder(Trimmed(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName));
    }
}
