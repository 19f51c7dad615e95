using Succinct.Cli;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

/// <summary>What other tools accept and expect.</summary>
public sealed class SpellingTests : IDisposable
{
    private readonly Sandbox _files = new Sandbox().With("a.fa", ">Track1\nGATTACAGGC\n>b:1-2\nGATTACATTC\n").WithFasta("b.fa", "CCGATTACAC");

    public void Dispose() => _files.Dispose();

    [Fact]
    public void FsmLiteTakesWhatGetoptTakes()
    {
        _files.With("all.list", $"a {_files.PathOf("a.fa")}\nb {_files.PathOf("b.fa")}\n");
        string[] expected = _files.Run("fsm-lite -l ~/all.list -m 3 -M 5").Lines;

        Assert.NotEmpty(expected);
        Assert.Equal(expected, _files.Run("fsm-lite --li=~/all.list -m 9 --min 4 -vDm3 --max 5 --t x --verb -D").Lines);
        _files.Run("fsm-lite -l ~/all.list --mi 3").AssertRefused(2, "--min or --minsupp");
    }

    [Fact]
    public void HelpEndsQuietlyWhenItsReaderHasClosedThePipe()
    {
        using var output = new ClosedPipe();
        using var error = new StringWriter();

        Assert.Equal((0, ""), (CommandLine.Run(["emerging", "--help"], new Terminal(output, error)), error.ToString()));
    }

    [Fact]
    public void ExtractTakesTheRegionsOfSamtools()
    {
        Assert.Empty(_files.Run("index ~/a.fa -o ~/a.sidx").Lines);
        string[] lines = _files.Run("extract ~/a.sidx Track1:-4 Track1: {Track1}:2-3 {b:1-2}:8 {b:1-2}").Lines;
        Assert.Equal(["GATT", "GATTACAGGC", "AT", "TTC", "GATTACATTC"], lines.Where(line => line[0] != '>'));
    }

    [Fact]
    public void BedWarnsOfHeadersInAnyCaseAndGivesProteinNoStrand()
    {
        Outcome bed = _files.Run("common ~/a.fa --alphabet protein --format bed -q");
        Assert.Contains("Track1", bed.Error);
        Assert.Equal([".", "."], bed.Lines.Select(line => line.Split('\t')[5]));
    }

    [Fact]
    public void NoDatabaseRepeatsAColumn()
    {
        Assert.Equal("pattern\tlength\tlength_documents\tgrowth_documents\tgrowth", _files.Run("emerging length=~/a.fa growth=~/b.fa").Lines[0]);
        Assert.Contains(
            " length_documents_documents=1 length_documents=0", _files.Run("emerging length=~/b.fa length_documents=~/a.fa --format fasta").Lines[0]);
    }

    private sealed class ClosedPipe : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new ClosedPipeException();
    }
}
