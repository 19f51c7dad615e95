using System.IO.Hashing;

namespace Succinct.Index.Storage;

/// <summary>The constants of the file that docs/index-format.md specifies.</summary>
internal static class IndexFormat
{
    public const int SampledVersion = 1;

    /// <summary>The parsed form with every entry listed. It is read, but no longer written.</summary>
    public const int PlainParseVersion = 2;

    /// <summary>The sampled form of characters or words.</summary>
    public const int SymbolsVersion = 3;
    public const int ParsedVersion = 4;
    public const int NewestVersion = ParsedVersion;
    public const int HeaderBytes = 24;
    public const int SectionEntryBytes = 24;
    public const int MostSections = 1024;

    /// <summary>Sections start at multiples of this, with at least this much padding on either side for kernels to overrun.</summary>
    public const int Alignment = 128;

    public const int BlockShift = 16;
    public const int BlockBytes = 1 << BlockShift;

    /// <summary>The transform in bit planes. Other values are kept for other forms, such as run lengths.</summary>
    public const long PlanarBwt = 0;

    /// <summary>As in PNG, these bytes show damage by a transfer in text mode.</summary>
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'I', (byte)'D', (byte)'X', 0x0D, 0x0A, 0x1A];

    public static long BlocksIn(long bytes) => (bytes + BlockBytes - 1) >> BlockShift;

    /// <summary>The hash is seeded with the block's number, so a block that was moved fails its check too.</summary>
    public static ulong Checksum(ReadOnlySpan<byte> block, long number) => XxHash3.HashToUInt64(block, number);

    /// <summary>A section's name as the file holds it: its ASCII, padded with zeros to eight bytes.</summary>
    public static long TagOf(Section section)
    {
        Span<byte> tag = stackalloc byte[sizeof(long)];
        System.Text.Encoding.ASCII.GetBytes(section.ToString(), tag);
        return BitConverter.ToInt64(tag);
    }
}

/// <summary>The names are written into files, and must not change.</summary>
internal enum Section
{
    Settings,
    Letters,
    DbNames,
    DocDb,
    Names,
    NameEnds,
    DocName,
    RecDoc,
    RecLen,
    SegRec,
    SegStart,
    SegEnd,
    Text,
    Bwt,
    BwtSums,
    EndRows,
    EndSegs,
    Samples,
    Lcp,
    LcpEvery,
    DocFreq,
    DocSums,
    Parsing,
    Phrases,
    SegEntry,
    Places,
    Parse,
    Uses,
    Links,
    Sorted,
    Incoming,
    Blocks,
    Rows,
    Shifts,
    Passages,
    Pool,
    Quotes,
    RowSizes,
}

/// <summary>The content of <see cref="Section.Settings"/>.</summary>
internal readonly record struct Settings(long Alphabet, long Strands, long SampleRate, long BwtForm, long DocumentFrequencyBits);
