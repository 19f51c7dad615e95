namespace Succinct.Cli.Reporting;

/// <summary>The sentences that end a run.</summary>
internal static class Summary
{
    private const int MostListed = 12;

    public static IEnumerable<string> OfInput(RunPlan plan)
    {
        (ReadReport report, IReadOnlyList<Database> databases) = (plan.Report, plan.Databases);
        (string letter, string kind) = plan.Alphabet switch
        {
            Alphabet.Dna => ("base", "DNA"),
            Alphabet.Protein => ("residue", "protein"),
            Alphabet.Characters => ("character", "text"),
            Alphabet.Words => ("word", "text"),
            _ => ("byte", "text"),
        };
        string strands = plan.Alphabet != Alphabet.Dna ? "" : plan.Strand == Strand.Both ? ", searched on both strands" : ", searched on the forward strand";
        yield return $"Read {Counted(report.Records, "record")} from {Counted(report.Files, "file")}: "
            + $"{Counted(plan.Letters, letter)} of {kind}{(report.AlphabetDetected ? " (detected)" : "")}{strands}.";
        foreach (string line in OfDatabases(databases, report))
        {
            yield return line;
        }
    }

    public static IEnumerable<string> OfDatabases(IReadOnlyList<Database> databases, ReadReport report)
    {
        foreach (Database database in databases.Take(MostListed))
        {
            yield return $"  {database.Name}: {Counted(database.Documents, "document")}";
        }

        if (databases.Count > MostListed)
        {
            yield return $"  and {Counted(databases.Count - MostListed, "more database")}";
        }

        foreach (string note in report.Notes)
        {
            yield return "  " + note;
        }
    }

    public static IEnumerable<string> OfParts(RunPlan plan) =>
        plan.IsSplit ? [$"Gathered {Counted(plan.Parts.Count, "part")}{(plan.ReusedParts > 0 ? $" ({plan.ReusedParts:N0} reused)" : "")}."] : [];

    public static string OfIndex(SequenceIndex index) => OfIndex(index.Form, index.SampleRate, index.Components, index.Symbols);

    public static string OfIndex(RunPlan plan) =>
        !plan.IsSplit ? OfIndex(plan.Form, plan.SampleRate, plan.Components, plan.Symbols)
        : plan.Form == IndexForm.Parsed ? $"The parts are the blocks and the dictionary of a parsed index of {Counted(plan.Symbols, "symbol")}, at sample rate {plan.SampleRate}."
        : $"The anchor has {Counted(plan.Parts[0].Symbols, "symbol")}, and the largest part's sampled index has {plan.Parts.Max(part => part.Symbols):N0}.";

    public static IEnumerable<string> OfResult(long count, MiningResult result, MiningOptions options)
    {
        bool hasMinimum = options.MinLength > 1, hasMaximum = options.MaxLength < int.MaxValue;
        string lengths = hasMaximum ? $" of length {options.MinLength} to {options.MaxLength}" : hasMinimum ? $" of length {options.MinLength} or more" : "";
        string noun = options.Patterns == PatternSelection.All ? "pattern" : options.Patterns.ToString().ToLowerInvariant() + " pattern";
        yield return $"{(count == options.Top ? "Kept the best" : "Found")} {Counted(count, noun)}{lengths} {result.Description}"
            + (options.Distinct ? ", one for each set of documents." : ".");
        foreach (string sentence in count == 0 ? result.ExplainEmpty() : result.Notes)
        {
            yield return "  " + sentence;
        }
    }

    public static IEnumerable<string> OfChance(MiningResult result) => result.ChanceWarning is { } warning ? ["warning: " + warning] : [];

    public static IEnumerable<string> OfMarkers(MarkerResult markers, MarkerOptions options) =>
    [
        $"{(markers.Count == options.Top ? "Kept the best" : "Found")} {Counted(markers.Count, "region")} {markers.Description}.",
        .. markers.Dropped > 0
            ? [$"  Left out {Counted(markers.Dropped, "region")} with fewer specific letters, such as those around a SNP. --min-specific 0 keeps them all."]
            : Array.Empty<string>(),
        .. markers.Count == 0 ? markers.ExplainEmpty().Select(sentence => "  " + sentence) : [],
    ];

    private static string OfIndex(IndexForm form, int sampleRate, IReadOnlyList<IndexComponent> components, long symbols) =>
        $"{form} index of {Counted(symbols, "symbol")} at sample rate {sampleRate}; bits per symbol: "
        + string.Join(", ", components.Select(component => $"{component.Name} {8.0 * component.Bytes / Math.Max(1, symbols):F2}")) + ".";

    private static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
