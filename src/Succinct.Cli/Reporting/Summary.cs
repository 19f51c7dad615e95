namespace Succinct.Cli.Reporting;

/// <summary>The sentences that end a run.</summary>
internal static class Summary
{
    private const int MostListed = 12;

    public static IEnumerable<string> OfInput(SequenceIndex index)
    {
        string kind = index.Alphabet switch
        {
            Alphabet.Dna => index.Strand == Strand.Both ? "DNA on both strands" : "DNA on the forward strand",
            Alphabet.Protein => "protein",
            _ => "text",
        };
        yield return $"Read {Counted(index.Report.Records, "record")} from {Counted(index.Report.Files, "file")}: "
            + $"{Counted(index.Symbols, "symbol")} of {kind}{(index.Report.AlphabetDetected ? " (detected)" : "")}.";
        foreach (Database database in index.Databases.Take(MostListed))
        {
            yield return $"  {database.Name}: {Counted(database.Documents, "document")}";
        }

        if (index.Databases.Count > MostListed)
        {
            yield return $"  and {Counted(index.Databases.Count - MostListed, "more database")}";
        }

        foreach (string note in index.Report.Notes)
        {
            yield return "  " + note;
        }
    }

    public static string OfIndex(SequenceIndex index) => $"Sample rate {index.SampleRate}; bits per symbol: "
        + string.Join(", ", index.Components.Select(component => $"{component.Name} {8.0 * component.Bytes / Math.Max(1, index.Symbols):F2}")) + ".";

    public static IEnumerable<string> OfResult(long count, MiningResult result, MiningOptions options, string? caveat)
    {
        bool hasMinimum = options.MinLength > 1, hasMaximum = options.MaxLength < int.MaxValue;
        string lengths = hasMaximum ? $" of length {options.MinLength} to {options.MaxLength}" : hasMinimum ? $" of length {options.MinLength} or more" : "";
        string noun = options.Patterns == PatternSelection.All ? "pattern" : options.Patterns.ToString().ToLowerInvariant() + " pattern";
        yield return $"{(count == options.Top ? "Kept the best" : "Found")} {Counted(count, noun)}{lengths} {result.Description}.";
        foreach (string sentence in count == 0 ? result.ExplainEmpty() : caveat is null ? [] : [caveat])
        {
            yield return "  " + sentence;
        }
    }

    private static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
