using Succinct.Indexing;
using Succinct.Mining;
using Succinct.Mining.Criteria;
using Succinct.Sequences;

namespace Succinct.Cli.Reporting;

/// <summary>The sentences that end a run.</summary>
internal static class Summary
{
    private const int MostListed = 12;

    public static IEnumerable<string> OfInput(Corpus corpus)
    {
        string kind = corpus.Alphabet switch
        {
            Alphabet.Dna => corpus.Text.Segments.BothStrands ? "DNA on both strands" : "DNA on the forward strand",
            Alphabet.Protein => "protein",
            _ => "text",
        };
        yield return $"Read {Counted(corpus.Report.Records, "record")} from {Counted(corpus.Report.Files, "file")}: "
            + $"{Counted(corpus.Text.Length, "symbol")} of {kind}{(corpus.Report.AlphabetDetected ? " (detected)" : "")}.";
        foreach (Database database in corpus.Databases.Take(MostListed))
        {
            yield return $"  {database.Name}: {Counted(database.Documents, "document")}";
        }

        if (corpus.Databases.Count > MostListed)
        {
            yield return $"  and {Counted(corpus.Databases.Count - MostListed, "more database")}";
        }

        foreach (string note in corpus.Report.Notes)
        {
            yield return "  " + note;
        }
    }

    public static string OfIndex(SuffixIndex index)
    {
        string Bits(long bytes) => $"{8.0 * bytes / Math.Max(1, index.Text.Length):F2}";
        return $"Indexed at sample rate {index.SampleRate}. Bits per symbol: text {Bits(index.Text.Bytes)}, BWT {Bits(index.Bwt.Bytes)}, "
            + $"suffix samples {Bits(index.Rows.SuffixBytes)}, LCP {Bits(index.Rows.LcpBytes)}.";
    }

    public static IEnumerable<string> OfResult(long count, Criterion criterion, MiningOptions options)
    {
        bool hasMinimum = options.MinLength > 1, hasMaximum = options.MaxLength < int.MaxValue;
        string lengths = hasMaximum ? $" of length {options.MinLength} to {options.MaxLength}" : hasMinimum ? $" of length {options.MinLength} or more" : "";
        string noun = options.Patterns == PatternSelection.All ? "pattern" : options.Patterns.ToString().ToLowerInvariant() + " pattern";
        yield return $"{(count == options.Top ? "Kept the best" : "Found")} {Counted(count, noun)}{lengths} {criterion.Description}.";
        if (count == 0)
        {
            yield return $"No string meets those thresholds. To find some, {criterion.Advice}"
                + (hasMinimum ? ", or lower --min-length" : "") + (hasMaximum ? ", or raise --max-length" : "") + ".";
        }
    }

    private static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
