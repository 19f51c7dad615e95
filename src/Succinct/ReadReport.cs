namespace Succinct;

/// <summary>What reading did to the input.</summary>
public sealed class ReadReport
{
    internal ReadReport(int files, long records, bool alphabetDetected, IReadOnlyList<string> notes, IReadOnlyList<string> warnings) =>
        (Files, Records, AlphabetDetected, Notes, Warnings) = (files, records, alphabetDetected, notes, warnings);

    /// <summary>The files and streams that were read.</summary>
    public int Files { get; }

    /// <summary>The sequence files that the arguments, folders and lists name, also those that a table left out. Streams and saved indexes have none.</summary>
    public IReadOnlyList<string> Paths { get; internal init; } = [];

    /// <summary>The records kept.</summary>
    public long Records { get; }

    /// <summary>Whether the content, not an option, chose the alphabet.</summary>
    public bool AlphabetDetected { get; }

    /// <summary>Sentences on what was folded, broken at, passed over or left out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Sentences on what may be a mistake in the input.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The heading of the column whose labels name the databases, if a table grouped them.</summary>
    internal string? GroupColumn { get; init; }

    /// <summary>The characters or words that were read, with their end marks. A run in parts holds no text to count them in.</summary>
    internal long? Symbols { get; init; }

    /// <summary>The same with some more sentences.</summary>
    internal ReadReport With(IEnumerable<string> notes, IEnumerable<string> warnings) =>
        new(Files, Records, AlphabetDetected, [.. Notes, .. notes], [.. Warnings.Union(warnings)])
        {
            Paths = Paths,
            GroupColumn = GroupColumn,
            Symbols = Symbols,
        };
}
