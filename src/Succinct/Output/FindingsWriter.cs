using Succinct.Mining;
using Succinct.Output.Occurrences;
using Succinct.Output.Report;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Hands findings to the writer of a format.</summary>
internal static class FindingsWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(Findings findings, OutputFormat format, Stream stream)
    {
        if (findings.AreGathered && format.NeedsOccurrences())
        {
            throw new UsageException(
                $"Patterns that were mined part by part cannot be written as {format}, which needs their occurrences. Mine them undivided.");
        }

        format.CheckAnnotation(findings.Options);
        findings.WholeIndex?.Verify(findings.Job);
        Corpus corpus = findings.Corpus;
        long count = format switch
        {
            OutputFormat.Tsv => TsvWriter.Write(findings, stream),
            OutputFormat.Genes => TsvWriter.WriteGenes(findings, stream),
            OutputFormat.Jsonl => JsonlWriter.Write(findings.WithGenes(), corpus.Databases, findings.Rule, stream),
            OutputFormat.Fasta => FastaWriter.Write(findings.WithGenes(), corpus.Databases, findings.Rule, stream),
            OutputFormat.Bed => Locate(findings.Matches, new BedLines(corpus)),
            OutputFormat.Pyseer => Locate(findings.MatchesWithDocuments, new PyseerLines(corpus)),
            OutputFormat.Rtab => Locate(findings.MatchesWithDocuments, new RtabLines(corpus)),
            OutputFormat.Kinship => KinshipWriter.Write(findings, stream),
            OutputFormat.Html => HtmlWriter.Write(findings, stream),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

        // A saved index that changed meanwhile may have given wrong rows.
        findings.WholeIndex?.Verify(findings.Job);
        return count;

        long Locate(IEnumerable<Match> matches, OccurrenceLines lines) => OccurrenceWriter.Write(matches, lines, corpus, findings.Index, findings.Job, stream);
    }
}
