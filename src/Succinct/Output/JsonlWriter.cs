using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>A JSON object on each line. Written directly, since a pattern may be too long to hold and need not be UTF-8.</summary>
internal static class JsonlWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(IEnumerable<(Match Match, Gene[]? Genes)> patterns, IReadOnlyList<Database> databases, Rule rule, Stream stream)
    {
        var output = new OutputBuffer(stream);
        byte[][] databaseKeys = [.. databases.Select((database, i) => TextField.Json.Between(i == 0 ? "\"" : ",\"", database.Name, "\":"))];
        byte[][] scoreKeys = [.. rule.ScoreNames.Select(name => TextField.Json.Between(",\"", name, "\":"))];
        double[] scores = new double[scoreKeys.Length];
        long count = 0;
        foreach ((Match match, Gene[]? genes) in patterns)
        {
            output.Write("{\"id\":\""u8);
            output.WriteId(++count);
            output.Write("\",\"pattern\":\""u8);
            TextField.Json.Write(match, output);
            output.Write("\",\"length\":"u8);
            output.Write(match.Length);
            output.Write(",\"frequencies\":{"u8);
            for (int i = 0; i < databaseKeys.Length; i++)
            {
                output.Write(databaseKeys[i]);
                output.Write(match.Frequencies[i]);
            }

            output.Write('}');
            rule.Score(match, scores);
            for (int i = 0; i < scores.Length; i++)
            {
                output.Write(scoreKeys[i]);
                if (double.IsFinite(scores[i]))
                {
                    output.WriteScore(scores[i]);
                }
                else
                {
                    output.Write("null"u8);
                }
            }

            GeneColumn.WriteJson(genes, output);
            output.Write("}\n"u8);
        }

        output.Flush();
        return count;
    }
}
