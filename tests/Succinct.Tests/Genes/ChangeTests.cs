using System.Text;
using Succinct.Changes;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Genes;

public sealed class ChangeTests
{
    private const int Flank = 400, Codons = 120;

    [Fact]
    public void TheDifferencesTurnOneAlleleIntoTheOther() => Seeded.Check(300, random =>
    {
        string letters = random.Pick(Texts.Dna, "AC"), own = random.Letters(letters, random.Next(600)), other = own;
        int edits = random.Next(8);
        for (int edit = 0; edit < edits; edit++)
        {
            int at = random.Next(other.Length + 1), removed = Math.Min(other.Length - at, random.Pick(0, 1, 1, 4, 150));
            other = other.Remove(at, removed).Insert(at, random.Letters(letters, random.Pick(0, 1, 1, 4, 150)));
        }

        List<Difference> differences = new AlleleAlignment(16, 100).Compare(Bytes(own), Bytes(other));

        Assert.Equal(Bytes(other), Difference.Apply(Bytes(own), [.. differences]));
        Assert.True(edits != 1 || Math.Abs(own.Length - other.Length) != 150 || differences.Count == 1);
    });

    /// <summary>The answer is worked out from the two whole proteins, with no alignment.</summary>
    [Fact]
    public void APlantedEditIsReadBack()
    {
        HashSet<string> kinds = [];
        Seeded.Check(120, random =>
        {
            string gene = Gene(random), left = random.Letters(Texts.Dna, Flank), right = random.Letters(Texts.Dna, Flank);
            int at = random.Next(30, gene.Length - 60);
            string edited = random.Next(5) switch
            {
                0 => gene.Remove(at, random.Pick(1, 2, 3, 6)),
                1 => gene.Insert(at, random.Letters(Texts.Dna, random.Pick(1, 2, 3, 6))),
                _ => gene.Remove(at, 1).Insert(at, random.Letters(Texts.Dna.Replace($"{gene[at]}", "", StringComparison.Ordinal), 1)),
            };
            (string kind, string expected) = Expected(gene, edited, at);
            string annotated = (edited.Length - gene.Length) % 3 == 0 ? random.Pick(gene, edited) : gene;
            using var sandbox = new Sandbox();
            sandbox.With("genes", random.Next(3) switch
            {
                0 when kind != "stop" => $">fooA\n{Protein(annotated)}\n",
                1 => $"c\t.\tCDS\t1\t{annotated.Length}\t.\t-\t0\tName=fooA\n##FASTA\n>c\n{Texts.ReverseComplement(annotated)}\n",
                _ => $"c\t.\tCDS\t{Flank + 1}\t{Flank + annotated.Length}\t.\t+\t0\tName=fooA\n##FASTA\n>c\n{left}{annotated}\n",
            });
            string Stranded(string middle) => random.Pick(left + middle + right, Texts.ReverseComplement(left + middle + right));
            IndexOptions form = random.Pick(new IndexOptions(), new IndexOptions { Form = IndexForm.Parsed, TriggerLength = 6, PhraseLength = 9 });

            Assert.Equal([expected], Changes([Stranded(edited)], [Stranded(gene), Stranded(gene)], Annotation.Read(sandbox.PathOf("genes")), form));
            kinds.Add(kind);
        });

        Assert.Equal(["del", "delins", "fs", "ins", "missense", "stop", "synonymous"], kinds.Order());
    }

    [Fact]
    public void ChangesOutsideCodonsAreInBases()
    {
        var random = new Random(7);
        string left = random.Letters(Texts.Dna, 385) + "C" + random.Letters(Texts.Dna, 14);
        string rna = random.Letters(Texts.Dna, 99) + "GACCCT" + random.Letters(Texts.Dna, 99);
        string wild = left + Gene(random) + random.Letters(Texts.Dna, Flank) + rna;
        int rnaStart = wild.Length - rna.Length;
        using Sandbox sandbox = new Sandbox().With(
            "genes", $"c\t.\tCDS\t401\t{400 + (3 * Codons)}\t.\t+\t0\tID=fooA\nc\t.\trRNA\t{rnaStart + 1}\t{wild.Length}\t.\t+\t.\tID=rrl\n>c\n{wild}\n");
        var genes = Annotation.Read(sandbox.PathOf("genes"));
        string promoter = wild.Remove(385, 1).Insert(385, "T"), shorter = wild.Remove(rnaStart + 101, 1);

        Assert.Equal(["fooA:c.-15C>T"], Changes([Texts.ReverseComplement(promoter)], [wild], genes));
        Assert.Equal(["rrl:n.104del"], Changes([Texts.ReverseComplement(shorter)], [wild], genes));
        Assert.Equal(["pos_1:g.386C>T"], Changes([promoter], [Texts.ReverseComplement(wild)]));
        Assert.Equal([$"pos_1:g.{rnaStart + 103}_{rnaStart + 104}insC"], Changes([wild], [shorter]));
        Assert.Equal(["pos_1:g.16C>T"], Changes([promoter[370..]], [wild]));
    }

