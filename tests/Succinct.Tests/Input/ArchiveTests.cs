using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Succinct.Input.Reading;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class ArchiveTests : Scratch
{
    public static TheoryData<string> Kinds => ["zip", "tar", "tar.gz"];

    public static byte[] Pack(string kind, params (string Name, string Text)[] files)
    {
        var stored = new MemoryStream();
        if (kind == "zip")
        {
            using var zip = new ZipArchive(stored, ZipArchiveMode.Create);
            foreach ((string name, string text) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using Stream content = entry.Open();
                content.Write(Encoding.UTF8.GetBytes(text));
            }
        }
        else
        {
            using var tar = new TarWriter(stored);
            Array.ForEach(files, file => tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, file.Name)
            {
                DataStream = new MemoryStream(Encoding.UTF8.GetBytes(file.Text)),
                ModificationTime = DateTimeOffset.UnixEpoch,
            }));
        }

        return kind == "tar.gz" ? Archives.Gzip(stored.ToArray()) : stored.ToArray();
    }

    [Theory]
    [InlineData(437)]
    [InlineData(65001)]
    public void NamesWithoutTheUtf8FlagStayApart(int codePage)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string Stored(string name) => Encoding.Latin1.GetString(Encoding.GetEncoding(codePage).GetBytes(name));
        (string first, string second) = (new('X', Stored("Möller").Length), new('Y', Stored("Müller").Length));
        string zip = Encoding.Latin1.GetString(Pack("zip", ($"{first}.fa", ">r\nAA\n"), ($"{second}.fa", ">r\nCC\n")));
        using Corpus corpus = Read(Write("old.zip", Encoding.Latin1.GetBytes(zip.Replace(first, Stored("Möller")).Replace(second, Stored("Müller")))));
        Assert.Equal(["Möller/r@0:AA", "Müller/r@0:CC"], Segments(corpus));
    }

    [Fact]
    public void ATarOfVersion7IsRead()
    {
        var stored = new MemoryStream();
        using (var tar = new TarWriter(stored))
        {
            tar.WriteEntry(new V7TarEntry(TarEntryType.V7RegularFile, "a.fa") { DataStream = new MemoryStream(">r\nAC\n"u8.ToArray()) });
        }

        using Corpus corpus = Read(Write("old.tar", stored.ToArray()));
        Assert.Equal(["a/r@0:AC"], Segments(corpus));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnArchiveInAnyOrderReadsAsItsFolder(string kind)
    {
        var random = new Random(3);
        (string Name, string Text)[] files =
            [.. Enumerable.Range(0, ReadingOrder.MostSinks + 6).Select(i => ($"./set/{999 - i}.fa", $">r\n{random.GetString("ACGT", 50)}\n")), ("./set/README", "notes")];
        Array.ForEach(files, file => Write(file.Name, file.Text));
        string archive = Write($"set.{kind}", Pack(kind, files));
        using Corpus unpacked = Read(PathOf("set")), packed = Read(archive);
        Assert.Equal(Segments(unpacked), Segments(packed));
        Assert.Equal(unpacked.Databases, packed.Databases);
        Assert.Equal([archive], packed.Report.Paths.Distinct());
    }

    [Fact]
    public void EachSinkGetsItsFilesInOrderAndFewPassesAreMade() => Seeded.Check(20, random =>
    {
        int[] positions = [.. Enumerable.Range(0, random.Next(1, 2000))];
        random.Shuffle(positions);
        List<ReadingStep> steps = ReadingOrder.Deal(positions);
        Assert.Equal(positions.Order(), steps.Select(step => step.File).Order());
        Assert.All(steps.GroupBy(step => step.Sink, step => step.File), files => Assert.Equal(files.Order(), files));
        Assert.InRange(steps.Zip(steps.Skip(1)).Count(pair => positions[pair.Second.File] < positions[pair.First.File]), 0, 2);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnArchiveIsMinedInParts(string kind)
    {
        string[] databases =
        [
            Write($"pos.{kind}", Pack(kind, ("b.fa", ">r\nGATTACAGG\n"), ("a.gbk", "LOCUS       r 9 bp\nORIGIN\n 1 cgattacat\n//\n"))),
            Write($"neg.{kind}", Pack(kind, ("d/contigs.fa", ">r\nTTACCC\n"), ("c/contigs.fa", ">r\nGGATTG\n"))),
        ];
        using RunPlan plan = RunPlan.ForMining(databases, Criterion.Emerging(), resources: new ResourceOptions { WorkFolder = PathOf("work") });
        Assert.True(plan.IsSplit);
        Assert.Equal(["GATTACA"], plan.Mine().Select(pattern => pattern.ToString()));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ACutArchiveIsRefused(string kind)
    {
        byte[] whole = Pack(kind, ("a.fa", Archives.Fasta), ("b.fa", Archives.Fasta));
        int needed = kind == "tar" ? 4 * 512 : whole.Length - 1;
        for (int length = needed; length > 0; length -= kind == "tar" ? 256 : 13)
        {
            Assert.Contains("cut", Refusal(Write("cut", whole[..length])));
        }
    }

    [Fact]
    public void AZipsChecksumIsVerified()
    {
        byte[] zip = Pack("zip", ("a.fa", ">a\nACGT\n"));
        zip[zip.AsSpan().IndexOf("ACGT"u8)] = (byte)'T';
        Assert.Contains("damaged", Refusal(Write("a.zip", zip)));
    }

    [Fact]
    public void AFolderOfDownloadsIsReadWithoutUnpacking()
    {
        Write("set/one.zip", Pack("zip", ("ncbi_dataset/data/G1/G1_genomic.fna", ">r\nAA\n"), ("README.md", "# Download")));
        Write("set/two.tar", Pack("tar", ("contigs.fa", ">r\nGG\n"), ("contigs.fa", ">r\nCC\n"), ("inner.zip", "x")));
        using Corpus corpus = Read(PathOf("set"));
        Assert.Equal(["G1/r@0:AA", "two/r@0:CC"], Segments(corpus));
        Assert.Collection(corpus.Report.Warnings, warning => Assert.Contains("inner.zip", warning), warning => Assert.Contains("only the last", warning));
    }
}
