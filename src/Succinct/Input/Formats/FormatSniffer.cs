namespace Succinct.Input.Formats;

/// <summary>Tells from its first bytes what a file is.</summary>
internal static class FormatSniffer
{
    private const string ConvertIt = "Convert it to FASTA, for example with any2fasta or seqret.";
    private const string UnpackIt = "Unpack it and name the folder.";
    private const string Samtools = "Convert it with samtools fasta.";
    private const int TarSignatureOffset = 257;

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

    /// <summary>For a format that is recognised but not supported, its name and advice on converting it. Otherwise null.</summary>
    public static string? ForeignFormatOf(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> rest = start;
        ReadOnlySpan<byte> line = LineSyntax.TakeLine(ref rest);
        return line switch
        {
            [(byte)'>', ..] when !line.Contains((byte)0) => null,
            _ when line.StartsWith("LOCUS  "u8) => $"GenBank, which is not read. {ConvertIt}",
            _ when line.StartsWith("ID   "u8) && line.Contains((byte)';') =>
                $"EMBL or UniProt text, which is not read. {ConvertIt}",
            _ when line.StartsWith("##gff-version"u8) => $"GFF, which is not read. {ConvertIt}",
            _ when line.StartsWith("##fileformat=VCF"u8) => "VCF, which is not read. Make FASTA from it with bcftools consensus.",
            _ when line.StartsWith("CLUSTAL"u8) || line.StartsWith("# STOCKHOLM"u8) || line.StartsWith("#NEXUS"u8) =>
                $"a Clustal, Stockholm or NEXUS alignment, which is not read. {ConvertIt}",
            _ when line.StartsWith("H\tVN:Z:"u8) => $"a GFA graph, which is not read. {ConvertIt}",
            _ when line.StartsWith("@HD\tVN:"u8) || line.StartsWith("@SQ\tSN:"u8) => $"SAM, which is not read. {Samtools}",
            _ when line.StartsWith("BAM\u0001"u8) || line is [0x43, 0x52, 0x41, 0x4D, < 8, ..] => $"BAM or CRAM, which is not read. {Samtools}",
            [0x89, (byte)'S', (byte)'I', (byte)'D', (byte)'X'] => "a saved index. Name it *.sidx, and give it as the only database.",
            _ when line.StartsWith("PK\u0003\u0004"u8) => "a zip archive or an Office file. Unpack it, or save it as plain text or CSV.",
            _ when start.Length > TarSignatureOffset && start[TarSignatureOffset..].StartsWith("ustar"u8) && start.Contains((byte)0) =>
                $"a tar archive. {UnpackIt}",
            _ when line.StartsWith("{\\rtf"u8) || line.StartsWith("%PDF"u8) => "a formatted document. Save it as plain text.",
            _ when line.StartsWith("<!"u8) || line.StartsWith("<html"u8) || line.StartsWith("<?xml"u8) =>
                "HTML or XML, as a failed download often is. Fetch the file again as plain text.",
            _ when line.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer. Fetch its content with git lfs pull.",
            _ when start.Contains((byte)0) => "binary data. Give plain text, or text compressed with gzip, bzip2, xz or zstd.",
            _ => null,
        };
    }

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
