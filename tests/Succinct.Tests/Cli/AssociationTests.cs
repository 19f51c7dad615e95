using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using Succinct.Tests.Mining;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class AssociationTests : IDisposable
{
    private readonly Sandbox _files = new Sandbox()
        .With("a.txt", "1marker\n2marker\n3marker\n").With("b.txt", "4other\n5other\n6other\n").With("c.txt", "7\n")
        .WithFasta("s.fa", "AAAC", "AAAC", "AAAG", "AAAG", "CCC", "CCC")
        .With("t.tsv", "id\tclade\tsame\tthree\ttrait\ns_1\tx\tp\t1\t1\ns_2\tx\tp\t1\t1\ns_3\tx\tq\t2\t0\ns_4\tx\tq\t2\t0\ns_5\tNA\tp\t3\t1\ns_6\ty\tq\t3\t0\n");

    public void Dispose() => _files.Dispose();

    [Fact]
    public void EveryTestAndSelectionAgreesWithBruteForce()
    {
        long printed = 0;
        Seeded.Check(70, random =>
        {
            var cohort = new Population(random);
            (string test, string selection) = (random.Pick("--strata lineage", "--strata lineage", "--test fisher", ""), random.Pick("closed", "closed", "maximal", "minimal", "all"));
            (bool hasAlpha, bool isDistinct, int enriched) = (random.Next(2) == 0, random.Next(2) == 0, random.Pick(-1, -1, 0, 1));
            (int shortest, int longest) = (random.Pick(1, 1, 6), random.Pick(9, 99));
            Dictionary<string, int> holders = cohort.Holders(shortest, longest);
            int tests = Population.Select(holders, held => int.PopCount(held) >= 2 && held != cohort.Everyone, "closed").Count;
            double limit = hasAlpha ? 0.93 / Math.Max(1, tests) : 0.213;
            List<string> expected = Population.Select(holders, held => cohort.Passes(held, test, limit, enriched), selection);
            if (isDistinct)
            {
                expected = [.. expected.OrderBy(pattern => selection == "minimal" ? pattern.Length : -pattern.Length).DistinctBy(pattern => holders[pattern]).Order(StringComparer.Ordinal)];
            }

            using Sandbox files = cohort.Write();
            Outcome run = files.Run($"significant ~/all.fa --alphabet dna --groups ~/table.tsv {test} --patterns {selection} --min-length {shortest} --max-length {longest} "
                + (hasAlpha ? "--alpha 0.93" : "--max-p 0.213") + (isDistinct ? " --distinct" : "") + (enriched < 0 ? "" : $" --enriched-in {1 - enriched}")
                + random.Pick(" --index-form sampled", " --index-form parsed --trigger-length 3 --phrase-length 4"));
            Assert.Equal(expected.Select(pattern => $"{pattern} {cohort.Count(holders[pattern], 0)} {cohort.Count(holders[pattern], 1)}"),
                run.Lines.Skip(1).Select(line => line.Split('\t')).Select(cells => $"{cells[0]} {cells[2]} {cells[3]}"));
            Assert.True(!hasAlpha || run.Error.Contains($" {tests} test", StringComparison.Ordinal), run.Error);
            printed += hasAlpha ? expected.Count : 0;
        });
        Assert.True(printed > 50, $"{printed} rows");
    }

    [Fact]
    public void KinshipAndDistinctFollowFromTheMatrixOfPresence() => Seeded.Check(10, random =>
    {
        using Sandbox files = new Population(random).Write();
        string command = random.Pick("frequent --range 1: --range 0: --patterns all", "common --min-support 2", "emerging --min-support 1", "significant --strata lineage --max-p 0.9")
            + " ~/all.fa --alphabet dna --groups ~/table.tsv" + random.Pick("", " --index-form parsed --trigger-length 3 --phrase-length 4");
        string[][] Table(string more) => [.. files.Run($"{command} {more}").Lines.Select(line => line.Split('\t'))];
        string[][] matrix = Table("--format rtab --top 1000000");
        int[] columns = [.. Enumerable.Range(1, matrix[0].Length - 1)];
        string Shared(int first, int second) => $"{matrix.Skip(1).Count(row => row[first] == "1" && row[second] == "1")}";

        Assert.Equal([["", .. matrix[0][1..]], .. columns.Select(first => (string[])[matrix[0][first], .. columns.Select(second => Shared(first, second))])], Table("--format kinship"));
        Assert.Equal(matrix.DistinctBy(row => string.Concat(row[1..])).Take(6), Table("--format rtab --distinct --top 5"));
    });

    [Theory]
    [InlineData("~/a.txt ~/b.txt --test fisher --max-p 0.1 --effect", "marker 6 3 0 6 0.1 inf 1|other 5 0 3 6 0.1 0 1")]
    [InlineData("~/a.txt ~/b.txt --max-p 0.1 --enriched-in b", "other 5 0 3 6 0.0143059")]
    [InlineData("~/a.txt ~/b.txt --max-p 1 --effect --min-length 2 --max-length 2 --top 9 --distinct", "ar 2 3 0 6 0.0143059 inf 1.84449|he 2 0 3 6 0.0143059 0 1.84449|er 2 3 3 0 1 nan 0")]
    [InlineData("~/s.fa --groups ~/t.tsv --strata clade --min-chi2 3 --min-length 4 --effect", "AAAC 4 2 0 3 0.0832645 inf 1.07954|AAAG 4 0 2 3 0.0832645 0 1.07954")]
    public void ScoresArePrinted(string arguments, string rows) =>
        Assert.Equal(rows.Replace(' ', '\t').Split('|'), _files.Run($"significant {arguments} --alphabet text").Lines.Skip(1));

    [Theory]
    [InlineData("~/a.txt ~/b.txt --max-p 0.1 --quiet", "too small for chi2 (under 5) in 2 of 2 patterns")]
    [InlineData("~/a.txt ~/b.txt --test fisher", "The smallest p among 2 tests is 0.1,")]
    [InlineData("~/s.fa --groups ~/t.tsv --strata clade --max-p 0.1", "Left out 1 document with no stratum: s_5.")]
    [InlineData("~/s.fa --groups ~/t.tsv --strata clade --max-p 0.1", "only the structure that 'clade' describes")]
    [InlineData("~/s.fa --groups ~/t.tsv --strata same --quiet", "holds both groups")]
    public void TheSummarySaysWhatMayMislead(string arguments, string words) =>
        Assert.Contains(words, _files.Run($"significant {arguments} --alphabet text").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("significant ~/a.txt ~/b.txt --strata clade", "--groups")]
    [InlineData("significant ~/s.fa --groups ~/t.tsv --strata clad", "--strata one of: clade")]
    [InlineData("significant ~/s.fa --groups ~/t.tsv --strata trait", "column of the groups")]
    [InlineData("significant ~/s.fa --groups ~/t.tsv --strata clade --test fisher", "no strata")]
    [InlineData("significant ~/s.fa --groups ~/t.tsv --strata same --column three", "two")]
    [InlineData("significant ~/a.txt ~/b.txt ~/c.txt --effect", "--effect compares two")]
    [InlineData("significant ~/a.txt ~/b.txt --alpha 0.05 --max-p 0.1", "--alpha")]
    [InlineData("significant ~/a.txt ~/b.txt --alpha 5", "at most 1")]
    [InlineData("significant ~/a.txt ~/b.txt --enriched-in c", "one of: a, b")]
    [InlineData("emerging ~/a.txt ~/b.txt --distinct --split", "--distinct")]
    public void ContradictionsAreRefused(string arguments, string words) => _files.Run(arguments + " --alphabet text").AssertRefused(2, words);

    [Theory]
    [InlineData("9.1e-437", 1)]
    [InlineData("9e-437", 0)]
    public void ALimitMayBeTooSmallForADouble(string limit, int rows)
    {
        _files.With("x.txt", string.Concat(Enumerable.Repeat("x\n", 1000))).With("y.txt", string.Concat(Enumerable.Repeat("y\n", 1000)));
        Outcome run = _files.Run($"significant ~/x.txt ~/y.txt --alphabet text --max-p {limit} --enriched-in x");
        Assert.Equal(rows, run.Lines.Length - 1);
    }

    [Fact]
    public void ASavedIndexTakesStrata()
    {
        const string Options = "--groups ~/t.tsv --strata clade --alpha 1 --effect";
        Assert.Empty(_files.Run("index ~/s.fa --alphabet text -o ~/s.sidx").Lines);
        string[] rows = _files.Run($"significant ~/s.fa --alphabet text {Options}").Lines;

        Assert.True(rows.Length > 1);
        Assert.Equal(rows, _files.Run($"significant ~/s.sidx {Options}").Lines);
    }

    [Fact]
    public void TheReportHasTheTestsTheEffectsAndTheCaveats()
    {
        string page = _files.Run("significant ~/a.txt ~/b.txt --alphabet text --alpha 0.05 --format html").Output;
        JsonNode study = JsonNode.Parse(page.Split("type=\"application/json\">")[1].Split("</script>")[0])!["association"]!;

        Assert.Equal((2, "[1,1]"), ((int)study["tests"]!, study["enriched"]!.ToJsonString()));
        Assert.Equal(-Math.Log10(0.025), (double)study["threshold"]!, 1e-9);
        Assert.Equal(["inf", "0"], study["effects"]!.AsArray().Select(effect => (string?)effect!["oddsRatio"]));
        Assert.Equal([0.176, 0.477], study["quantiles"]!.AsArray().Select(point => (double)point![0]!));
        Assert.All(study["quantiles"]!.AsArray(), point => Assert.Equal(1.844, (double)point![1]!, 0.005));
        Assert.Equal(["Expected", "Under", "p"], study["caveats"]!.AsArray().Select(caveat => ((string)caveat!).Split(' ')[0]));
    }

    /// <summary>Related genomes in two groups and three lineages. A set of them is a bit mask, and the first has no label.</summary>
    private sealed class Population
    {
        private readonly string[] _genomes;
        private readonly int[] _groups;
        private readonly int[] _lineages;

        public Population(Random random)
        {
            int count = random.Next(9, 20);
            string[] kinds = [random.Letters(Texts.Dna, 24), .. random.Family(Texts.Dna, 3, 24)];
            _groups = [-1, 0, 0, 1, 1, .. Enumerable.Range(5, count - 5).Select(_ => random.Next(2))];
            _lineages = [.. _groups.Select(group => random.Pick(0, 1, 1, 3 + group))];
            _genomes = [.. _groups.Select(group => random.Pick(kinds[group + 1], kinds[group + 1], kinds[group + 1], random.Pick(kinds)) + random.Letters(Texts.Dna, 2))];
        }

        public int Everyone => (1 << _genomes.Length) - 2;

        public static List<string> Select(Dictionary<string, int> holders, Func<int, bool> passes, string selection)
        {
            HashSet<int> sets = [.. holders.Values.Distinct().Where(passes)];
            HashSet<string> passing = [.. holders.Keys.Where(pattern => sets.Contains(holders[pattern]))];
            IEnumerable<string> dropped =
                from longer in passing
                from cut in (string[])[longer[1..], longer[..^1]]
                where selection != "all" && passing.Contains(cut) && (selection != "closed" || holders[cut] == holders[longer])
                select selection == "minimal" ? longer : cut;
            return [.. passing.Except(dropped).Where(pattern => string.CompareOrdinal(pattern, Texts.ReverseComplement(pattern)) <= 0).Order(StringComparer.Ordinal)];
        }

        public Sandbox Write() => new Sandbox().WithFasta("all.fa", _genomes).With("table.tsv", "id\tlineage\ttrait\n"
            + string.Concat(_groups.Select((group, i) => string.Create(CultureInfo.InvariantCulture, $"all_{i + 1}\tL{_lineages[i]}\t{(group < 0 ? "NA" : 1 - group)}\n"))));

        public Dictionary<string, int> Holders(int shortest, int longest) => (
            from genome in _genomes.Index().Skip(1)
            from strand in (string[])[genome.Item, Texts.ReverseComplement(genome.Item)]
            from start in Enumerable.Range(0, strand.Length)
            from length in Enumerable.Range(1, Math.Min(longest, strand.Length - start)).Skip(shortest - 1)
            group 1 << genome.Index by strand.Substring(start, length)).ToDictionary(pattern => pattern.Key, pattern => pattern.Distinct().Sum());

        public int Count(int held, int group, int? lineage = null) =>
            Enumerable.Range(0, _groups.Length).Count(i => ((held >> i) & 1) != 0 && _groups[i] == group && _lineages[i] == (lineage ?? _lineages[i]));

        public bool Passes(int held, string test, double limit, int enriched)
        {
            bool hasStrata = test.Contains("strata", StringComparison.Ordinal);
            double excess = 0, variance = 0;
            foreach (int? lineage in hasStrata ? _lineages.Distinct().Cast<int?>() : [null])
            {
                double first = Count(Everyone, 0, lineage), all = first + Count(Everyone, 1, lineage), holding = Count(held, 0, lineage) + Count(held, 1, lineage);
                excess += all < 2 ? 0 : Count(held, 0, lineage) - (holding * first / all);
                variance += all < 2 ? 0 : holding * (all - holding) * first * (all - first) / (all * all * (hasStrata ? all - 1 : all));
            }

            int[] cells = [Count(held, 0), Count(held, 1)];
            double p = test == "--test fisher" ? Math.Pow(10, PresenceTestTests.ExactFisher(Count(Everyone, 0), Count(Everyone, 1), cells))
                : variance == 0 ? 1 : SpecialFunctions.Erfc(Math.Sqrt(excess * excess / variance / 2));
            return cells.Max() >= 2 && p <= limit && (enriched < 0 || (enriched == 0 ? excess : -excess) > 1e-9);
        }
    }
}
