using System.Runtime.InteropServices;
using Succinct.Cli;
using Succinct.Index.Storage;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class SavedIndexTests : IDisposable
{
    private readonly Sandbox _sandbox = new Sandbox()
        .With("pos/p1.fa", ">c1\nCCGATTACAGGNNNACGT\n>c:2\nTTTT\n").With("pos/p2.fa", ">c1\nAAATGTAATCAA\n").With("neg/n1.fa", ">n\nACGTACGTTTGA\n");

    public SavedIndexTests() => Assert.Empty(_sandbox.Run("index ~/pos ~/neg -o ~/x.sidx").Lines);

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("emerging {0} --patterns minimal")]
    [InlineData("frequent {0} --range 1: --groups ~/t.csv")]
    [InlineData("significant {0} --min-support 1 --min-chi2 1 --groups ~/t.csv")]
    [InlineData("entropy {0} --patterns maximal")]
    [InlineData("common {0} --every-support")]
    public void EveryCommandTakesAnIndexForItsDatabases(string command)
    {
        _sandbox.With("t.csv", "sample,r\np1,0\np2,NA\nn1,1\n");
        string[] expected = _sandbox.Run(command.Replace("{0}", "~/pos ~/neg", StringComparison.Ordinal)).Lines;

        Assert.True(expected.Length > 1);
        Assert.Equal(expected, _sandbox.Run(command.Replace("{0}", "~/x.sidx", StringComparison.Ordinal)).Lines);
    }

    [Fact]
    public void QueryCountsArgumentsAndFiles()
    {
        string[] expected = ["pattern\tlength\tpos\tneg\toccurrences", "gauuaca\t7\t2\t0\t2", "ACGT\t4\t1\t1\t3", "GNA\t3\t0\t0\t0"];
        _sandbox.With("p.fa", ">a\r\nAC\r\nGT\r\n>b\r\nGNA").With("p.txt", "# primers\nACGT\n\nGNA \n");

        Assert.Equal(expected, _sandbox.Run("query ~/x.sidx gauuaca --file ~/p.fa").Lines);
        Outcome run = _sandbox.Run("query ~/x.sidx gauuaca --file ~/p.txt");
        Assert.Equal(expected, run.Lines);
        Assert.Contains("1 of the patterns", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void QueryLocatesAsBed() => Assert.Equal(
        ["c1\t2\t9\tp1\t0\t+\tp1", "c1\t3\t10\tp1\t0\t-\tp2", "c1\t14\t18\tp3\t0\t+\tp1", "n\t0\t4\tp3\t0\t+\tn1", "n\t4\t8\tp3\t0\t+\tn1"],
        _sandbox.Run("query ~/x.sidx GATTACA GGGGG ACGT --format bed").Lines);

    [Fact]
    public void ExtractCountsFromOne() => Assert.Equal(
        [">c1:10-16", "GGNNNAC", ">c:2", "TTTT", ">c:2:3", "TT"], _sandbox.Run("extract ~/x.sidx c1:10-16 c:2 c:2:3 --document p1").Lines);

    [Fact]
    public void InfoListsWhatIsInside() => Assert.Superset(
        new HashSet<string> { "alphabet\tdna", "checksums\tverified", "database\tpos\t2", "document\tn1\tneg", "record\tc1\t18\tp1" },
        _sandbox.Run("info ~/x.sidx --verify --records").Lines.ToHashSet());

    [Fact]
    public void InfoEscapesNamesAsTheTableDoes()
    {
        Assert.Empty(_sandbox.Run(["index", "@a\"b\\\té=~/pos", "-o", "~/odd.sidx"]).Lines);
        string heading = _sandbox.Run("query ~/odd.sidx A").Lines[0].Split('\t')[2];
        Assert.Contains($"database\t{heading}\t2", _sandbox.Run("info ~/odd.sidx").Lines);
    }

    [Theory]
    [InlineData(2, "emerging ~/x.sidx --min-length 9 --max-length 3 --plan", "--max-length")]
    [InlineData(2, "emerging ~/pos ~/neg -o ~/x.sidx", "overwrite a saved index")]
    [InlineData(1, "extract ~/x.sidx 1", "first word")]
    [InlineData(1, "extract ~/x.sidx 2", "may be 'c:2'")]
    [InlineData(2, "index ~/pos", "-o")]
    [InlineData(2, "index ~/x.sidx ~/x.sidx -o ~/y.sidx", "only one")]
    [InlineData(2, "index ~/x.sidx ~/neg --strand forward -o ~/y.sidx", "--strand")]
    [InlineData(2, "index ~/x.sidx ~/neg --groups ~/two-columns.txt -o ~/y.sidx", "--groups")]
    [InlineData(2, "emerging ~/x.sidx --index-form parsed", "--index-form")]
    [InlineData(2, "emerging ~/x.sidx ~/neg", "only one")]
    [InlineData(2, "emerging ~/x.sidx --strand forward", "--strand")]
    [InlineData(2, "query ~/x.sidx", "No pattern")]
    [InlineData(1, "query ~/x.sidx --file ~/two-columns.txt", "line 1")]
    [InlineData(1, "query ~/absent.sidx A", "absent.sidx")]
    [InlineData(1, "info ~/pos/p1.fa", "not a Succinct index")]
    [InlineData(2, "extract ~/x.sidx c1", "--document")]
    [InlineData(2, "extract ~/x.sidx n:0-3", "from 1")]
    [InlineData(1, "extract ~/x.sidx other", "'other'")]
    public void MistakesGetOneMessage(int exitCode, string arguments, string word) => _sandbox.With("two-columns.txt", "a\tACGT\n").Run(arguments).AssertRefused(exitCode, word);

    [Fact]
    public void SlipsWithFileNamesAreExplained()
    {
        File.Copy(_sandbox.PathOf("x.sidx"), _sandbox.PathOf("x.idx"));
        _sandbox.Run("emerging ~/x.idx").AssertRefused(1, "x.idx", "*.sidx");
        _sandbox.Run("fsm-lite -l ~/pos/p2.fa").AssertRefused(1, "p2.fa, line 1", "this is FASTA");
        Assert.Contains("--file", _sandbox.Run("query ~/x.sidx ~/pos/p1.fa").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void APlanNeedsNoOutput() => Assert.Contains("  \"sample_rate\": 8,", _sandbox.Run("index ~/pos --plan").Lines);

    [Fact]
    public void ANewerFormatAsksForAnUpgrade()
    {
        byte[] bytes = File.ReadAllBytes(_sandbox.PathOf("x.sidx"));
        bytes[8] = IndexFormat.NewestVersion + 1;
        File.WriteAllBytes(_sandbox.PathOf("new.sidx"), bytes);
        _sandbox.Run("info ~/new.sidx").AssertRefused(1, "new.sidx", "Upgrade");
    }

    [Theory]
    [InlineData("dna-v1.sidx", "GATTACA", "GATTACA\t7\t2\t0\t2", "c1:9-16", "AGGNNNAC")]
    [InlineData("protein-v1.sidx", "KWVT", "KWVT\t4\t2\t0\t2", "albumin:1-8", "MKWVTFIS")]
    [InlineData("dna-v2.sidx", "GATTACA", "GATTACA\t7\t2\t0\t2", "c1:9-16", "AGGNNNAC")]
    public void FilesOfEveryVersionStillOpen(string fixture, string pattern, string counts, string region, string letters)
    {
        string path = Path.Combine(Sandbox.Repository, "tests", "Succinct.Tests", "Fixtures", fixture);

        Assert.Equal(counts, _sandbox.Run(["query", path, pattern]).Lines[1]);
        Assert.Equal(letters, _sandbox.Run(["extract", path, region]).Lines[1]);
        Assert.Contains(_sandbox.Run(["emerging", path, "--patterns", "all"]).Lines, line => line.StartsWith(pattern + "\t", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("cohort-v2.sidx")]
    [InlineData("cohort-v4.sidx")]
    public void TheFixtureOfAParsedVersionAnswersAsItsSequencesDo(string fixture)
    {
        // Its blocks, and the triggers that a search cuts at, must mean today what they meant when it was saved.
        string path = Path.Combine(Sandbox.Repository, "tests", "Succinct.Tests", "Fixtures", fixture);
        using var saved = SequenceIndex.Open(path);
        string[] genomes = [.. saved.Records.Select((record, i) => System.Text.Encoding.ASCII.GetString(saved.Extract(i, 0, (int)record.Length)))];
        string[] expected = _sandbox.WithFasta("cohort.fa", genomes).Run("frequent ~/cohort.fa --range 2:").Lines;

        Assert.Equal((IndexForm.Parsed, 6), (saved.Form, genomes.Length));
        Assert.Equal(expected, _sandbox.Run(["frequent", path, "--range", "2:"]).Lines);
        Assert.All(expected[1..].Select(line => line.Split('\t')).Where(row => row[0].Length > 30), row => Assert.Equal(row[2], $"{saved.CountDocuments(row[0])}"));
        Assert.Equal(
            _sandbox.Run("frequent ~/cohort.fa --range 2: --format bed").Lines.Select(line => line.Split('\t')[1..3]),
            _sandbox.Run(["frequent", path, "--range", "2:", "--format", "bed"]).Lines.Select(line => line.Split('\t')[1..3]));

        // The library saves an opened index in today's format.
        saved.Save(_sandbox.PathOf("again.sidx"));
        Assert.Equal(expected, _sandbox.Run("frequent ~/again.sidx --range 2:").Lines);
    }

    [Fact]
    public void AddingToAnIndexGivesWhatIndexingAllAtOnceDoes() => Seeded.Check(15, random =>
    {
        (string alphabet, string letters) = random.Pick(("dna", "ACGTACGTACGTN"), ("dna", "ACGTACGTACGTN"), ("protein", "ACDEKLMWX"), ("text", "abAB#"));
        string[] family = random.Family(letters, 8, 200);
        using Sandbox files = new Sandbox().WithFasta("folder/a.fa", family[..2]).WithFasta("folder/b.fa", family[2]).WithFasta("records.fa", family[3..6]).WithFasta("more/c.fa", family[6..]);
        string Form() => alphabet == "dna" ? random.Pick("--index-form sampled", "--index-form parsed --trigger-length 4 --phrase-length 5") : "";
        string added = random.Pick("~/more", "folder=~/more", "");
        Assert.Empty(files.Run($"index ~/folder ~/records.fa --alphabet {alphabet} {Form()} -o ~/old.sidx").Lines);
        Assert.Empty(files.Run($"index ~/folder ~/records.fa {added} --alphabet {alphabet} -o ~/whole.sidx").Lines);
        Directory.Delete(files.PathOf("folder"), recursive: true);
        Assert.Empty(files.Run($"index ~/old.sidx {added} --alphabet {alphabet} {Form()} -o ~/old.sidx").Lines);

        IEnumerable<string> Contents(string index) =>
            [.. files.Run($"info {index} --records").Lines.Where(line => line.Split('\t')[0] is "database" or "document" or "record" or "symbols"), .. files.Run($"significant {index} --min-support 1 --min-chi2 0 --format bed").Lines];
        Assert.Equal(Contents("~/whole.sidx"), Contents("~/old.sidx"));
    });

    [Fact]
    public void AnIndexIsGuardedAgainstWritersWhateverItsName()
    {
        string path = _sandbox.PathOf("cohort.idx");
        File.Copy(_sandbox.PathOf("x.sidx"), path);
        List<string> guarded = [];
        IDisposable? Guard(string index)
        {
            guarded.Add(index);
            return null;
        }

        Assert.Equal(0, CommandLine.Run(["query", path, "ACGT"], new Terminal(Stream.Null, TextWriter.Null) { GuardIndex = Guard }));
        Assert.Equal([path], guarded);
    }

    [Fact]
    public void AddingWarnsOfASampleThatIsThereAndRefusesAnotherAlphabet()
    {
        Assert.Contains("counts twice: n1", _sandbox.Run("index ~/x.sidx ~/neg -o ~/y.sidx --quiet").Error, StringComparison.Ordinal);
        _sandbox.WithFasta("protein.fa", "MKWVTFISLLFLFSSAYSRGVFRRDAHKSEVAHRFKDLGEE").Run("index ~/x.sidx ~/protein.fa -o ~/y.sidx").AssertRefused(1, "protein.fa", "x.sidx");
    }

    [Theory]
    [InlineData("sampled")]
    [InlineData("parsed --phrase-length 8")]
    public void DamageGivesAnErrorOrTheRightAnswer(string form)
    {
        // The file has several blocks, so that a query touches only some.
        string genome = new Random(1).Letters(Texts.Dna, 300_000);
        Assert.Empty(_sandbox.WithFasta("a.fa", genome).WithFasta("b.fa", genome[..99]).Run($"index ~/a.fa ~/b.fa --index-form {form} -o ~/hurt.sidx").Lines);
        byte[] whole = File.ReadAllBytes(_sandbox.PathOf("hurt.sidx"));
        string[] commands = [$"query ~/hurt.sidx {genome[200..203]}AC {genome[^9..]} {genome[5000..5200]}", "extract ~/hurt.sidx a_1:250001-250100", "common ~/hurt.sidx", "info ~/hurt.sidx --verify"];
        string[] answers = [.. commands.Select(command => _sandbox.Run(command).Output)];
        int answered = 0;

        Seeded.Check(60, random =>
        {
            byte[] hurt = [.. whole];
            int at = random.Pick(random.Next(600), random.Next(whole.Length), random.Next(whole.Length), whole.Length - random.Next(1, 200));
            hurt[at] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(_sandbox.PathOf("hurt.sidx"), random.Pick(hurt, hurt, hurt, whole[..at], [.. whole, 0]));
            foreach ((int i, string command) in commands.Index())
            {
                Outcome run = _sandbox.Run(command);
                if (run.ExitCode == 0 && i < 2)
                {
                    Assert.Equal(answers[i], run.Output);
                    answered++;
                }
                else
                {
                    run.AssertRefused(1, "hurt.sidx");
                }
            }
        });
        Assert.True(answered > 0, "Blocks that are not touched should not be checked.");
    }

    [Fact]
    public void SizesAndOffsetsAreCheckedEvenUnderGoodChecksums()
    {
        byte[] whole = File.ReadAllBytes(_sandbox.PathOf("x.sidx"));
        long[] table = MemoryMarshal.Cast<byte, long>(whole.AsSpan(IndexFormat.HeaderBytes, BitConverter.ToInt32(whole, 12) * IndexFormat.SectionEntryBytes)).ToArray();
        int refused = 0;
        Seeded.Check(300, random =>
        {
            byte[] forged = [.. whole];
            int section = random.Next((int)Section.Text);
            int at = random.Pick(IndexFormat.HeaderBytes + random.Next(8 * table.Length), (int)(table[(3 * section) + 1] + random.NextInt64(table[(3 * section) + 2])));
            forged[at] = (byte)random.Next(256);
            Span<ulong> checksums = MemoryMarshal.Cast<byte, ulong>(forged.AsSpan(^16));
            checksums[0] = IndexFormat.Checksum(forged.AsSpan(..^16), 0);
            checksums[1] = IndexFormat.Checksum(forged.AsSpan(^16..^8), 1);
            File.WriteAllBytes(_sandbox.PathOf("forged.sidx"), forged);
            Outcome run = _sandbox.Run("info ~/forged.sidx --records");
            if (run.ExitCode != 0)
            {
                run.AssertRefused(1, "forged.sidx");
                refused++;
            }
        });
        Assert.InRange(refused, 150, 300);
    }
}
