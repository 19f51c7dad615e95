using Succinct.Mining;
using Succinct.Mining.Rules;

namespace Succinct.Output;

/// <summary>A header, then each pattern with its length, its frequencies and its scores.</summary>
internal static class TsvWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(IEnumerable<Match> patterns, IReadOnlyList<Database> databases, Rule rule, Stream stream)
    {
        var output = new OutputBuffer(stream);
        WriteHeader(databases, rule.ScoreNames, output);
        double[] scores = new double[rule.ScoreNames.Count];
        long count = 0;
        foreach (Match match in patterns)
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

            output.Write('\n');
            count++;
        }

        output.Flush();
        return count;
    }

    public static void WriteHeader(IReadOnlyList<Database> databases, IEnumerable<string> lastColumns, OutputBuffer output, params string[] firstColumns)
    {
        foreach (string column in firstColumns)
        {
            TextField.Table.Write(column, output);
            output.Write('\t');
        }

        output.Write("pattern\tlength"u8);
        foreach (string column in ColumnNames.Of(databases, [.. firstColumns, "pattern", "length", .. lastColumns]).Concat(lastColumns))
        {
            output.Write('\t');
            TextField.Table.Write(column, output);
        }

        output.Write('\n');
    }
}
