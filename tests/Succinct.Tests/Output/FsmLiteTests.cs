using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

public sealed class FsmLiteTests
{
    [Fact]
    public void TheLinesAreThoseOfTheDefinition()
    {
        int lines = 0;
        Seeded.Check(60, random =>
        {
            using var cohort = Cohort.Draw(random);
            (int shortest, int fewest) = (random.Pick(1, 1, 2, 5, 9), random.Next(1, 4));
            var options = new FsmLiteOptions
            {
                MinLength = shortest,
                MaxLength = shortest + random.Pick(0, 1, 3, 10, 90),
                MinOccurrences = random.Pick(1, 1, 2, 3),
                MinSamples = fewest,
                MaxSamples = fewest + random.Next(5),
            };
            string[] expected = [.. ByBruteForce(cohort, options).Order(StringComparer.Ordinal)];
            lines += expected.Length;

            Assert.Equal(expected, cohort.Sandbox.Run($"fsm-lite -l ~/all.list -m {options.MinLength} -M {options.MaxLength} -f {options.MinOccurrences} "
                + $"-s {options.MinSamples} -S {options.MaxSamples} --threads {random.Next(1, 4)} --sample-rate {random.Pick(1, 4, 16)}").Lines);
        });
        Assert.True(lines > 200, $"{lines} lines");
    }

    [Fact]
    public void TheDefaultsAndLongFormsAreTheOriginalsAndOnlyVerboseTalks()
    {
        string shared = new Random(3).Letters(Texts.Dna, 103);
        using var cohort = new Cohort([shared, "CATGGATCA", "GGCTTAGC"], [shared, "CATGGATCA", "GGCTTAGC"]);
        string[] before = cohort.Sandbox.Entries;
        Outcome silent = cohort.Sandbox.Run("fsm-lite -l ~/all.list -t ~/scratch");
        Outcome verbose = cohort.Sandbox.Run("fsm-lite --list ~/all.list --tmp ~/scratch --min=9 --max 100 --freq 1 --minsupp 2 --maxsupp 2 --verbose");

        Assert.Equal(ByBruteForce(cohort, new FsmLiteOptions { MinLength = 9, MaxLength = 100, MinOccurrences = 1, MinSamples = 2 }).Order(StringComparer.Ordinal), silent.Lines);
        Assert.Equal(("", silent.Output), (silent.Error, verbose.Output));
        Assert.Contains($"of 2 samples: {silent.Lines.Length}.", verbose.Error, StringComparison.Ordinal);
        Assert.Equal(before, cohort.Sandbox.Entries);
    }

    [Fact]
    public void FiveThousandDocumentsAreAllListed()
    {
        using var sequences = SequenceSet.FromStrings([("all", Enumerable.Repeat("TTGGATCAGG", 5000))], Alphabet.Dna);
        using var index = SequenceIndex.Build(sequences);
        using var output = new MemoryStream();

        Assert.Equal(1, index.WriteFsmLite(output));
        Assert.Equal($"TTGGATCAGG |{string.Concat(Enumerable.Range(1, 5000).Select(document => $" {document}:1"))}\n", System.Text.Encoding.UTF8.GetString(output.ToArray()));
    }

    [Theory]
    [InlineData(2, "", "--list")]
    [InlineData(2, "-l ~/all.list -m 200", "-M 100")]
    [InlineData(2, "-l ~/all.list -s 3 -S 2", "-S 2")]
    [InlineData(2, "-l ~/all.list -f 0", "--freq")]
    [InlineData(1, "-l ~/all.list --max-memory 1M", "cannot be split")]
    [InlineData(1, "-l ~/absent.list", "absent.list")]
    public void MistakesAreRefused(int exitCode, string arguments, string word)
    {
        using var cohort = new Cohort(["ACGT"]);
        cohort.Sandbox.Run("fsm-lite " + arguments).AssertRefused(exitCode, word);
    }

    private static IEnumerable<string> ByBruteForce(Cohort cohort, FsmLiteOptions options)
    {
        // A null neighbour is the end of a stretch, which matches nothing.
        static bool Varies(IEnumerable<char?> neighbours) => neighbours.Contains(null) || neighbours.Distinct().Count() > 1;
        return
            from document in Enumerable.Range(0, cohort.Documents.Length)
            from stretch in cohort.Documents[document].SelectMany(contig => contig.Split('N'))
            from strand in new[] { stretch, Texts.ReverseComplement(stretch) }
            from start in Enumerable.Range(0, strand.Length)
            from end in Enumerable.Range(start + options.MinLength, options.MaxLength - options.MinLength + 1).TakeWhile(end => end <= strand.Length)
            group (Document: document, Before: start > 0 ? strand[start - 1] : (char?)null, After: end < strand.Length ? strand[end] : (char?)null) by strand[start..end] into found
            where found.Count() > 1 && string.CompareOrdinal(found.Key, Texts.ReverseComplement(found.Key)) >= 0
            where found.Key.Length == options.MaxLength || (Varies(found.Select(place => place.Before)) && Varies(found.Select(place => place.After)))
            let counts = found.CountBy(place => place.Document).ToList()
            let listed = counts.FindAll(count => count.Value >= options.MinOccurrences)
            where listed.Count >= options.MinSamples && counts.Count <= options.MaxSamples
            select $"{found.Key} |" + string.Concat(listed.Select(count => $" s{count.Key}:{count.Value}"));
    }
}
