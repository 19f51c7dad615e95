using Succinct.Mining;
using Succinct.Mining.Criteria;
using Succinct.Sequences;

namespace Succinct.Export;

/// <summary>A header, then each pattern with its length, its frequencies and its scores.</summary>
internal static class TsvWriter
{
    /// <returns>The number of patterns.</returns>
    public static long Write(IEnumerable<Pattern> patterns, IReadOnlyList<Database> databases, Criterion criterion, Stream stream)
    {
        var output = new OutputBuffer(stream);
        output.Write("pattern\tlength"u8);
        foreach (string column in databases.Select(database => database.Name).Concat(criterion.ScoreNames))
        {
            output.Write('\t');
            TextField.Write(column, output);
        }

        output.Write('\n');
        byte[] letters = new byte[1 << 14];
        double[] scores = new double[criterion.ScoreNames.Count];
        long count = 0;
        foreach (Pattern pattern in patterns)
        {
            for (int done = 0; done < pattern.Length;)
            {
                Span<byte> part = letters.AsSpan(0, Math.Min(letters.Length, pattern.Length - done));
                pattern.CopyTo(done, part);
                done += TextField.Write(part, done == 0, done + part.Length == pattern.Length, output);
            }

            output.Write('\t');
            output.Write(pattern.Length);
            foreach (int frequency in pattern.Frequencies)
            {
                output.Write('\t');
                output.Write(frequency);
            }

            criterion.Score(pattern.Frequencies, scores);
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
}
