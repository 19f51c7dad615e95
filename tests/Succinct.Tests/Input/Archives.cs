using System.IO.Compression;
using System.Text;

namespace Succinct.Tests.Input;

/// <summary>One small FASTA file in each kind of compression.</summary>
internal static class Archives
{
    public const string Fasta = ">a\nACGTTGCAAGGCTTAACCGGATATCGCGATTAGC\n>b\nGGATCCNNTTGACA\n";

    public static readonly string[] Segments = ["a/a@0:ACGTTGCAAGGCTTAACCGGATATCGCGATTAGC", "b/b@0:GGATCC", "b/b@8:TTGACA"];

    public static byte[] Of(string codec) => codec switch
    {
        "gzip" => Gzip(Encoding.ASCII.GetBytes(Fasta)),
        "bgzip" => [.. BgzipBlock(Gzip(Encoding.ASCII.GetBytes(Fasta))), .. BgzipEnd],
        "bzip2" => Convert.FromBase64String("QlpoOTFBWSZTWbR04oAAAAJPAAAQAAEogQQAMAAgAFRBkxA1PNKMkM2o1562CjUbkdGDUCDti3qONAK6vF3JFOFCQtHTigA="),
        "xz" => Convert.FromBase64String(
            "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AA3ADJdAB8YPURTJWiiyqLERPIsL5HJJeJWi5fcyCeH95MUlW/aQsK2/J7b1bTBUpVrSh49QOJAAAAAqMzDjfCi6BgAAU44Pm9+Zh+2830BAAAAAARZWg=="),
        _ => Zstd(Encoding.ASCII.GetBytes(Fasta)),
    };

    public static byte[] Gzip(byte[] content)
    {
        var stored = new MemoryStream();
        using (var gzip = new GZipStream(stored, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return stored.ToArray();
    }

    public static byte[] BgzipEnd => BgzipBlock([.. new byte[10], 3, 0, .. new byte[8]]);

    /// <summary>Puts a BGZF header on a gzip member, with any other extra fields before its own.</summary>
    public static byte[] BgzipBlock(byte[] member, params byte[] fields) =>
    [
        0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 0xFF, (byte)(fields.Length + 6), 0, .. fields,
        (byte)'B', (byte)'C', 2, 0, .. BitConverter.GetBytes((ushort)(member.Length + fields.Length + 7)), .. member[10..],
    ];

    private static byte[] Zstd(byte[] content)
    {
        using var compressor = new ZstdSharp.Compressor();
        compressor.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return compressor.Wrap(content).ToArray();
    }
}
