using System.Text;
using Succinct.Input.Streams;

namespace Succinct.Tests.Input;

public class StreamTests : Scratch
{
    [Theory]
    [InlineData("plain")]
    [InlineData("utf-16")]
    [InlineData("gzip")]
    [InlineData("bgzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    [InlineData("zstd")]
    public void AStreamThatCannotSeekIsDecodedAndLeftOpen(string codec)
    {
        using var stream = new Trickle(codec switch
        {
            "plain" => Encoding.ASCII.GetBytes(Archives.Fasta),
            "utf-16" => Encoding.Unicode.GetBytes(Archives.Fasta),
            _ => Archives.Of(codec),
        });

        using var sequences = SequenceSet.ReadStreams([("cases", stream)]);

        Assert.Equal(Archives.Segments, Segments(sequences.Corpus));
        Assert.Equal([new Database("cases", 2)], sequences.Databases);
        Assert.Empty(sequences.Report.Paths);
        Assert.False(stream.IsDisposed);
    }

    [Fact]
    public void ASeekableStreamIsReadFromItsPosition()
    {
        using MemoryStream stream = StreamOf("skip" + Archives.Fasta);
        stream.Position = 4;

        using var sequences = SequenceSet.ReadStreams([("cases", stream)]);

        Assert.Equal(Archives.Segments, Segments(sequences.Corpus));
        Assert.Equal(stream.Length, stream.Position);
    }

    [Theory]
    [InlineData("")]
    [InlineData(">a\nACGT>b\nACGT\n")]
    [InlineData("@a\nACGT\n+\nII\n")]
    [InlineData("LOCUS       X\n")]
    [InlineData("ACGTACGT\n")]
    [InlineData("\u001F\u008B\u0008cut short")]
    public void ErrorsAreThoseOfAFileWithTheSameName(string content)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(content);
        string path = Write("broken.fa", bytes);
        using var stream = new Trickle(bytes);

        Assert.Equal(Refusal(path), Assert.Throws<InputException>(() => SequenceSet.ReadStreams([(path, stream)])).Message);
        Assert.False(stream.IsDisposed);
    }

    [Fact]
    public void OptionsApplyAndNamesAreNotPaths()
    {
        var options = new ReadOptions { Per = DocumentUnit.File, Groups = new GroupTable(Write("groups.tsv", "id\tgroup\n-\t1\na=b\t0\nother\tNA\n")) };

        using var sequences = SequenceSet.ReadStreams(
            [("-", StreamOf(">r\nACGT\n")), ("a=b", StreamOf("@q\nGGCA\n+\nIIII\n")), ("other", StreamOf(">s\nTT\n"))], options);

        Assert.Equal(["-/r@0:ACGT", "a=b/q@0:GGCA"], Segments(sequences.Corpus));
        Assert.Equal([new Database("1", 1), new Database("0", 1)], sequences.Databases);
    }

    [Fact]
    public void AStreamMayListFilesUnlessAFormatIsGiven()
    {
        string path = Write("genome.fa", Archives.Fasta);

        using var sequences = SequenceSet.ReadStreams([("list", StreamOf(path))]);

        Assert.Equal([path], sequences.Report.Paths);
        Assert.Throws<InputException>(() => SequenceSet.ReadStreams([("list", StreamOf(path))], new ReadOptions { Format = InputFormat.Fasta }));
    }

    [Fact]
    public void ProgressIsReportedAndCanCancel()
    {
        using MemoryStream stream = StreamOf(">a\n" + new string('A', 1 << 20));
        using var cancellation = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => SequenceSet.ReadStreams([("long", stream)], null, new CancelHalfway(cancellation), cancellation.Token));
        Assert.InRange(stream.Position, stream.Length / 2, stream.Length - 1);
    }

    [Fact]
    public void UnusableArgumentsAreRefused()
    {
        MemoryStream stream = StreamOf(Archives.Fasta);

        Assert.Throws<UsageException>(() => SequenceSet.ReadStreams([]));
        Assert.Throws<UsageException>(() => SequenceSet.ReadStreams([("a", stream), ("b", stream)]));
        Assert.Throws<ArgumentException>(() => SequenceSet.ReadStreams([("", stream)]));
        stream.Dispose();
        Assert.Throws<ArgumentException>(() => SequenceSet.ReadStreams([("closed", stream)]));
    }

    private static MemoryStream StreamOf(string content) => new(Encoding.UTF8.GetBytes(content));

    /// <summary>Gives one byte for each read, as a slow network might.</summary>
    private sealed class Trickle(byte[] content) : ForwardStream
    {
        private int _position;

        public bool IsDisposed { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (buffer.IsEmpty || _position == content.Length)
            {
                return 0;
            }

            buffer[0] = content[_position++];
            return 1;
        }

        protected override void Dispose(bool disposing)
        {
            IsDisposed = true;
            base.Dispose(disposing);
        }
    }

    private sealed class CancelHalfway(CancellationTokenSource cancellation) : IProgress<PhaseProgress>
    {
        public void Report(PhaseProgress value)
        {
            if (value.Fraction >= 0.5)
            {
                cancellation.Cancel();
            }
        }
    }
}
