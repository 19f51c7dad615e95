using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>A record for each pattern: its id and figures in the header, and its letters on one line.</summary>
internal static class FastaWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(IEnumerable<(Match Match, Gene[]? Genes)> patterns, IReadOnlyList<Database> databases, Rule rule, Stream stream)
    {
        var output = new OutputBuffer(stream);
        byte[][] databaseKeys = [.. ColumnNames.Of(databases, ["length", GeneColumn.Name, .. rule.ScoreNames]).Select(name => TextField.Word.Between(" ", name, "="))];
        byte[][] scoreKeys = [.. rule.ScoreNames.Select(name => TextField.Word.Between(" ", name, "="))];
        double[] scores = new double[scoreKeys.Length];
        long count = 0;
        foreach ((Match match, Gene[]? genes) in patterns)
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

            GeneColumn.WriteFasta(genes, output);
            output.Write('\n');
            TextField.Word.Write(match, output);
            output.Write('\n');
        }

        output.Flush();
        return count;
    }
}
