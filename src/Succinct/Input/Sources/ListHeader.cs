using System.Text.RegularExpressions;

namespace Succinct.Input.Sources;

/// <summary>A list's header that says which column holds the names, as nf-core's <c>sample,fastq_1,fastq_2</c> does.</summary>
/// <param name="Separator">What parts the columns.</param>
/// <param name="NameColumn">The column of names, or -1 where all columns are files.</param>
/// <param name="HoldsFiles">For each column, whether whatever is written in it must be a file.</param>
internal sealed record ListHeader(char Separator, int NameColumn, bool[] HoldsFiles)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly Regex NameHeading = new("^((sample|isolate|strain|genome|run)s?([ _-]?(id|name|accession))?|name|id|accession)$", AnyCase);

    private static readonly Regex FileColumn = new(
        "^(([a-z]+[ _-]?)?(path|file(name)?|fasta|fastq|fq)s?[ _-]?(R?[12])?|assembly|contigs|R[12]|(short_?)?reads?[ _-]?[12]|forward|reverse)$", AnyCase);

    private static readonly string[] FileWords = ["path", "file", "fasta", "fastq", "assembly", "contigs", "location"];

    public static ListHeader? Parse(string line)
    {
        char separator = "\t,;|".FirstOrDefault(line.Contains, ' ');
        string[] columns = [.. Columns(line.TrimStart('#', ' '), separator)];
        bool[] holdsFiles = Array.ConvertAll(columns, FileColumn.IsMatch);
        if (!holdsFiles.Contains(true) || Array.Exists(columns, ListRow.LooksLikePath))
        {
            return null;
        }

        int[] candidates =
        [
            NameHeading.IsMatch(columns[0]) ? 0 : -1,
            Array.FindIndex(columns, column => NameHeading.IsMatch(column) && column.StartsWith("sample", StringComparison.OrdinalIgnoreCase)),
            Array.FindIndex(columns, NameHeading.IsMatch),
            !holdsFiles[0] && holdsFiles.Count(true) > 1 ? 0 : -1,
        ];
        int name = candidates.FirstOrDefault(column => column >= 0, -1);
        return name >= 0 || !holdsFiles.Contains(false) ? new ListHeader(separator, name, holdsFiles) : null;
    }

    /// <summary>Whether a line that names no file is a header at all, though it may not say where the names are.</summary>
    public static bool Resembles(string line) =>
        Parse(line) is not null
        || (!line.AsSpan().ContainsAnyInRange('0', '9') && Array.Exists(FileWords, word => line.Contains(word, StringComparison.OrdinalIgnoreCase)));

    /// <summary>A row's cells by column, or null if it is to be split without the header's help.</summary>
    public List<string>? Cut(string line) =>
        (Separator != ' ' || NameColumn > 0) && Columns(line, Separator) is var cells && cells.Count > Math.Max(1, NameColumn) ? cells : null;

    private static List<string> Columns(string line, char separator) =>
        [.. ListRow.Cut(line, separator).Select(ListRow.Unquote).Where(cell => separator != ' ' || cell.Length > 0)];
}
