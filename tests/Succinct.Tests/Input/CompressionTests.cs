using System.IO.Pipes;
using System.Text;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class CompressionTests : Scratch
{
    public static TheoryData<string> Codecs => ["gzip", "bgzip", "bzip2", "xz", "zstd"];

    [Theory]
    [MemberData(nameof(Codecs))]
    public void JoinedArchivesAreReadToTheEnd(string codec)
    {
        using Corpus corpus = Read(Write("unnamed", [.. Archives.Of(codec), .. Archives.Of(codec)]));
        Assert.Equal([.. Archives.Segments, .. Archives.Segments], Segments(corpus));
    }

    [Theory]
    [MemberData(nameof(Codecs))]
    public void EveryTruncationIsRefused(string codec)
    {
        byte[] whole = Archives.Of(codec);
        for (int length = 1; length < whole.Length; length++)
        {
            Assert.Contains("cut.fa", Refusal(Write("cut.fa", whole[..length])));
            Assert.Contains("truncated", Refusal(Write("cut.fa", [.. whole, .. whole[..length]])));
        }
    }

    [Theory]
    [MemberData(nameof(Codecs))]
    public void AFlippedBitIsRefusedOrHarmless(string codec)
    {
        for (int at = 0; at < Archives.Of(codec).Length; at++)
        {
            byte[] damaged = Archives.Of(codec);
            damaged[at] ^= (byte)(1 << (at % 8));
            try
            {
                using Corpus corpus = Read(Write("hurt.fa", damaged));
                Assert.Equal(Archives.Segments, Segments(corpus));
            }
            catch (InputException refusal)
            {
                Assert.Contains("hurt.fa", refusal.Message);
            }
        }
    }

    [Theory]
    [InlineData("/Td6WFoAAAFpIt42AgAhARYAAAB0L+WjAQAHPmEKQUNHVAoAMJba3gABHAhEYCrIkEKZDQEAAAAAAVla")]
    [InlineData("/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAHPmEKQUNHVAoAbuCU7DNzjuoAASAIuxnZux+2830BAAAAAARZWg==")]
    [InlineData("/Td6WFoAAArh+wyhAgAhARYAAAB0L+WjAQAHPmEKQUNHVAoA7JN1NFlVH/rbF/YW1ea9Rd5kHARQg/rITE+iI5h7IysAATgI4oHCORibS5oBAAAAAApZWg==")]
    public void EachKindOfXzChecksumIsVerified(string base64)
    {
        // So short a file is stored as it is, and only the checksum can tell that a base has changed.
        byte[] archive = Convert.FromBase64String(base64);
        using Corpus corpus = Read(Write("a.xz", archive));
        Assert.Equal(["a/a@0:ACGT"], Segments(corpus));
        archive[archive.AsSpan().IndexOf("ACGT"u8)] = (byte)'T';
        Assert.Contains("damaged", Refusal(Write("a.xz", archive)));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bgzip")]
    public void OnlyZerosMayFollowAWholeGzip(string codec)
    {
        byte[] whole = Archives.Of(codec);
        foreach (int zeros in new[] { 1, 2, 512, (16 << 10) - whole.Length, 40_000 })
        {
            using Corpus corpus = Read(Write("padded.gz", [.. whole, .. new byte[zeros]]));
            Assert.Equal(Archives.Segments, Segments(corpus));
            Assert.Contains("damaged", Refusal(Write("padded.gz", [.. whole, .. new byte[zeros], 7])));
            Assert.Contains("damaged", Refusal(Write("padded.gz", [.. whole, 7, .. new byte[zeros]])));
            Assert.Contains("damaged", Refusal(Write("padded.gz", [.. whole[..40], .. new byte[zeros]])));
        }
    }

    [Fact]
    public void AnUnsupportedXzFilterIsNamed() => Assert.Contains("the ARM64 filter", Refusal(Write(
        "a.xz", Convert.FromBase64String("/Td6WFoAAATm1rRGAgEKACEBFgB95z8lAQAHPmEKQUNHVAoAbuCU7DNzjuoAASAIuxnZux+2830BAAAAAARZWg=="))));

    [Fact]
    public void OnlyTheLastMemberSaysWhetherBgzipWasStopped()
    {
        using Corpus joined = Read(Write("joined.fa.gz", [.. Archives.Of("bgzip"), .. Archives.Of("gzip")]));
        Assert.Equal([.. Archives.Segments, .. Archives.Segments], Segments(joined));

        byte[] large = Archives.Gzip(Encoding.ASCII.GetBytes($">a\n{new Random(1).GetString("ACGT", 60_000)}\n"));
        byte[] stopped = [.. Enumerable.Repeat(large, 9).SelectMany(member => member), .. Archives.BgzipBlock(large, (byte)'X', (byte)'Y', 1, 0, 7)];
        Assert.Contains("lacks its end block", Refusal(Write("stopped.fa.gz", stopped)));
        using Corpus whole = Read(Write("whole.fa.gz", [.. stopped, .. Archives.BgzipEnd]));
        Assert.Equal(10, whole.Catalog.RecordCount);
    }

    [Fact]
    public void GzipLongerThanTheBuffersLosesNothing()
    {
        string bases = new Random(1).GetString("ACGT", 300_000);
        using Corpus corpus = Read(Write("long.fa.gz", Archives.Gzip(Encoding.ASCII.GetBytes($">a\n{bases}"))));
        Assert.Equal([$"a/a@0:{bases}"], Segments(corpus));
    }

    [UnixFact]
    public void APipeIsReadOnce()
    {
        var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        string path = $"/dev/fd/{writer.GetClientHandleAsString()}";
        using var readingEnd = writer.ClientSafePipeHandle;
        writer.Write(Archives.Of("gzip"));
        writer.SafePipeHandle.Dispose();
        using Corpus corpus = Read(path);
        Assert.Equal(Archives.Segments, Segments(corpus));
    }
}
