using Succinct.Mining;
using Succinct.Mining.Rules;

namespace Succinct.Output;

/// <summary>A record for each pattern: its id and figures in the header, and its letters on one line.</summary>
internal static class FastaWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(IEnumerable<Match> patterns, IReadOnlyList<Database> databases, Rule rule, Stream stream)
    {
        var output = new OutputBuffer(stream);
        byte[][] databaseKeys = [.. ColumnNames.Of(databases, ["length", .. rule.ScoreNames]).Select(name => TextField.Word.Between(" ", name, "="))];
        byte[][] scoreKeys = [.. rule.ScoreNames.Select(name => TextField.Word.Between(" ", name, "="))];
        double[] scores = new double[scoreKeys.Length];
        long count = 0;
        foreach (Match match in patterns)
        {
            output.Write('>');
            output.WriteId(++count);
            output.Write(" length="u8);
            output.Write(match.Length);
            for (int i = 0; i < databaseKeys.Length; i++)
            {
                output.Write(databaseKeys[i]);
                output.Write(match.Frequencies[i]);
            }

            rule.Score(match, scores);
            for (int i = 0; i < scores.Length; i++)
            {
                output.Write(scoreKeys[i]);
                output.WriteScore(scores[i]);
            }

            output.Write('\n');
            TextField.Word.Write(match, output);
            output.Write('\n');
        }

        output.Flush();
        return count;
    }
}
