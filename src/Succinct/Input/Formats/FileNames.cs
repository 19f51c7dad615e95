namespace Succinct.Input.Formats;

/// <summary>What a file's name says about it.</summary>
internal static class FileNames
{
    private static readonly string[] Compressed = [".gz", ".gzip", ".bgz", ".bgzf", ".bz2", ".xz", ".zst", ".zstd"];
    private static readonly string[] Fasta = [".fa", ".fasta", ".fna", ".faa", ".ffn", ".frn", ".fas", ".fsa", ".fst", ".mfa", ".afa", ".mpfa", ".pep"];
    private static readonly string[] Fastq = [".fq", ".fastq"];
    private static readonly string[] GenBank = [".gb", ".gbk", ".gbff", ".gbf", ".genbank", ".gpff"];
    private static readonly string[] Embl = [".embl", ".emb"];
    private static readonly string[] Gff = [".gff", ".gff3"];
    private static readonly string[] Archives = [".zip", ".tar", ".tgz", ".tbz2", ".txz", ".tzst"];
    private static readonly string[] Unread =
        [".bam", ".sam", ".cram", ".sra", ".gfa", ".2bit", ".ab1", ".sff", ".fast5", ".pod5", ".aln", ".sto", ".phy", ".nex", ".maf", ".7z", ".rar"];
    private static readonly string[] OtherFormats = [".txt", ".text", ".seq", ".list", ".lst", ".fofn", ".tsv", ".csv", ".tab"];
    private static readonly string[] Sidecars = [".fai", ".gzi", ".md5"];
    private static readonly string[] Derived =
    [
        ".amb", ".ann", ".bwt", ".pac", ".sa", ".bt2", ".mmi", ".msh", ".sig", ".ndb", ".nhr", ".nin", ".njs", ".not", ".nsq", ".ntf", ".nto",
        ".log", ".txt", ".tsv", ".json", ".html", ".sha256",
    ];
    private static readonly string[] Formats = [.. Fasta, .. Fastq, .. GenBank, .. Embl, .. Gff, .. Archives, .. OtherFormats];

    /// <summary>FASTA or FASTQ, when the extension claims one.</summary>
    public static InputFormat? FormatOf(string path)
    {
        string name = Without(Compressed, path);
        return HasAny(Fasta, name) ? InputFormat.Fasta : HasAny(Fastq, name) ? InputFormat.Fastq : null;
    }

    public static AnnotatedFormat? AnnotatedFormatOf(string path)
    {
        string name = Without(Compressed, path);
        return HasAny(GenBank, name) ? AnnotatedFormat.GenBank : HasAny(Embl, name) ? AnnotatedFormat.Embl : HasAny(Gff, name) ? AnnotatedFormat.Gff : null;
    }

    public static bool IsCompressed(string path) => HasAny(Compressed, path) || (HasAny(Archives, path) && !HasAny([".tar"], path));

    /// <summary>Whether the extension claims one of the sequence formats that are read.</summary>
    public static bool ClaimsSequence(string path) => FormatOf(path) is not null || AnnotatedFormatOf(path) is not null;

    /// <summary>Whether the extension claims sequence in a form that is not read.</summary>
    public static bool ClaimsUnreadSequence(string path) => HasAny(Unread, Without(Compressed, path));

    /// <summary>Whether any of a name's extensions is a sequence format's, as in <c>a.fq.lz4</c> or the mistyped <c>a.fq.g</c>.</summary>
    public static bool MentionsSequence(string path) => Path.GetFileName(path).Split('.').Skip(1).Any(part => ClaimsSequence($"a.{part}"));

    /// <summary>Whether a file is an aligner's index of a sequence file, or a log or table that is named after one.</summary>
    public static bool IsDerived(string path) => HasAny(Derived, path);

    public static bool IsArchive(string path) => HasAny(Archives, Without(Compressed, path));

    /// <summary>The extension before that of any compression, in lower case.</summary>
    public static string Extension(string path) => Path.GetExtension(Without(Compressed, path)).ToLowerInvariant();

    /// <summary>The name without its folder and without its format and compression extensions.</summary>
    public static string Stem(string path) => Without(Formats, Without(Compressed, Path.GetFileName(path)));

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
