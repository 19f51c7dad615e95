using System.Text;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Input;

/// <summary>Whatever is done to a file, reading it gives a consistent corpus or a refusal that names a file.</summary>
public sealed class MutationTests : Scratch
{
    private const int Trials = 400;
    private const int FewTrials = 100;

    [Theory]
    [InlineData(Archives.Fasta)]
    [InlineData(">p x\r\nMKWVTFISLLFLFSSAYS*\r\n;c\r\n>q\r\nRGVFRRDAHKSE\r\n")]
    [InlineData("@a\nACGT\nAC\n+a\n@III\nII\n@b\nGGNA\n+\n+III\n")]
    [InlineData("name,path\ns a.fa\n\"t\",\"b.fa\"\ns\tb.fa\n")]
    [InlineData("fastq_1,sample,fastq_2\na.fa,s,b.fa\nt : a.fa ; b.fa\n")]
    public Task SequenceFilesAndLists(string content) => Survive(Encoding.UTF8.GetBytes(content), (path, random) =>
        Read(new ReadOptions { Alphabet = random.Next(3) == 0 ? (Alphabet)random.Next(3) : null, Format = random.Next(4) == 0 ? (InputFormat)random.Next(4) : null }, path));

    [Theory]
    [MemberData(nameof(CompressionTests.Codecs), MemberType = typeof(CompressionTests))]
    public Task CompressedFiles(string codec) => Survive(Archives.Of(codec), (path, _) => Read(path));

    [Fact]
    public Task Tables() => Survive("Title;;\nid;age;r\n\"a\";1,5;1\nb;2;0\nc;;NA\n"u8.ToArray(), (path, random) =>
        Read(new ReadOptions { Groups = new GroupTable(path, random.Next(2) == 0 ? "r" : null) { RequirePositive = random.Next(2) == 0 } }, PathOf("a.fa")));

    [Theory]
    [MemberData(nameof(AnnotatedTests.Files), MemberType = typeof(AnnotatedTests))]
    public Task AnnotatedFiles(string content) => Survive(Encoding.UTF8.GetBytes(content), (path, random) =>
    {
        foreach (GenePlace place in random.Next(2) == 0 ? Annotation.Read(path).Genes.Genes.Select(gene => gene.Place).OfType<GenePlace>() : [])
        {
            Assert.InRange(place.Start + place.Length, place.Start, place.Genome.Records[place.Record].Length);
        }

        return Read(path);
    }, FewTrials);

    [Theory]
    [MemberData(nameof(ArchiveTests.Kinds), MemberType = typeof(ArchiveTests))]
    public Task PackedFolders(string kind) =>
        Survive(ArchiveTests.Pack(kind, ("s/b.fa", Archives.Fasta), ("s/a.gff", AnnotatedTests.Gff)), (path, _) => Read(path), FewTrials);

    [Fact]
    public Task Workbooks() => Survive(
        WorkbookTests.Of("id,mic;a,>32;b,0.5"), (path, _) => Read(new ReadOptions { Groups = new GroupTable(path) { Cutoff = 2 } }, PathOf("a.fa")), FewTrials);

    private static byte[] Mutate(byte[] content, Random random)
    {
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int start = random.Next(content.Length + 1);
            int end = Math.Min(content.Length, start + random.Next(random.Next(2) == 0 ? 2 : 30));
            byte[] middle = random.Next(4) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => random.GetItems("\n\r\t >@+\",;#\0"u8, random.Next(1, 3)),
                _ => [.. content[start..end], .. content[start..end]],
            };
            content = [.. content[..start], .. middle, .. content[end..]];
        }

        return content;
    }

    private Task Survive(byte[] original, Func<string, Random, Corpus> read, int trials = Trials) => Task.Run(() =>
    {
        Write("a.fa", Archives.Fasta);
        Write("b.fa", Archives.Fasta);
        Seeded.Check(trials, random =>
        {
            string path = Write("mutant", Mutate(original, random));
            try
            {
                using Corpus corpus = read(path, random);
                Assert.Equal(corpus.Catalog.DocumentCount, corpus.Databases.Sum(database => database.Documents));
                Assert.DoesNotContain(Segments(corpus), segment => segment.EndsWith("@0:", StringComparison.Ordinal));
            }
            catch (Exception refusal) when (refusal is InputException or UsageException)
            {
                Assert.Contains(PathOf(""), refusal.Message);
            }
        });
    }).WaitAsync(TimeSpan.FromMinutes(2));
}
