using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>A row of a list of sources.</summary>
/// <param name="Name">The document's name, when the row gives one.</param>
/// <param name="Files">The files that were found.</param>
/// <param name="Missing">The files that were not, as they are written.</param>
/// <param name="Line">The row's line.</param>
internal sealed record ListEntry(string? Name, List<string> Files, List<string> Missing, long Line);

/// <summary>Reads rows of a name and files, or of files alone. A cell that may be a file is never dropped in silence.</summary>
internal sealed class SourceList(InputFile list, ReadOptions options, Remarks remarks, LayoutRemarks layout)
{
    /// <summary>How many lines without a path may come first, as a title or header.</summary>
    private const int MostHeadingLines = 3;

    private static readonly HashSet<string> NoFile = new(StringComparer.OrdinalIgnoreCase) { "NA", "N/A", "none", "null", "-", "." };

    private readonly ListRow _rows = new(list.IsStream ? "" : Path.GetDirectoryName(list.Path) ?? "");
    private readonly List<string> _namesLikeFiles = [];
    private ListHeader? _header;

    public List<ListEntry> Read() => list.Read(lines =>
    {
        var entries = new List<ListEntry>();
        var headings = new List<string>();
        long firstLine = 0;
        while (headings.Count <= MostHeadingLines && lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            // A first line longer than the buffer must be sequence without a header, so its first piece is enough for the
            // error.
            string row = TextEncodings.Decode(entries.Count == 0 ? piece : lines.WholeLine(piece)).Trim('\uFEFF', '\u001A');
            string line = row.Trim();
            if (line.AsSpan().Trim(",;\t\" ").IsEmpty || line[0] == '#')
            {
                _header = entries.Count == 0 && line is ['#', ..] && ListHeader.Parse(row) is { NameColumn: > 0 } commented && commented.HoldsFiles[0] ? commented : _header;
                continue;
            }

            firstLine = firstLine == 0 ? lines.Number : firstLine;
            ListEntry entry = ParseColumns(row, lines.Number) ?? Parse(line, lines.Number);
            if (entries.Count == 0 && entry.Files.Count == 0 && !entry.Missing.Exists(ListRow.LooksLikePath))
            {
                headings.Add(line);
                _header = ListHeader.Parse(row);
            }
            else
            {
                entries.Add(entry);
            }
        }

        CheckHeadings(headings, hasEntries: entries.Count > 0, firstLine);
        Remarks.Add(remarks.Warnings, $"These cells of {list.Name} were read as sample names, but may be files that are missing", _namesLikeFiles);
        return entries;
    });

    /// <summary>Whether a cell that names no file was meant to: it has a sequence file's extension, or is spelled much like the row's files.</summary>
    private static bool IsMistyped(string text, List<string> files)
    {
        const int Slip = 3;
        string name = Path.GetFileName(text);
        return FileNames.MentionsSequence(text) || (ListRow.LooksLikePath(text) && !char.IsAsciiDigit(text[^1]) && files.Exists(file =>
            (text.Contains('/') && Path.GetDirectoryName(text) is { Length: > 0 } folder && Path.GetDirectoryName(file)!.EndsWith(folder, StringComparison.Ordinal))
            || (FileNames.Stem(file) is var stem && name.Length > stem.Length && name.AsSpan().CommonPrefixLength(stem) >= Math.Max(2, stem.Length - Slip))));
    }

    private void CheckHeadings(List<string> headings, bool hasEntries, long firstLine)
    {
        if (!hasEntries)
        {
            throw headings.Count == 0
                ? new LineFaultException("the list names no file. Give one 'NAME PATH' or 'PATH' on each line.", 1)
                : headings[0][0] == '>' ? new LineFaultException("this is FASTA, where a sample list is wanted. List it on a line of 'NAME PATH'.", firstLine)
                : new LineFaultException(
                    $"{Wording.Quote(headings[0])} is neither a FASTA or FASTQ header nor a file that exists.\n"
                    + "Put a '>name' line above a sequence, correct the path in a sample list, or use --alphabet text for lines of text.",
                    firstLine);
        }

        // Only a heading with a word such as "path" is safe to skip. Any other line may be a source whose file is missing.
        if (headings.Count > 0 && !ListHeader.Resembles(headings[^1]))
        {
            throw new LineFaultException($"{Wording.Quote(headings[0])} names no file that exists. Correct the path, or start the line with '#'.", firstLine);
        }

        if (headings.Count > 0)
        {
            remarks.Notes.Add($"Passed over the heading of {list.Name}.");
        }
    }

