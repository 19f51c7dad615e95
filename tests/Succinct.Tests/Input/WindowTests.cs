using System.Text;
using Succinct.Input.Streams;
using Succinct.Tests.Support;
using Succinct.Text;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Succinct.Tests.Input;

public sealed class WindowTests : Scratch
{
    [Fact]
    public void TheLargestWindowOfAnyZstdFrameCounts()
    {
        byte[] skippable = [0x50, 0x2A, 0x4D, 0x18, 4, 0, 0, 0, 1, 2, 3, 4];
        string blocks = $">a\n{new Random(1).Letters(Texts.Dna, 200_000)}{new string('N', 400_000)}\n";
        using var whole = new Compressor();
        byte[] first = [.. skippable, .. Frame(blocks, 17), .. whole.Wrap(">b\nACGT\n"u8), .. skippable];
        using Corpus small = Read(Write("small.fa.zst", first));
        using Corpus joined = Read(Write("joined.fa.zst", [.. first, .. Frame(blocks, 25), .. Frame(">d\nGG\n", 17)]));

        Assert.Equal(4, joined.Catalog.RecordCount);
        Assert.Equal((1 << 25) - (1 << 17), joined.ReadingCost.DecoderBytes - small.ReadingCost.DecoderBytes);
    }

    [Theory]
    [InlineData("/Td6WFoAAArh+wyh", true)]
    [InlineData("/Td6WFoAAATm1rRG", false)]
    public void OnlyXzWithSha256NeedsTheSystemToHaveIt(string header, bool isRefused)
    {
        using var source = new PeekableStream(new MemoryStream(Convert.FromBase64String(header)), 64);
        Assert.Equal(isRefused, Record.Exception(() => new XzBlocks(source, _ => { }, hasSha256: () => false).Dispose()) is PlatformNotSupportedException);
    }

    private static byte[] Frame(string content, int windowBits)
    {
        var bytes = new MemoryStream();
        using (var zstd = new CompressionStream(bytes, level: 1))
        {
            zstd.SetParameter(ZSTD_cParameter.ZSTD_c_windowLog, windowBits);
            zstd.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
            zstd.Write(Encoding.ASCII.GetBytes(content));
        }

        return bytes.ToArray();
    }
}
