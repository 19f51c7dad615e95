namespace Succinct.Input.Formats;

/// <summary>What a file's name says about it.</summary>
internal static class FileNames
{
    private static readonly string[] Compressed = [".gz", ".gzip", ".bgz", ".bgzf", ".bz2", ".xz", ".zst", ".zstd"];
    private static readonly string[] Fasta = [".fa", ".fasta", ".fna", ".faa", ".ffn", ".frn", ".fas", ".fsa", ".fst", ".mfa", ".afa", ".mpfa", ".pep"];
    private static readonly string[] Fastq = [".fq", ".fastq"];
    private static readonly string[] OtherFormats = [".txt", ".text", ".seq", ".list", ".lst", ".fofn", ".tsv", ".csv", ".tab"];
    private static readonly string[] Sidecars = [".fai", ".gzi", ".md5"];

    /// <summary>FASTA or FASTQ, when the extension claims one.</summary>
    public static InputFormat? FormatOf(string path)
    {
        string name = Without(Compressed, path);
        return HasAny(Fasta, name) ? InputFormat.Fasta : HasAny(Fastq, name) ? InputFormat.Fastq : null;
    }

    /// <summary>The name without its folder and without its format and compression extensions.</summary>
    public static string Stem(string path)
    {
        string name = Without(Compressed, Path.GetFileName(path));
        return Without(HasAny(Fasta, name) ? Fasta : HasAny(Fastq, name) ? Fastq : OtherFormats, name);
    }

    /// <summary>Whether a folder's entry is hidden, an editor's backup, or another file's index or checksum.</summary>
    public static bool IsAuxiliary(string path) => Path.GetFileName(path).StartsWith('.') || path.EndsWith('~') || HasAny(Sidecars, path);

    private static bool HasAny(string[] extensions, string name) => Without(extensions, name).Length < name.Length;

    private static string Without(string[] extensions, string name)
    {
        foreach (string extension in extensions)
        {
            if (name.Length > extension.Length && name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            {
                return name[..^extension.Length];
            }
        }

        return name;
    }
}
