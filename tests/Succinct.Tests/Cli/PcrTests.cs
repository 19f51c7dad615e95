using Succinct.Input.Scanning;
using Succinct.Tests.Input;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class PcrTests : IDisposable
{
    private const string Forward = "AAAATCGATGGTAAAGGTTGGC";
    private const string Reverse = "AGTTCTGCAGTACCGGATTTGC";

    private static readonly Dictionary<char, string> Codes = new()
    {
        ['A'] = "A",
        ['C'] = "C",
        ['G'] = "G",
        ['T'] = "T",
        ['R'] = "AG",
        ['Y'] = "CT",
        ['B'] = "CGT",
        ['N'] = "ACGT",
        ['I'] = "ACGT",
    };

    private readonly Sandbox _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void ProductsAgreeWithADirectSearch() => Seeded.Check(30, random =>
    {
        string Primer() => new(random.GetItems<char>("ACGT", random.Pick(11, 14, 20, 40)));
        string[] exact = [Primer(), Primer(), Primer()];
        string Vague(string primer) => random.Next(primer.Length) is var at ? primer.Remove(at, 1).Insert(at, $"{random.Pick(primer[at], 'R', 'B', 'I')}") : "";
        Assay[] assays = [new("a", Vague(exact[0]), Vague(exact[1])), new("b", exact[1], exact[random.Pick(1, 2)])];
        string Site() => string.Concat(random.Pick(exact).Select(letter => random.Next(25) > 0 ? letter : random.Pick('A', 'C', 'G', 'T', 'N')));
        string Stretch() => new string(random.GetItems<char>("ACGT", random.Pick(0, 0, 5, 100))) + (random.Next(2) == 0 ? Site() : Opposite(Site()));
        string[] records = [.. Enumerable.Range(0, 4).Select(_ => string.Concat(Enumerable.Range(0, 8).Select(_ => Stretch())))];

        // One record's sites lie across the end of a piece, as either a file or an index is cut.
        var options = new PcrOptions { Mismatches = random.Next(3), ExactEnd = random.Pick(0, 3, 13), MaxProduct = random.Pick(80, 300), ListProducts = true };
        int padding = ScanCrew.BatchLettersFor(options.MaxProduct) - random.Pick(records[0].Length, options.MaxProduct) - random.Next(400);
        (string, int, long, int)[] expected = [.. from assay in assays
            from record in records.Index()
            from span in Search(record.Item, assay, options)
            select (assay.Name, record.Index, (long)span.Start + (record.Index == 1 ? padding : 0), span.Length)];
        records[1] = new string('N', padding) + records[1];
        using Sandbox files = new Sandbox().WithFasta("pos.fa", records[..2]).WithFasta("neg.fa", records[2..].Select(record => record.ToLowerInvariant()));
        string[] paths = [files.PathOf("pos.fa"), files.PathOf("neg.fa")];
        using var sequences = SequenceSet.Read(paths);
        using var index = SequenceIndex.Build(sequences, new IndexOptions { Form = random.Pick(IndexForm.Sampled, IndexForm.Parsed) });
        using PcrResult streamed = Pcr.Run(paths, assays, options), indexed = Pcr.RunOn(index, assays, options);

        Assert.Equal(expected, streamed.Products.Select(found => (found.Assay.Name, found.Place.Record, found.Place.Start, found.Sequence.Length)));
        Assert.Equal(streamed.Products, indexed.Products);
        Assert.All(streamed.Products, found => Assert.Equal(
            records[found.Place.Record].Substring((int)found.Place.Start, found.Sequence.Length),
            found.Place.IsReverse ? Opposite(found.Sequence) : found.Sequence));
    });

    [Fact]
    public void TheRowsAndTheSummarySayWhatIsMissedAndWhy()
    {
        string product = Forward + "TTNTT" + Opposite(Reverse), mutant = "AAAAGCGATGGTAAAGGTTGGC" + "TTNTT" + Opposite("AGCTCTGCAGTACCGGATTTGC");
        _files.WithFasta("all/a.fa", "GG", "CC" + product).WithFasta("all/b.fa", Forward, Opposite(Reverse)).WithFasta("all/c.fa", Opposite(mutant))
            .WithFasta("all/d.fa", product).With("t.csv", "id,trait\na,1\nb,1\nc,0\nd,NA\n").With("p.txt", $"mecA {Forward} {Reverse}\n");
        Assert.Equal(0, _files.Run("index ~/all -o ~/all.sidx").ExitCode);
        foreach (string input in (string[])["~/all", "~/all.sidx"])
        {
            string request = $"pcr {input} --groups ~/t.csv --primers ~/p.txt";
            Outcome assays = _files.Run(request);
            Assert.Equal(["assay\t1\t0\tlength", "mecA\t1\t1\t49"], assays.Lines);
            Assert.Contains("mecA misses 1 of 2 in '1' (b), and hits 1 of 1 in '0' (c).", assays.Error);
            Assert.Equal(
                [$"mecA\ta\ta_2\t3\t51\t49\t+\t0\t0\t\tFR\t{product}", $"mecA\tc\tc_1\t1\t49\t49\t-\t1\t1\tF5:T>G,R3:T>C\tFR\t{mutant}"],
                _files.Run($"{request} --rows products").Lines[1..]);
            Assert.Equal(["a_2\t2\t51\tmecA\t0\t+\ta", "c_1\t0\t49\tmecA\t0\t-\tc"], _files.Run($"{request} --rows products --format bed").Lines);
            Assert.Equal(mutant, _files.Run($"{request} --rows products --format fasta").Lines[3]);
            _files.Run($"{request} --format bed").AssertRefused(2, "--rows products");
        }
    }

    [Theory]
    [InlineData("mecA <F> <R>")]
    [InlineData("Primers, 2019\n\nNo;Assay;Reverse (5'-3');Probe;Forward (5'-3')\r\n1;mecA;5′-<r>-3′;<F>;5'- <F> -3'\r\nFrom a paper")]
    [InlineData("name,sequence\nmecA-F,AAA ATC GAT GGT AAA GGT TGG C\nmecA-P,<F>\nmecA-R,<R>")]
    [InlineData("mecA_rev <R>\nmecA_fwd 5'-AAA ATC GAT GGT AAA GGT TGG C-3'")]
    [InlineData("Target\tPrimer\tSequence\tSize\nmecA\tForward\t<F>\t533\n\tReverse\t<R>")]
    [InlineData("Oligo,Sequence,Reverse complement\nmecAF,<F>,<R>\nmecAR,<R>,<F>")]
    [InlineData(">mecA_LEFT pool 1\nAAAATCGATGG\nTAAAGGTTGGC\n>mecA_RIGHT\n<r>")]
    [InlineData(">mecA forward\n<F>\n>mecA reverse\n<R>")]
    public void PrimersAreReadAsPeopleKeepThem(string text) => Assert.Equal([("mecA", Forward, Reverse)], Read(text));

    [Fact]
    public void AWorkbookIsRead()
    {
        File.WriteAllBytes(_files.PathOf("p.xlsx"), WorkbookTests.Of("column,meaning;name,the assay", $"name,forward,reverse;mecA,{Forward},{Reverse}"));
        Assert.Equal(Reverse, Assert.Single(AssayFile.Read(_files.PathOf("p.xlsx"))).Reverse);
    }

    [Theory]
    [InlineData("SEQUENCE_ID=r0\nPRIMER_ERROR=short\n=\nSEQUENCE_ID=r1\nPRIMER_LEFT_0_SEQUENCE=<F>\nPRIMER_RIGHT_0_SEQUENCE=<R>\n"
        + "PRIMER_INTERNAL_0_SEQUENCE=<F>\nPRIMER_LEFT_1_SEQUENCE=<R>\nPRIMER_RIGHT_1_SEQUENCE=<F>\n=\n")]
    [InlineData("PRIMER PICKING RESULTS FOR r1\n\nLEFT PRIMER  5 22 60.0 <F>\nRIGHT PRIMER  99 22 60.1 <R>\n"
        + "ADDITIONAL OLIGOS\n 1 LEFT PRIMER  7 22 60.0 <R>\n   RIGHT PRIMER  98 22 60.1 <F>\n")]
    public void Primer3sOutputIsRead(string text) => Assert.Equal([("r1_0", Forward, Reverse), ("r1_1", Reverse, Forward)], Read(text));

    [Fact]
    public void TwoGroupsOfTenAreOnePrimer() => Assert.Equal([("a", Forward[..20], Reverse)], Read($"a,{Forward[..10]} {Forward[10..20]},<R>"));

    [Theory]
    [InlineData(">a_F\n<F>\n>a_R\n<R>\n>b_F\n<F>", "line 5: the primer 'b_F' has no partner")]
    [InlineData("name,forward,reverse\na,<F>,<R>\nb,<F>,", "line 3: the primer 'b' has no partner")]
    [InlineData("a,<F>", "the primer 'a' has no partner")]
    [InlineData("a,<F>,<R>\nb,<F>,ACGTACGTXCGTACGT", "line 2: the reverse primer of 'b' has 'X' at place 9")]
    [InlineData("a_F,<F>\na_R,3'-<R>-5'", "'a_R' has '3'")]
    [InlineData("name,f,r\ny,/5Biosg/TGTTAATCCTTTAT/3InvdT/,/5Biosg/AGCAATGGAAGCCT/3InvdT/\na,<F>,<R>", "line 2: the forward primer of 'y' has '/'")]
    [InlineData("a,<F>,<R>\na,<R>,<F>", "repeats that on line 1")]
    [InlineData("a,<F>,<R>,<F>", "'forward' and 'reverse'")]
    [InlineData("SEQUENCE_ID=r1\nPRIMER_LEFT_0_SEQUENCE=<F>\nPRIMER_RIGHT_0_SEQUENCE=AGTTC", "ends inside a record")]
    [InlineData("SEQUENCE_ID=r1\nPRIMER_PAIR_NUM_RETURNED=0\n=", "Primer3 gave no pair for: r1")]
    [InlineData("", "no pair of primers")]
    public void FaultyPrimersAreRefusedByName(string text, string words) => Assert.Contains(words, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("NNNNNNNNNNNNNNNNNACG", "once in 64 random bases")]
    [InlineData("ATATATATATATATATATAT", "products in one record")]
    public void PrimersThatMatchNearlyEverywhereAreRefused(string primer, string words) => _files
        .WithFasta("repeat.fa", string.Concat(Enumerable.Repeat("AT", 5000))).With("p.csv", $"vague,{primer},{Reverse}\n")
        .Run("pcr ~/repeat.fa --primers ~/p.csv").AssertRefused(2, "'vague'", "nearly everywhere", words);

    [Fact]
    public void QueryTakesTheSameSpellings()
    {
        _files.WithFasta("a.fa", Forward).With("p.txt", "5'-AAA ATC GAT GGT-3'\naaaaIcgatggt\n");
        Assert.Equal(0, _files.Run("index ~/a.fa -o ~/a.sidx").ExitCode);
        Assert.Equal(
            ["AAAATCGATGGT\t12\t1\t1", "AAAATCGATGGT\t12\t1\t1", "aaaaIcgatggt\t12\t1\t1"],
            _files.Run("query ~/a.sidx 5'-AAAATCGATGGT-3' --file ~/p.txt --iupac").Lines[1..],
            StringComparer.OrdinalIgnoreCase);
    }

    [Fact]
    public void Primer3IsKeptOffTheLettersThatNegativesShare()
    {
        var random = new Random(1);
        string Dna(int length) => new(random.GetItems<char>("ACGT", length));
        (string left, string gene, string right) = (Dna(99) + "A", "C" + Dna(198) + "C", "A" + Dna(99));
        _files.WithFasta("pos.fa", left + gene + right).WithFasta("neg.fa", left + right).WithFasta("protein.fa", "MKWLLEEPQF");
        Assert.Equal(
            ["SEQUENCE_ID=r1", $"SEQUENCE_TEMPLATE={left[^30..]}{gene}{right[..30]}", "SEQUENCE_EXCLUDED_REGION=0,30 230,30", "PRIMER_FIRST_BASE_INDEX=0", "="],
            _files.Run("markers ~/pos.fa ~/neg.fa --format primer3").Lines);
        _files.Run("markers ~/protein.fa ~/protein.fa --format primer3").AssertRefused(2, "needs DNA");
        _files.With("p.txt", $"a {Forward} {Reverse}\n").Run("pcr ~/protein.fa --primers ~/p.txt").AssertRefused(2, "needs DNA");
    }

    private static string Opposite(string bases) => string.Concat(bases.Reverse().Select(letter => "TGCAN"["ACGTN".IndexOf(letter)]));

    private static IEnumerable<(int Start, int Length)> Search(string record, Assay assay, PcrOptions options)
    {
        IEnumerable<(int Start, int Length)> Sites(string strand) =>
            from primer in (string[])[assay.Forward, assay.Reverse]
            from start in Enumerable.Range(0, Math.Max(0, strand.Length - primer.Length + 1))
            let wrong = Enumerable.Range(0, primer.Length).Where(at => !Codes[primer[at]].Contains(strand[start + at])).ToArray()
            where wrong.Length <= options.Mismatches && wrong.All(at => at < primer.Length - options.ExactEnd && strand[start + at] != 'N')
            select (start, primer.Length);

        (int Start, int Length)[] facing = [.. Sites(Opposite(record))];
        return (from left in Sites(record)
                from right in facing
                let length = record.Length - right.Start - left.Start
                where length >= left.Length + right.Length && length <= options.MaxProduct
                select (left.Start, length)).Distinct().Order();
    }

    private (string, string, string)[] Read(string text)
    {
        text = text.Replace("<F>", Forward).Replace("<R>", Reverse).Replace("<r>", Reverse.ToLowerInvariant());
        File.WriteAllText(_files.PathOf("p.txt"), text);
        return [.. AssayFile.Read(_files.PathOf("p.txt")).Select(assay => (assay.Name, assay.Forward, assay.Reverse))];
    }
}
