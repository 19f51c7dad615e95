using System.Buffers;
using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>Tells from its first bytes what a file is.</summary>
internal static class FormatSniffer
{
    private const string ConvertIt = "Convert it to FASTA, for example with any2fasta or seqret.";
    private const string NameIt = "Archives are read only as databases, and not from a pipe or a list. Name the file itself, or unpack it.";
    private const string Samtools = "Convert it with samtools fasta.";
    private const int MostHeadingLines = 20;

    private static readonly SearchValues<byte> Letters = SearchValues.Create("ABCDEFGHIKLMNPQRSTUVWXYZacgtun-*"u8);

    /// <summary>FASTA or FASTQ, or null for anything else.</summary>
    /// <param name="start">The file's first bytes, decoded.</param>
    /// <param name="claimed">The format that its extension claims. It decides when other text comes before the first header.</param>
    public static InputFormat? SequenceFormatOf(ReadOnlySpan<byte> start, InputFormat? claimed)
    {
        if (ForeignFormatOf(start) is not null)
        {
            return null;
        }

        bool afterProse = false;
        for (ReadOnlySpan<byte> line; !(line = LineSyntax.TakeLine(ref start)).IsEmpty;)
        {
            if (line[0] == '@' && !afterProse)
            {
                return InputFormat.Fastq;
            }

            if (line[0] == '>' && (!afterProse || claimed is not null || StartsWithSequence(start)))
            {
                return InputFormat.Fasta;
            }

            afterProse |= !LineSyntax.IsComment(line) || (claimed is null && IsQuotation(start));
        }

        return null;
    }

    /// <summary>GenBank, EMBL or GFF, or null for anything else.</summary>
    public static AnnotatedFormat? AnnotatedFormatOf(ReadOnlySpan<byte> start)
    {
        if (Archive.IsTar(start) || Archive.IsZip(start))
        {
            return null;
        }

        // NCBI's release files have a heading above their first record.
        bool afterProse = false;
        for (int i = 0; i < MostHeadingLines && LineSyntax.TakeLine(ref start) is [not ((byte)'>' or (byte)'@'), ..] line; i++)
        {
            if (line.StartsWith("LOCUS"u8) && line[5..] is [<= (byte)' ', ..]
                && ((i == 0 && line.StartsWith("LOCUS  "u8)) || line.IndexOf(" bp"u8) > 0 || IsProteinRecord(line)))
            {
                return AnnotatedFormat.GenBank;
            }

            if (line.StartsWith("ID   "u8) && line.Contains((byte)';') && (!afterProse || line.IndexOf(" BP."u8) > 0))
            {
                return AnnotatedFormat.Embl;
            }

            if (line.StartsWith("##gff-version"u8) || GffReader.IsFeature(line))
            {
                return AnnotatedFormat.Gff;
            }

            afterProse |= !LineSyntax.IsComment(line);
        }

        return null;
    }

    /// <summary>Whether the first line of a GenBank or EMBL record counts amino acids.</summary>
    public static bool IsProteinRecord(ReadOnlySpan<byte> line) => line.IndexOf(" aa "u8) > 0 || line.EndsWith(" aa"u8) || line.IndexOf(" AA."u8) > 0;

    /// <summary>Whether a file that is in none of the formats that are read still looks like sequence.</summary>
    public static bool ResemblesSequence(ReadOnlySpan<byte> start)
    {
        const int FewestLetters = 30;
        ReadOnlySpan<byte> rest = start;
        ReadOnlySpan<byte> line = LineSyntax.TrimEnd(LineSyntax.TakeLine(ref rest));
        return UnreadSequenceOf(line) is not null || Archive.IsTar(start) || (line.Length >= FewestLetters && !line.ContainsAnyExcept(Letters));
    }

