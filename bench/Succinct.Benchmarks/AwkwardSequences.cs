namespace Succinct.Benchmarks;

/// <summary>Seeded genomes that are hard on a prefix-free parse. Each set has about 20 M letters for each unit of scale.</summary>
internal static class AwkwardSequences
{
    private const string Bases = "ACGT";
    private const int Million = 1_000_000;

    public static readonly IReadOnlyDictionary<string, Func<int, IEnumerable<string>>> Sets = new Dictionary<string, Func<int, IEnumerable<string>>>
    {
        ["satellite"] = Satellite,
        ["runs"] = Runs,
        ["identical"] = scale => Enumerable.Repeat(SeededSequences.Cohort(1, Million).Single(), 20 * scale),
        ["contigs"] = Contigs,
        ["mixed"] = scale => Enumerable.Range(0, 5 * scale).SelectMany(species => SeededSequences.Cohort(4, Million, seed: species)),
    };

    /// <summary>
    /// Four genomes, each with a tandem array of each of three shared units, changed at one base in 1,000. The scale
    /// lengthens the arrays, since that is what would show a quadratic cost.
    /// </summary>
    private static IEnumerable<string> Satellite(int scale)
    {
        var random = new Random(171);
        string[] units = [random.GetString(Bases, 171), random.GetString(Bases, 24), "GGAAT"];
        string TandemArray(string unit)
        {
            char[] letters = [.. string.Concat(Enumerable.Repeat(unit, random.Next(1_600_000, 1_700_000) / unit.Length * scale))];
            SeededSequences.Mutate(letters, letters.Length / 1000, random);
            return new string(letters);
        }

        return Enumerable.Range(0, 4).Select(_ => string.Concat(units.Select(unit => random.GetString(Bases, 10_000) + TandemArray(unit))));
    }

    /// <summary>Four genomes, each with two runs of every letter between short random spacers. The scale lengthens the runs.</summary>
    private static IEnumerable<string> Runs(int scale)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 4).Select(_ => string.Concat(
            (Bases + Bases).Select(letter => random.GetString(Bases, 1000) + new string(letter, random.Next(500_000, 750_000) * scale))));
    }

    /// <summary>A cohort whose genomes are each broken, at places of their own, into about 5,000 contigs of 50 to 350 bases.</summary>
    private static IEnumerable<string> Contigs(int scale)
    {
        var random = new Random(2);
        foreach (string genome in SeededSequences.Cohort(20 * scale, Million))
        {
            // A genome must stay one record, and an N ends a stretch as the end of a contig does.
            char[] letters = [.. genome];
            for (int gap = random.Next(50, 351); gap < letters.Length; gap += random.Next(51, 352))
            {
                letters[gap] = 'N';
            }

            yield return new string(letters);
        }
    }
}
