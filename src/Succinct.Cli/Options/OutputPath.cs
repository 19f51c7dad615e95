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
    public static bool Overwrites(string path, IEnumerable<string?> inputs)
    {
        // Devices and pipes have no length, and writing to them destroys nothing.
        string? target = File.Exists(path) && new FileInfo(RealPath(path)) is { Exists: true, Length: > 0 } file ? file.FullName : null;
        return target is not null && inputs.OfType<string>().Select(PathIn).Any(input => File.Exists(input) && RealPath(input) == target);
    }

    /// <summary>Whether the file would lie directly in a folder that is named as a database.</summary>
    public static bool LiesIn(string path, IEnumerable<string> databases) =>
        databases.Select(PathIn).Any(input => Directory.Exists(input) && RealPath(input) == Path.GetDirectoryName(RealPath(path)));

    /// <summary>The extension in upper case, ignoring a final <c>.gz</c>.</summary>
    public static string ExtensionOf(string path) =>
        Path.GetExtension(IsCompressed(path) ? path[..^3] : path).ToUpperInvariant();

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
