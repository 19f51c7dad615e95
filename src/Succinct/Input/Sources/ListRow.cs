using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>A piece of a list's row.</summary>
/// <param name="Text">As it is written, without quotes.</param>
/// <param name="File">The file that it names, if there is one.</param>
/// <param name="IsWord">Whether only spaces part it from a file, so that it may be a piece of a path that is missing.</param>
internal sealed record ListCell(string Text, string? File, bool IsWord = false);

/// <summary>Splits the rows of a list. Paths may hold any separator, so a row is split only as far as it takes to find its files.</summary>
/// <param name="listFolder">Where a relative path is looked for if it is not in the working folder.</param>
internal sealed class ListRow(string listFolder)
{
    /// <summary>From the one that binds least. kmtricks writes <c>name : first ; second</c>.</summary>
    private const string Separators = "\t,;|: ";

    private const int MostWordsInPath = 12;
    private const int LongestExtension = 6;

    public static string Unquote(string field) =>
        field.Trim() is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner.Trim() : field.Trim();

    public static bool LooksLikePath(string text) =>
        FileNames.ClaimsSequence(text) || (!text.Contains(' ') && (text.Contains('/') || Path.GetExtension(text).Length is > 1 and <= LongestExtension));

    /// <summary>Splits at each separator outside quotes, and keeps empty cells.</summary>
    public static List<string> Cut(string text, char separator)
    {
        List<string> cells = [];
        bool hasQuotes = int.IsEvenInteger(text.Count('"')), inQuotes = false;
        int start = 0;
        for (int i = 0; i <= text.Length; i++)
        {
            inQuotes ^= hasQuotes && i < text.Length && text[i] == '"';
            if (i == text.Length || (!inQuotes && (text[i] == separator || (separator == ' ' && text[i] == '\u00A0'))))
            {
                cells.Add(text[start..i]);
                start = i + 1;
            }
        }

        return cells;
    }

    /// <summary>What a row without any file seems to name, for the error.</summary>
    public static List<string> GuessPaths(string line)
    {
        char separator = Separators.Replace(":", "", StringComparison.Ordinal).FirstOrDefault(line.Contains, ' ');
        string[] cells = [.. Cut(line, separator).Select(Unquote).Where(cell => cell.Length > 0)];
        string[] paths = [.. cells.Where(FileNames.MentionsSequence)];

        // With a slash before the separator, the line is more likely one path than a name and a path.
        return paths.Length > 1 || (paths.Length == 1 && separator != ' ') ? [.. paths]
            : cells.Length < 2 || (separator != '\t' && cells[0].Contains('/')) ? [Unquote(line)]
            : [string.Join(separator, cells[1..])];
    }

    /// <summary>The row's cells that are not empty. Text in which no file is found stays whole.</summary>
    public List<ListCell> Split(string line) => Split(WithoutAbundance(line), 0);

    /// <summary>kmtricks may end a row with <c>! 2</c>.</summary>
    private static string WithoutAbundance(string line) =>
        line.AsSpan().TrimEnd("0123456789 ") is [.. var rest, ' ', '!'] ? rest.ToString() : line;

    private List<ListCell> Split(string text, int level)
    {
        string whole = Unquote(text);
        string? file = Find(whole);
        if (file is not null || whole.Length == 0)
        {
            return file is null ? [] : [new ListCell(whole, file)];
        }

        // Quotes may also enclose several files.
        text = whole.AsSpan().ContainsAny(',', ';') ? whole : text.Trim();
        for (; level < Separators.Length; level++)
        {
            char separator = Separators[level];
            List<string> parts = Cut(text, separator);
            List<ListCell> cells = parts.Count < 2 ? [] : JoinPaths(parts, separator, level);
            if (cells.Exists(cell => cell.File is not null))
            {
                return cells;
            }

            if (parts.Count > 1 && separator == '\t')
            {
                break;
            }
        }

        return [new ListCell(whole, null)];
    }

    /// <summary>Takes the longest run of parts that is a file, wherever there is one, and splits the other parts further.</summary>
    private List<ListCell> JoinPaths(List<string> parts, char separator, int level)
    {
        List<ListCell> cells = [];
        for (int start = 0, count; start < parts.Count; start += count)
        {
            ListCell? joined = null;
            count = Math.Min(parts.Count - start, separator == '\t' ? 1 : separator == ' ' ? MostWordsInPath : 3);
            while (count > 1 && (joined = AsFile(string.Join(separator, parts.GetRange(start, count)))) is null)
            {
                count--;
            }

            cells.AddRange(joined is null ? Split(parts[start], level + 1).Select(cell => cell with { IsWord = cell.IsWord || separator is ' ' or ':' }) : [joined]);
        }

        return cells;
    }

    private ListCell? AsFile(string text) => Find(Unquote(text)) is { } file ? new ListCell(Unquote(text), file) : null;

    private string? Find(string path)
    {
        if (path.StartsWith("~/", StringComparison.Ordinal) && !File.Exists(path))
        {
            path = Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]);
        }

        string besideList = Path.Combine(listFolder, path);
        return InputFile.Exists(path) ? (path == InputFile.StandardInput ? "./-" : path)
            : InputFile.Exists(besideList) ? besideList
            : path.Contains('\\') ? Find(path.Replace('\\', '/'))
            : null;
    }
}
