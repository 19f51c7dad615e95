using System.Text;
using Succinct.Input;
using Succinct.Input.Streams;
using Succinct.Output;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class FormatTests : Scratch
{
    private const string Protein = "MKWVTFISLLFLFSSAYSRGVFRRDAHKSE";
    private const string Dna = "ACGTTGCAAGGCTTAACCGGATATCGCGATTAGCACGTTGCAAGGCTTAACCGGATATCG";

    private static readonly string[] Expected = ["a/a@0:ACGT", "a/a@6:GGT", "b/b@0:TTA"];

    [Theory]
    [InlineData(">a one\nACGTNN\nGGT\n>b\nTTA\n")]
    [InlineData(">a\r\nacgury\r\nggu\r\n>b\r\nUUA")]
    [InlineData(">a\rACGT--GGT\r\r>b\tx\rTTA\r\u001A")]
    [InlineData("\uFEFF; note\n\n > a\n 1 ACGTN\u00A0NGGT 9\n# note\n>empty\n\uFEFF>b\nTTA\n")]
    [InlineData("Sent on Monday\n>a\nACGTNNGGT\n>b\nTTA\n")]
    [InlineData("@a x\nACGTN\nNGGT\n+a x\n@@@@\n+++++\n\n@none\n\n+\n\n@b\nTTA\n+\n@II")]
    public void DialectsGiveTheSameSegments(string content)
    {
        using Corpus corpus = Read(Write("sample", content));
        Assert.Equal(Expected, Segments(corpus));
        Assert.Equal(9, corpus.Catalog.RecordLengths[0]);
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void NamesComeOutInUtf8(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        using Corpus corpus = Read(Write("a.fa", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(">Zürich 1\r\nACGT\r\n")]));
        Assert.Equal(["Zürich/Zürich@0:ACGT"], Segments(corpus));
    }

    [Theory]
    [InlineData("", "nothing in it")]
    [InlineData("@a\nACGT\n+\nII", "line 4: the last FASTQ record has fewer")]
    [InlineData("@a\nACGT\n+\nIII\n@b\nA\n+\nI\n", "line 4: the qualities do not match")]
    [InlineData("@a\nACGT\n+b\nIIII\n", "line 3: the '+' line")]
    [InlineData("@a\nACGT\n+\nI II\n", "line 4: byte 0x20")]
    [InlineData("@a\nACGT\n@b\n", "line 3: a FASTQ record starts")]
    [InlineData("@a\nACGT\n", "no '+' line")]
    [InlineData(">a\r\nACGT\r\nAC>b\r\nAC", "line 3: '>' stands inside")]
    [InlineData(">a\nAC\0GT\n", "line 2: byte 0x00")]
    [InlineData("LOCUS       X 4 bp\nORIGIN\n", "GenBank")]
    [InlineData("@HD\tVN:1.6\n", "SAM")]
    [InlineData("\u0001\0\0\u0002\0\0", "binary")]
    [InlineData("ACGT\nACGT\n", "line 1: 'ACGT' is neither")]
    [InlineData($">a\n{Dna}\n>b\n{Protein}\n", "looks like")]
    public void BrokenFilesAreRefusedByNameAndLine(string content, string words)
    {
        string message = Refusal(Write("broken.fa", content));
        Assert.Contains("broken.fa", message);
        Assert.Contains(words, message);
    }

    [Fact]
    public void LineEndsThatStraddleTheBufferCountOnce()
    {
        for (int shift = -3; shift <= 3; shift++)
        {
            Assert.Contains("line 4:", Refusal(Write("a.fa", $">a\r\n{new string('A', LineReader.BufferBytes - 5 + shift)}\r\nAC\r\nA>\r\n")));
        }
    }

    [Fact]
    public void ProteinIsDetectedFoldedAndBroken()
    {
        using Corpus corpus = Read(Write("p.fa", ">p\nMKwfxLE*EP-Q\n"));
        Assert.Equal((Alphabet.Protein, true), (corpus.Alphabet, corpus.Report.AlphabetDetected));
        Assert.Equal(["p/p@0:MKWF", "p/p@5:LE", "p/p@8:EP", "p/p@11:Q"], Segments(corpus));
        Assert.Equal("EFKLMPQW"u8, corpus.Text.Letters);
        Assert.Equal(["Read 2 lower-case letters as upper case.", "Patterns stop at 3 positions with X, * or a gap."], corpus.Report.Notes);
        Assert.Throws<UsageException>(() => Read(new ReadOptions { Strand = Strand.Both }, PathOf("p.fa")));
    }

    [Fact]
    public void AMisleadingStartIsNoSilentMisread()
    {
        using Corpus masked = Read(Write("masked.fa", $">a\n{new string('N', 100_000)}{Dna}\n"));
        Assert.Equal([$"a/a@100000:{Dna}"], Segments(masked));
        Assert.Contains("line 3: this record looks like protein", Refusal(Write("late.fa", $">a\n{new string('A', 100_000)}\n>b\n{Protein}\n")));

        string message = Refusal(Write("protein.fa", $">p\n{Protein}\n"), Write("dna.fa", $">d\n{Dna}\n"));
        Assert.Contains("protein.fa", message);
        Assert.Contains("dna.fa", message);
    }

    [Fact]
    public void AShortPeptideDoesNotDecideTheAlphabet()
    {
        using Corpus corpus = Read(Write("short.fa", ">s\nGATAG\n"), Write("long.fa", $">p\n{Protein}\n"));
        Assert.Equal(Alphabet.Protein, corpus.Alphabet);
    }

    [Fact]
    public void AnAlignmentIsWarnedOfUntilItsGapsAreSettled()
    {
        string aligned = Write("aligned.fa", ">a\n-AC.-GT\n>b\nTACNGT-\n");
        using Corpus unsettled = Read(aligned), kept = Read(new ReadOptions { Gaps = GapHandling.Break }, aligned);
        using Corpus removed = Read(new ReadOptions { Gaps = GapHandling.Remove }, aligned);
        using Corpus apart = Read(Write("a.fa", ">a\nAC-GT\n"), Write("b.fa", ">b\nACTGT\n")), unaligned = Read(Write("c.fa", ">a\nAC-GT\n>b\nAC\n"));
        Assert.All([unsettled, apart], corpus => Assert.Contains("--gaps remove", Assert.Single(corpus.Report.Warnings)));
        Assert.All([kept, removed, unaligned], corpus => Assert.Empty(corpus.Report.Warnings));
        Assert.Equal(Segments(unsettled), Segments(kept));
        Assert.Equal(["a/a@0:ACGT", "b/b@0:TAC", "b/b@4:GT"], Segments(removed));
        Assert.Throws<UsageException>(() => Read(new ReadOptions { Gaps = GapHandling.Remove, Alphabet = Alphabet.Text }, aligned));
    }

    [Theory]
    [InlineData("001334", OutputFormat.Pyseer, true)]
    [InlineData("001334", OutputFormat.Rtab, true)]
    [InlineData("001334", OutputFormat.Tsv, false)]
    [InlineData("1334", OutputFormat.Pyseer, false)]
    [InlineData("01a", OutputFormat.Pyseer, false)]
    [InlineData("573.10", OutputFormat.Kinship, true)]
    [InlineData("12E4", OutputFormat.Rtab, true)]
    [InlineData("573.1", OutputFormat.Pyseer, false)]
    [InlineData("573.0", OutputFormat.Pyseer, false)]
    public void NamesThatPyseerWouldReadAsNumbersAreWarnedOf(string name, OutputFormat format, bool warns)
    {
        using Corpus corpus = Read(Write("a.fa", $">{name}\nACGT\n"));
        Assert.Equal(warns, ResultFormat.Of(format).WarningsOfNames(corpus).Any(warning => warning.Contains("leading zeros")));
    }

    [Fact]
    public void ANameThatAKinshipTableEscapesIsWarnedOf()
    {
        using Corpus corpus = Read(Write("a.fa", ">-a\nACGT\n>b\nACGT\n"));
        Assert.EndsWith("rename these samples: -a.", Assert.Single(ResultFormat.Of(OutputFormat.Kinship).WarningsOfNames(corpus)));
    }

    [Fact]
    public void TextKeepsItsBytes()
    {
        var text = new ReadOptions { Alphabet = Alphabet.Text };
        using Corpus corpus = Read(text, Write("lines.txt", [.. ">a b\n\n#"u8, 0, 0xFF]), Write("joined.fa", ">r\n#a 1\n;b\n"));
        Assert.Equal(["1/1@0:>a b", "3/3@0:#\0\u00FF", "r/r@0:#a 1;b"], Segments(corpus));
    }

    [Theory]
    [InlineData(">a\nNNN\n", false)]
    [InlineData(">a\n", true)]
    public void ACorpusMayHaveNoSegments(string content, bool asText)
    {
        using Corpus corpus = Read(new ReadOptions { Alphabet = asText ? Alphabet.Text : null }, Write("a.fa", content));
        Assert.Equal((0, 1), (corpus.Text.Length, corpus.Databases[0].Documents));
        Assert.Contains("no usable sequence", Assert.Single(corpus.Report.Warnings));
    }

    [Fact]
    public void QualitiesThatSpellTarsSignatureAreFastq()
    {
        using Corpus corpus = Read(Write("a.fq", $"@a\n{new string('A', 251)}\n+\nustar{new string('q', 246)}\n"));
        Assert.Equal(251, corpus.Catalog.RecordLengths[0]);
    }

    [Fact]
    public void AnEndlessHeaderIsRefused() => Assert.Contains("16 MiB", Refusal(Write("a.fa", ">" + new string('x', Limits.LineBytes + 1))));
}
