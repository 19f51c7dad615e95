using System.Globalization;
using Succinct.Tests.Support;

namespace Succinct.Tests.Gwas;

/// <summary>Simulated studies, and their tables of results.</summary>
internal static class Cohorts
{
    /// <summary>Each genome is an earlier one with some substitutions outside a stretch, and inherits a score from it.</summary>
    public static (string[] Genomes, double[] Scores) Descend(Random random, string ancestor, int count,
        int mutations, Range kept = default, string letters = Texts.Dna)
    {
        (List<string> genomes, List<double> scores) = ([ancestor], [0]);
        while (genomes.Count < count)
        {
            int parent = random.Next(genomes.Count);
            char[] child = [.. genomes[parent]];
            for (int i = 0; i < mutations; i++)
            {
                child[random.Next(child.Length)] = letters[random.Next(letters.Length)];
            }

            ancestor.AsSpan(kept).CopyTo(child.AsSpan(kept));
            genomes.Add(new string(child));
            scores.Add(scores[parent] + (3 * random.NextDouble()) - 1.5);
        }

        return ([.. genomes], [.. scores]);
    }

    /// <summary>Writes all.fa with a record for each sample, and t.tsv with the given columns.</summary>
    public static Sandbox WithStudy(this Sandbox files, IEnumerable<string> genomes, params (string Name, Func<int, object> Value)[] columns) =>
        files.WithFasta("all.fa", genomes).With("t.tsv", $"sample\t{string.Join('\t', columns.Select(column => column.Name))}\n" + string.Concat(
            genomes.Select((_, i) =>
                $"all_{i + 1}\t{string.Join('\t', columns.Select(column => Convert.ToString(column.Value(i), CultureInfo.InvariantCulture)))}\n")));

    public static Dictionary<string, string>[] Rows(this Outcome outcome) =>
        [.. outcome.Lines.Skip(1).Select(line => outcome.Lines[0].Split('\t').Zip(line.Split('\t')).ToDictionary())];

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
