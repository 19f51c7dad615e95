using Succinct.Mining;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>Estimates the bytes of a format before any is written. Numbers are taken to be short, so it errs low.</summary>
internal static class OutputSize
{
    /// <returns>Zero for a format that does not grow with the patterns.</returns>
    public static long Of(StringTotals totals, Findings findings, OutputFormat format)
    {
        (Corpus corpus, Catalog catalog) = (findings.Corpus, findings.Corpus.Catalog);
        double Mean(int count, Func<int, int> length) => Enumerable.Range(0, count).Select(length).DefaultIfEmpty().Average();
        double DocumentName() => Mean(catalog.DocumentCount, document => catalog.DocumentName(document).Length);
        double RecordName() => Mean(catalog.RecordCount, record => catalog.RecordName(record).Length);
        double id = 1 + Math.Log10(totals.Strings + 1), place = Math.Log10(1 + ((double)corpus.Text.Segments.ForwardLength / Math.Max(1, catalog.RecordCount)));
        int figures = 3 + (2 * corpus.Databases.Count) + (4 * findings.Rule.ScoreNames.Count);
        int keys = corpus.Databases.Select(database => database.Name).Concat(findings.Rule.ScoreNames).Sum(name => name.Length + 1);
        double bytes = format switch
        {
            OutputFormat.Tsv => totals.Letters + (totals.Strings * figures),
            OutputFormat.Fasta => totals.Letters + (totals.Strings * (figures + keys + id + 9)),
            OutputFormat.Jsonl => totals.Letters + (totals.Strings * (figures + keys + id + 52)),
            OutputFormat.Bed => totals.Occurrences * (RecordName() + DocumentName() + id + (2 * place) + 9),
            OutputFormat.Pyseer => totals.Letters + (3 * totals.Strings) + (totals.Documents * (DocumentName() + 3)),
            OutputFormat.Rtab => totals.Letters + (totals.Strings * (1 + (2.0 * corpus.Databases.Sum(database => database.Documents)))),
            _ => 0,
        };
        return (long)bytes;
    }
}
