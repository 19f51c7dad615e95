using Succinct.Genes;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>A header, then each pattern with its length, its frequencies and its scores.</summary>
internal static class TsvWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(Findings findings, Stream stream)
    {
        var output = new OutputBuffer(stream);
        WriteHeader(findings, output);
        double[] scores = new double[findings.Rule.ScoreNames.Count];
        long count = 0;
        foreach ((Match match, Gene[]? genes) in findings.WithGenes())
        {
            WriteRow(match, genes, findings.Rule, scores, output);
            count++;
        }

        output.Flush();
        return count;
    }

    /// <summary>Writes a row for each gene, with its best pattern.</summary>
    /// <returns>The number of patterns.</returns>
    public static long WriteGenes(Findings findings, Stream stream)
    {
        var table = new GeneTable(findings);
        foreach ((Match match, Gene[]? genes) in findings.WithGenes())
        {
            table.Add(new Numbered(match, table.Rows + 1) { Genes = genes });
        }

        double[] scores = new double[findings.Rule.ScoreNames.Count];
        table.Write(output => WriteHeader(findings, output), (best, output) => WriteRow(best.Match, best.Genes, findings.Rule, scores, output), stream);
        return table.Rows;
    }

    public static void WriteHeader(IReadOnlyList<Database> databases, IEnumerable<string> lastColumns, OutputBuffer output)
    {
        output.Write("pattern\tlength"u8);
        foreach (string column in databases.Select(database => database.Name).Concat(lastColumns))
        {
            output.Write('\t');
            TextField.Table.Write(column, output);
        }

        output.Write('\n');
    }

    private static void WriteHeader(Findings findings, OutputBuffer output) =>
        WriteHeader(findings.Corpus.Databases, findings.Rule.ScoreNames.Concat(findings.Options.Annotation is null ? [] : [GeneColumn.Name]), output);

    private static void WriteRow(in Match match, Gene[]? genes, Rule rule, double[] scores, OutputBuffer output)
    {
        TextField.Table.Write(match, output);
        output.Write('\t');
        output.Write(match.Length);
        foreach (int frequency in match.Frequencies)
        {
            output.Write('\t');
            output.Write(frequency);
        }

        rule.Score(match, scores);
        foreach (double score in scores)
        {
            output.Write('\t');
            output.WriteScore(score);
        }

        GeneColumn.WriteTsv(genes, output);
        output.Write('\n');
    }
}
