namespace Succinct.Benchmarks;

/// <summary>Sequences that are the same on every run.</summary>
internal static class SeededSequences
{
    private const string Bases = "ACGT";

    /// <summary>Strings of 100 to 3,000 letters drawn evenly, as in Kügel and Ohlebusch's fourth data set.</summary>
    public static IEnumerable<string> Random(string alphabet, int count, int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < count; i++)
        {
            yield return new string(random.GetItems<char>(alphabet, random.Next(100, 3001)));
        }
    }

    /// <summary>
    /// Genomes of one species: each descends from an earlier one with a change at one base in 500. Those of even
    /// number carry a cassette of 3,000 bases.
    /// </summary>
    public static IEnumerable<string> Cohort(int genomes, int length, int seed = 2008)
    {
        var random = new Random(seed);
        string cassette = new(random.GetItems<char>(Bases, 3000));
        List<char[]> lineages = [random.GetItems<char>(Bases, length)];
        for (int i = 0; i < genomes; i++)
        {
            char[] genome = [.. lineages[random.Next(lineages.Count)]];
            Mutate(genome, length / 500, random);
            lineages.Add(genome);
            yield return new string(genome).Insert(random.Next(length), i % 2 == 0 ? cassette : "");
        }
    }

    /// <summary>Draws the bases at some random places again.</summary>
    public static void Mutate(char[] sequence, int changes, Random random)
    {
        for (int change = 0; change < changes; change++)
        {
            sequence[random.Next(sequence.Length)] = Bases[random.Next(Bases.Length)];
        }
    }
}