    private ListEntry? ParseColumns(string row, long number)
    {
        if (_header?.Cut(row) is not { } columns)
        {
            return null;
        }

        // A cell under a heading such as "path" must be a file, as a word beside one must.
        IEnumerable<ListCell> cells = columns.Index()
            .Where(column => column.Index != _header.NameColumn && !NoFile.Contains(column.Item))
            .SelectMany(column => _rows.Split(column.Item).Select(cell => cell with { IsWord = cell.IsWord || _header.HoldsFiles.ElementAtOrDefault(column.Index) }));
        ListEntry entry = Gather(columns.ElementAtOrDefault(_header.NameColumn) is { Length: > 0 } name ? name : null, [.. cells], number);
        return entry.Files.Count > 0 || (entry.Missing.Count > 0 && _rows.Split(row).TrueForAll(cell => cell.File is null)) ? entry : null;
    }

    private ListEntry Parse(string line, long number)
    {
        List<ListCell> cells = _rows.Split(line);
        if (cells.TrueForAll(cell => cell.File is null))
        {
            return new ListEntry(null, [], ListRow.GuessPaths(line), number);
        }

        if (IsName(cells[0], cells[1..]))
        {
            return Gather(cells[0].Text.TrimEnd(':', ' '), cells[1..], number);
        }

        ListEntry entry = Gather(null, [cells[0] with { IsWord = true }, .. cells[1..]], number);
        return cells.Find(cell => cell.File is null && !NoFile.Contains(cell.Text)) is { } stray && entry.Missing.Count == 0
            ? throw new LineFaultException(
                $"{Wording.Quote(stray.Text)} follows a file, and is no file itself. If it is the sample's name, put it first, or add a header such as 'path,sample'.")
            : entry;
    }

    /// <summary>Whether a row's first cell is its name. A sample may be named like its file, or like a file that is not sequence.</summary>
    private bool IsName(ListCell first, List<ListCell> others)
    {
        List<string> files = [.. others.Select(cell => cell.File).OfType<string>()];
        if (files.Count == 0 || files.Exists(file => first.Text == Path.GetFileName(file) || first.File == file))
        {
            return files.Count > 0;
        }

        if (first.File is not null)
        {
            return !(ListRow.LooksLikePath(first.Text) || (!FormatChoice.TakesAnyFile(options) && Glance.IsSequence(new InputFile(first.File))));
        }

        if (!FileNames.MentionsSequence(first.Text))
        {
            return !first.Text.Contains('/') || !IsMistyped(first.Text, files);
        }

        // Assemblies are often named after the files that they once were; reads and paths are not.
        bool isName = FileNames.FormatOf(first.Text) == InputFormat.Fasta && !first.Text.AsSpan().ContainsAny('/', ' ');
        _namesLikeFiles.AddRange(isName && !files.Exists(file => FileNames.Stem(file) == FileNames.Stem(first.Text)) ? [first.Text] : []);
        return isName;
    }

    /// <summary>Sorts the cells after the name into files, missing files and notes.</summary>
    private ListEntry Gather(string? name, List<ListCell> cells, long number)
    {
        List<string> files = [.. cells.Select(cell => cell.File).OfType<string>()];
        List<string> missing = [.. cells.Where(cell => cell.File is null && !NoFile.Contains(cell.Text) && (cell.IsWord || IsMistyped(cell.Text, files))).Select(cell => cell.Text)];
        if (files.Count > 1 && !FormatChoice.TakesAnyFile(options))
        {
            // A pipe cannot be looked into, so it is taken for sequence.
            ILookup<Content, string> byContent = files.ToLookup(path => new InputFile(path) is var file && file.CanLookAt() ? Glance.ContentOf(file) : Content.Fasta);
            if (files.Except(byContent[Content.Other]).Except(byContent[Content.Unread]).Any())
            {
                layout.NotSequence.AddRange(byContent[Content.Other]);
                layout.Unread.AddRange(byContent[Content.Unread]);
                files.RemoveAll(path => byContent[Content.Other].Contains(path) || byContent[Content.Unread].Contains(path));
            }
        }

        return new ListEntry(name, files, missing, number);
    }
}
