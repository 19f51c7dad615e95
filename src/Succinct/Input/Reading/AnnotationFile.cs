using System.Buffers;
using System.Text;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Reading;

/// <summary>A record with its letters in upper case, one for each position, and its features.</summary>
internal sealed record AnnotatedRecord(string Name, byte[] Sequence, IReadOnlyList<Feature> Features)
{
    /// <summary>What follows the name in a FASTA header.</summary>
    public string? Description { get; init; }
}

/// <summary>A file of annotation, read whole.</summary>
/// <param name="Name">Its name in messages.</param>
/// <param name="Records">The records whose sequence it holds.</param>
/// <param name="Features">What else it says; null for a FASTA file.</param>
internal sealed record AnnotationFile(string Name, List<AnnotatedRecord> Records, FileFeatures? Features)
{
    public const string Formats = "Give GFF3, GenBank, EMBL, or a FASTA of genes or proteins.";

    public static AnnotationFile Read(string path)
    {
        using var file = new InputFile(path);
        return file.Read(lines => FormatChoice.AnnotatedFormatOf(file, lines.Ahead, new ReadOptions()) is { } format
            ? ReadAnnotated(file.Name, format, lines)
            : FormatSniffer.SequenceFormatOf(lines.Ahead, claimed: null) == InputFormat.Fasta ? new AnnotationFile(file.Name, ReadFasta(lines), null)
            : throw new InputException($"{file.Name}: this is not an annotation. {Formats}"));
    }

    private static AnnotationFile ReadAnnotated(string name, AnnotatedFormat format, LineReader lines)
    {
        var file = new AnnotationFile(name, [], new FileFeatures());
        var reader = AnnotatedReader.Open(format, lines, file.Features);
        var letters = new ArrayBufferWriter<byte>();
        while (reader.NextRecord())
        {
            letters.ResetWrittenCount();
            while (reader.NextPiece(out ReadOnlySpan<byte> piece))
            {
                Append(piece, letters);
            }

            file.Records.Add(new AnnotatedRecord(reader.Name, letters.WrittenSpan.ToArray(), reader.Features));
        }

        return file;
    }

    private static List<AnnotatedRecord> ReadFasta(LineReader lines)
    {
        List<AnnotatedRecord> records = [];
        var letters = new ArrayBufferWriter<byte>();
        string[]? header = null;
        void EndRecord()
        {
            if (header is not null)
            {
                records.Add(letters.WrittenCount > 0
                    ? new AnnotatedRecord(header[0], letters.WrittenSpan.ToArray(), []) { Description = header.ElementAtOrDefault(1) }
                    : throw new LineFaultException($"{Wording.Quote(header[0])} has no sequence. Remove it."));
            }

            letters.ResetWrittenCount();
        }

        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            line = LineSyntax.TrimStart(line);
            if (line is [(byte)'>', ..])
            {
                EndRecord();
                header = Encoding.UTF8.GetString(lines.WholeLine(line)[1..])
                    .Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
                header = header.Length > 0 ? header : throw new LineFaultException("this gene has no name. Write one after the '>'.");
            }
            else if (!LineSyntax.IsComment(line))
            {
                for (Append(line, letters); lines.LineContinues;)
                {
                    Append(lines.NextPiece(), letters);
                }
            }
        }

        EndRecord();
        return records;
    }

    private static void Append(ReadOnlySpan<byte> piece, ArrayBufferWriter<byte> letters)
    {
        Limits.Check((long)letters.WrittenCount + piece.Length, Limits.StretchLetters, "letters in a record of an annotation");
        letters.Advance(AnnotatedReader.CopyPositions(piece, letters.GetSpan(piece.Length)));
    }
}
