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
        table.Write((output, first) => WriteHeader(findings, output, first), (best, output) => WriteRow(best.Match, best.Genes, findings.Rule, scores, output), stream);
        return table.Rows;
    }

    public static void WriteHeader(IReadOnlyList<Database> databases, IEnumerable<string> lastColumns, OutputBuffer output, params string[] firstColumns) =>
        WriteHeader([.. firstColumns, "pattern", "length"], databases, [.. lastColumns], output);

    /// <summary>Writes a column for each database, between some fixed ones.</summary>
    public static void WriteHeader(string[] before, IReadOnlyList<Database> databases, string[] after, OutputBuffer output)
    {
        string[] columns = [.. before, .. ColumnNames.Of(databases, [.. before, .. after]), .. after];
        for (int i = 0; i < columns.Length; i++)
        {
            TextField.Table.Write(columns[i], output);
            output.Write(i < columns.Length - 1 ? "\t"u8 : "\n"u8);
        }
    }

    private static void WriteHeader(Findings findings, OutputBuffer output, params string[] firstColumns) =>
        WriteHeader(findings.Corpus.Databases, findings.Rule.ScoreNames.Concat(findings.Options.Annotation is null ? [] : [GeneColumn.Name]), output, firstColumns);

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