    [Fact]
    public void ALongGapIsNumberedFromTheStartOfItsGene() => Seeded.Check(20, random =>
    {
        string gene = Gene(random), left = random.Letters(Texts.Dna, Flank), right = random.Letters(Texts.Dna, Flank);
        string longer = gene.Insert(3 * random.Next(30, 50), Gene(random)[3..63]);
        (string before, string after) = random.Pick((gene, longer), (longer, gene));
        string[] With(string annotated)
        {
            using Sandbox sandbox = new Sandbox().With("genes.fa", $">fooA\n{annotated}\n");
            return Changes([left + after + right], [left + before + right], Annotation.Read(sandbox.PathOf("genes.fa")));
        }

        int first = Protein(before).AsSpan().CommonPrefixLength(Protein(after));
        string start = before == gene ? $"{Protein(before)[first - 1]}{first}_" : $"{Protein(before)[first]}{first + 1}_";
        Assert.All([gene, longer], annotated => Assert.StartsWith("fooA:p." + start, Assert.Single(With(annotated)), StringComparison.Ordinal));
    });

    [Fact]
    public void NoResidueIsNamedPastAStopOrAFrameshift()
    {
        var random = new Random(11);
        string gene = Gene(random), left = random.Letters(Texts.Dna, Flank), right = random.Letters(Texts.Dna, Flank);
        using Sandbox sandbox = new Sandbox().With("genes.fa", $">fooA\n{gene}\n");
        string ChangeTo(string edited) => Assert.Single(Changes([left + edited], [left + gene + right], Annotation.Read(sandbox.PathOf("genes.fa"))));

        Assert.Matches(@"^fooA:c\.\d+_\d+del$", ChangeTo(gene[..^6] + right[6..]));
        Assert.Matches(@"^fooA:p\.\w+(fs|\*),fooA:c\.121.>.$", ChangeTo((gene[..120] + (gene[120] == 'C' ? 'G' : 'C') + gene[121..]).Remove(100, 1) + right));
    }

    [Fact]
    public void ARunOfNsIsNoDeletion()
    {
        string core = new Random(12).Letters(Texts.Dna, 3000);

        Assert.Equal([""], Changes([core], [core[..1000] + new string('N', 300) + core[1300..]]));
    }

    [Fact]
    public void StretchesAndMosaicsGetOneWord()
    {
        var random = new Random(8);
        string core = random.Letters(Texts.Dna, 3000), element = random.Letters(Texts.Dna, 900), gained = core.Insert(1000, element);
        string mosaic = string.Concat(core.Select((letter, i) => i is > 1000 and < 1400 && i % 6 == 0 ? "CGTA"["ACGT".IndexOf(letter)] : letter));

        Assert.Equal(["present"], Changes([gained], [core]));
        Assert.Equal(["absent"], Changes([core], [gained]));
        Assert.Equal(["divergent"], Changes([mosaic], [core]));
        Assert.Equal(["present"], Changes([element], [core]));
        Assert.Equal(["present", "present"], Changes([gained + "N" + element], [core + "N" + element]));
    }