    /// <summary>Whether a file only starts like FASTA, as Prokka's <c>.tbl</c>, qualities and CD-HIT's clusters do.</summary>
    public static bool IsNumbersUnderHeaders(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> header = LineSyntax.TakeLine(ref start), line = LineSyntax.TakeLine(ref start);
        ReadOnlySpan<byte> first = LineSyntax.FirstWord(line);
        return (header.StartsWith(">Feature "u8) && (line is [] or [(byte)'>', ..] || line.Contains((byte)'\t')))
            || (first is [>= (byte)'0' and <= (byte)'9', ..] && LineSyntax.FirstWord(line[first.Length..]) is [>= (byte)'0' and <= (byte)'9', ..]);
    }

    /// <summary>For a format that is recognised but is not FASTA or FASTQ, its name and advice. Otherwise null.</summary>
    public static string? ForeignFormatOf(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> rest = start;
        ReadOnlySpan<byte> line = LineSyntax.TakeLine(ref rest);
        return line switch
        {
            [(byte)'>', ..] when !line.Contains((byte)0) => null,
            _ when AnnotatedFormatOf(start) is { } annotated =>
                $"{(annotated == AnnotatedFormat.GenBank ? "GenBank" : annotated.ToString().ToUpperInvariant())}. It is read as a database or from a list, without --input-format.",
            _ when line.StartsWith("##fileformat=VCF"u8) => "VCF, which is not read. Make FASTA from it with bcftools consensus.",
            _ when UnreadSequenceOf(line) is { } unread => unread,
            [0x89, (byte)'S', (byte)'I', (byte)'D', (byte)'X'] => "a saved index. Name it *.sidx, and give it as the only database.",
            _ when Archive.IsZip(start) => $"a zip archive or an Office file. {NameIt}",
            _ when Archive.IsTar(start) => $"a tar archive. {NameIt}",
            _ when line.StartsWith("{\\rtf"u8) || line.StartsWith("%PDF"u8) => "a formatted document. Save it as plain text.",
            _ when line.StartsWith("<!"u8) || line.StartsWith("<html"u8) || line.StartsWith("<?xml"u8) =>
                "HTML or XML, as a failed download often is. Fetch the file again as plain text.",
            _ when line.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer. Fetch its content with git lfs pull.",
            _ when start.Contains((byte)0) => "binary data. Give plain text, or text compressed with gzip, bzip2, xz or zstd.",
            _ => null,
        };
    }

    private static string? UnreadSequenceOf(ReadOnlySpan<byte> line) => line switch
    {
        _ when line.StartsWith("CLUSTAL"u8) || line.StartsWith("# STOCKHOLM"u8) || line.StartsWith("#NEXUS"u8) =>
            $"a Clustal, Stockholm or NEXUS alignment, which is not read. {ConvertIt}",
        _ when line.StartsWith("H\tVN:Z:"u8) => $"a GFA graph, which is not read. {ConvertIt}",
        _ when line.StartsWith("@HD\tVN:"u8) || line.StartsWith("@SQ\tSN:"u8) => $"SAM, which is not read. {Samtools}",
        _ when line.StartsWith("BAM\u0001"u8) || line is [0x43, 0x52, 0x41, 0x4D, < 8, ..] => $"BAM or CRAM, which is not read. {Samtools}",
        _ => null,
    };

    /// <summary>Whether the next line is a Markdown quotation. That starts with <c>&gt;</c> like a header, but no sequence follows it.</summary>
    private static bool IsQuotation(ReadOnlySpan<byte> text) => LineSyntax.TakeLine(ref text) is [(byte)'>', (byte)' ', ..] && !StartsWithSequence(text);

    private static bool StartsWithSequence(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> line;
        do
        {
            line = LineSyntax.TakeLine(ref text);
        }
        while (LineSyntax.IsComment(line));

        // Sequence comes in unbroken lines or in blocks of ten; the words of prose are shorter.
        const int ShortestBlock = 10;
        ReadOnlySpan<byte> words = LineSyntax.TrimEnd(line).TrimStart("0123456789 \t"u8);
        ReadOnlySpan<byte> block = LineSyntax.FirstWord(words);
        foreach (byte value in block)
        {
            if (!char.IsAsciiLetter((char)value) && value is not ((byte)'-' or (byte)'*'))
            {
                return false;
            }
        }

        return block.Length >= ShortestBlock || (!block.IsEmpty && block.Length == words.Length);
    }
}
