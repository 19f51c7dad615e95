using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>A line of a list of sources.</summary>
/// <param name="Name">The document's name, when the line gives one.</param>
/// <param name="Path">The file as found, or as written when it is missing.</param>
/// <param name="Line">The line's number.</param>
/// <param name="Exists">Whether the file was found.</param>
internal sealed record ListEntry(string? Name, string Path, long Line, bool Exists);

/// <summary>
/// Reads lines of <c>NAME PATH</c> or <c>PATH</c>. Paths may contain spaces, so each line is split in the way that names an
/// existing file.
/// </summary>
internal static class SourceList
{
    /// <summary>How many lines without a path may come first, as a title or header.</summary>
    private const int MostHeadingLines = 3;

    private const int LongestExtension = 6;

    private static readonly string[] HeaderWords = ["path", "file", "fasta", "fastq", "assembly", "contigs", "location"];

    public static List<ListEntry> Read(InputFile list, Remarks remarks) => list.Read(lines =>
    {
        string folder = list.IsStream ? "" : Path.GetDirectoryName(list.Path) ?? "";
        var entries = new List<ListEntry>();
        var headings = new List<string>();
        long firstLine = 0;
        while (headings.Count <= MostHeadingLines && lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            // A first line longer than the buffer must be sequence without a header, so its first piece is enough for the
            // error.
            string line = TextEncodings.Decode(entries.Count == 0 ? piece : lines.WholeLine(piece)).Trim().Trim('\uFEFF', '\u001A');
            if (line.AsSpan().Trim(",;\t\" ").IsEmpty || line[0] == '#')
            {
                continue;
            }

            firstLine = firstLine == 0 ? lines.Number : firstLine;
            if (ParseColumns(line, lines.Number, folder) is { Count: > 0 } columns)
            {
                entries.AddRange(columns);
                continue;
            }

            ListEntry entry = Parse(line, lines.Number, folder);
            if (entries.Count == 0 && !entry.Exists && !LooksLikePath(entry.Path))
            {
                headings.Add(line);
            }
            else
            {
                entries.Add(entry);
            }
        }

        if (entries.Count == 0)
        {
            throw headings.Count == 0
                ? new LineFaultException("the list names no file. Give one 'NAME PATH' or 'PATH' on each line.", 1)
                : headings[0][0] == '>' ? new LineFaultException("this is FASTA, where a sample list is wanted. List it on a line of 'NAME PATH'.", firstLine)
                : new LineFaultException(
                    $"{Wording.Quote(headings[0])} is neither a FASTA or FASTQ header nor a file that exists.\n"
                    + "Put a '>name' line above a sequence, mend the path in a sample list, or use --alphabet text for lines of text.",
                    firstLine);
        }

        // Only a heading with a word such as "path" is safe to skip. Any other line may be a source whose file is missing.
        if (headings.Count > 0 && !IsColumnHeader(headings[^1]))
        {
            throw new LineFaultException($"{Wording.Quote(headings[0])} names no file that exists. Mend the path, or start the line with '#'.", firstLine);
        }

        if (headings.Count > 0)
        {
            remarks.Notes.Add($"Passed over the heading of {list.Name}.");
        }

        return entries;
    });

    /// <summary>The sequence files of a tab-separated row with more than two cells: paired reads, or a path among notes.</summary>
    private static List<ListEntry> ParseColumns(string line, long number, string folder)
    {
        string[] cells = Array.ConvertAll(line.Split('\t', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), Unquote);
        var entries = new List<ListEntry>();
        for (int i = 1; cells.Length > 2 && i < cells.Length; i++)
        {
            if (FileNames.FormatOf(cells[i]) is not null)
            {
                string? found = Find(cells[i], folder);
                entries.Add(new ListEntry(cells[0], found ?? cells[i], number, Exists: found is not null));
            }
        }

        return entries;
    }

    private static ListEntry Parse(string line, long number, string folder)
    {
        if (Find(Unquote(line), folder) is { } whole)
        {
            return new ListEntry(null, whole, number, Exists: true);
        }

        ListEntry? missing = null;
        foreach (char separator in line.Contains('\t') ? "\t" : ",; \u00A0")
        {
            int cut = line.IndexOf(separator, line[0] == '"' ? Math.Max(0, line.IndexOf('"', 1)) : 0);
            if (cut < 0)
            {
                continue;
            }

            string first = Unquote(line[..cut]);
            string rest = Unquote(line[cut..].Trim(separator));
            (string? name, string path) = rest.Length == 0 ? (null, first) : (first.Length == 0 ? null : first, rest);
            if (Find(path, folder) is { } found)
            {
                return new ListEntry(name, found, number, Exists: true);
            }

            // With a slash before the separator, the line is more likely one path than a name and a path.
            missing ??= new ListEntry(name, separator != '\t' && first.Contains('/') ? line : path, number, Exists: false);
        }

        return missing ?? new ListEntry(null, Unquote(line), number, Exists: false);
    }

    private static string? Find(string path, string listFolder)
    {
        if (path.StartsWith("~/", StringComparison.Ordinal) && !File.Exists(path))
        {
            path = Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]);
        }

        string besideList = Path.Combine(listFolder, path);
        return InputFile.Exists(path) ? (path == InputFile.StandardInput ? "./-" : path)
            : InputFile.Exists(besideList) ? besideList
            : path.Contains('\\') ? Find(path.Replace('\\', '/'), listFolder)
            : null;
    }

    private static string Unquote(string field) =>
        field.Trim() is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner.Trim() : field.Trim();

    private static bool LooksLikePath(string text) =>
        FileNames.FormatOf(text) is not null || (!text.Contains(' ') && (text.Contains('/') || Path.GetExtension(text).Length is > 1 and <= LongestExtension));

    private static bool IsColumnHeader(string line) =>
        !line.AsSpan().ContainsAnyInRange('0', '9') && Array.Exists(HeaderWords, word => line.Contains(word, StringComparison.OrdinalIgnoreCase));
}
