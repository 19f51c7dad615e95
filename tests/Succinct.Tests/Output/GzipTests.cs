using System.IO.Compression;
using System.Text;
using Succinct.Output;

namespace Succinct.Tests.Output;

public sealed class GzipTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(ParallelGzipStream.BlockBytes)]
    [InlineData((9 * ParallelGzipStream.BlockBytes) + 1)]
    public void TheBytesDependNeitherOnThreadsNorOnTheCutsOfTheWrites(int length)
    {
        byte[] plain = new Random(length).GetItems<byte>("ACGT\n"u8, length);
        byte[] compressed = Compress(plain, threads: 1, cut: 1000);

        Assert.Equal([0x1F, 0x8B], compressed[..2]);
        Assert.True(plain.AsSpan().SequenceEqual(Expand(compressed)));
        Assert.True(compressed.AsSpan().SequenceEqual(Compress(plain, threads: 3, cut: 700_001)));
    }

    [Fact]
    public void AFailedWriteReachesTheCaller()
    {
        using var full = new MemoryStream(new byte[10]);
        using var gzip = new ParallelGzipStream(full, threads: 2);
        Assert.Throws<NotSupportedException>(() => gzip.Write(new byte[20 * ParallelGzipStream.BlockBytes]));
    }

    [Fact]
    public void TheExtensionBeforeGzPicksTheFormat()
    {
        using var cohort = new Cohort(["ACGTTGCA"], ["ACGTTGGG"]);
        Assert.Empty(cohort.Sandbox.Run("frequent ~/all.list --range 2: -o ~/out.bed.gz").Lines);
        Assert.Equal(
            cohort.Sandbox.Run("frequent ~/all.list --range 2: --format bed").Output, Encoding.UTF8.GetString(Expand(File.ReadAllBytes(cohort.Sandbox.PathOf("out.bed.gz")))));
    }

    private static byte[] Compress(byte[] plain, int threads, int cut)
    {
        using var compressed = new MemoryStream();
        using var gzip = new ParallelGzipStream(compressed, threads);
        foreach (byte[] part in plain.Chunk(cut))
        {
            gzip.Write(part);
        }

        gzip.Complete();
        return compressed.ToArray();
    }

    private static byte[] Expand(byte[] compressed)
    {
        using var plain = new MemoryStream();
        using var gzip = new GZipStream(new MemoryStream(compressed), CompressionMode.Decompress);
        gzip.CopyTo(plain);
        return plain.ToArray();
    }
}