    [Fact]
    public void TheCommonestAlleleIsTakenAndCounted()
    {
        var random = new Random(9);
        string left = random.Letters(Texts.Dna, 200), right = random.Letters(Texts.Dna, 200);
        using Sandbox sandbox = new Sandbox().WithFasta("pos.fa", $"{left}T{right}").WithFasta(
            "neg.fa", [.. "ACC".Select(letter => left + letter + right), .. Enumerable.Range(0, 5).Select(_ => random.Letters(Texts.Dna, 400))]);
        string Run(string flags) => sandbox.Run($"markers ~/pos.fa ~/neg.fa --min-specific 1 --changes {flags}").Output;

        Assert.Contains("\tneg\tchange\tsequence\n", Run(""), StringComparison.Ordinal);
        Assert.Contains("\t0\tpos_1:g.201C>T\t", Run(""), StringComparison.Ordinal);
        Assert.Contains("the commonest of 2 alleles, in 2 of 3", Run("--format html"), StringComparison.Ordinal);
        sandbox.Run("markers ~/pos.fa ~/neg.fa --changes --format bed").AssertRefused(2, "--changes", "bed");
        sandbox.Run("markers ~/pos.fa ~/neg.fa --changes --alphabet text").AssertRefused(2, "--changes", "text");
    }

    [Fact]
    public void ProteinsHaveChangesToo()
    {
        string wild = new Random(10).Letters("ACDEFGHIKLMNPQRTVWY", 80).Insert(40, "S"), mutant = wild.Replace('S', 'F');
        using Sandbox sandbox = new Sandbox().With("genes.fa", $">fooA\nMM{wild}\n");

        Assert.Equal(["pos_1:p.S41F"], Changes([mutant], [wild], alphabet: Alphabet.Protein));
        Assert.Equal(["fooA:p.S43F"], Changes([mutant], [wild], Annotation.Read(sandbox.PathOf("genes.fa")), alphabet: Alphabet.Protein));
    }

    private static byte[] Bytes(string letters) => Encoding.ASCII.GetBytes(letters);

    private static string Protein(string gene) => Encoding.ASCII.GetString(GeneticCode.Standard.Translate(Bytes(gene)));

    private static string Gene(Random random) =>
        $"ATG{string.Concat(Enumerable.Range(0, 999).Select(_ => random.Letters(Texts.Dna, 3)).Where(codon => Protein(codon) != "*").Take(Codons - 2))}TAA";

    private static (string Kind, string Change) Expected(string gene, string edited, int at)
    {
        (string before, string after) = (Protein(gene), Protein(edited));
        int first = before.AsSpan().CommonPrefixLength(after), growth = after.Length - before.Length;
        if (before == after)
        {
            return ("synonymous", $"fooA:c.{at + 1}{gene[at]}>{edited[at]}");
        }

        int removed = Enumerable.Range(Math.Max(0, -growth), 9).First(count => before[(first + count)..] == after[(first + count + growth)..] || count > 5);
        string inserted = after.Substring(first, removed + growth), stopped = inserted[..(inserted.IndexOf('*') is >= 0 and int stop ? stop + 1 : ^0)];
        string Residue(int offset) => $"{before[first + offset]}{first + offset + 1}";
        string range = removed > 1 ? $"{Residue(0)}_{Residue(removed - 1)}" : Residue(0);
        bool shifts = (edited.Length - gene.Length) % 3 != 0;
        (string kind, string words) = after[first] == '*' && (shifts || growth >= 0) ? ("stop", $"{Residue(0)}*")
            : shifts ? ("fs", $"{Residue(0)}fs")
            : growth == 0 ? ("missense", range + inserted)
            : removed == 0 ? ("ins", $"{Residue(-1)}_{range}ins{stopped}")
            : inserted == "" ? ("del", $"{range}del")
            : ("delins", $"{range}delins{stopped}");
        return (kind, $"fooA:p.{words}");
    }

    private static string[] Changes(
        string[] positives, string[] negatives, Annotation? genes = null, IndexOptions? form = null, Alphabet alphabet = Alphabet.Dna)
    {
        using Sandbox sandbox = new Sandbox().WithFasta("pos.fa", positives).WithFasta("neg.fa", negatives);
        using var sequences = SequenceSet.Read([sandbox.PathOf("pos.fa"), sandbox.PathOf("neg.fa")], new ReadOptions { Alphabet = alphabet });
        using var index = SequenceIndex.Build(sequences, form);
        var options = new MarkerOptions { MinSpecific = 0, Annotation = genes, FindsChanges = true };
        return [.. index.FindMarkers(options).Select(marker => string.Join(',', marker.Changes))];
    }
}
