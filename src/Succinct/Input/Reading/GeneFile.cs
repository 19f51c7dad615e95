using System.Buffers;
using System.Text;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Reads the genes of a GFF3, GenBank or EMBL file, or the records of a FASTA file as genes.</summary>
internal static class GeneFile
{
    private const string Formats = "Give GFF3 with its sequence, GenBank, EMBL, or a FASTA of genes.";

    /// <summary>No code for a base uses these letters, and hardly a protein lacks them all.</summary>
    private static readonly SearchValues<byte> OnlyInProtein = SearchValues.Create("EFILPQ"u8);

    public static List<Gene> Read(string path)
    {
        using var file = new InputFile(path);
        List<Gene> genes = file.Read(lines => FormatChoice.AnnotatedFormatOf(file, lines.Ahead, new ReadOptions()) is { } format
            ? GeneFeatures.GenesOf(Path.GetFileName(file.Name), AnnotationFile.Read(format, lines))
            : FormatSniffer.SequenceFormatOf(lines.Ahead, claimed: null) == InputFormat.Fasta ? ReadFasta(lines)
            : throw new InputException($"{file.Name}: this is not an annotation. {Formats}"));
        return genes.Count > 0 ? genes : throw new InputException($"{file.Name}: there is no gene in it. {Formats}");
    }

    /// <summary>A header's first word is the name, and the rest is the product.</summary>
    private static List<Gene> ReadFasta(LineReader lines)
    {
        List<Gene> genes = [];
        var letters = new ArrayBufferWriter<byte>();
        (string Name, string Product)? header = null;
        void EndGene()
        {
            if (header is var (name, product))
            {
                genes.Add(letters.WrittenCount > 0
                    ? new Gene(name, product == "" ? null : product, letters.WrittenSpan.ToArray()) { IsCoding = true }
                    : throw new LineFaultException($"{Wording.Quote(name)} has no sequence. Remove it."));
            }

            letters.ResetWrittenCount();
        }

        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            line = LineSyntax.TrimEnd(LineSyntax.TrimStart(lines.WholeLine(line)));
            if (line is [(byte)'>', .. var rest])
            {
                EndGene();
                string[] words = Encoding.UTF8.GetString(rest).Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
                header = words.Length > 0 ? (words[0], words.ElementAtOrDefault(1) ?? "") : throw new LineFaultException("this gene has no name. Write one after the '>'.");
            }
            else if (!LineSyntax.IsComment(line))
            {
                Limits.Check((long)letters.WrittenCount + line.Length, Limits.StretchLetters, "letters in a gene");
                letters.Advance(AnnotatedReader.CopyPositions(line, letters.GetSpan(line.Length)));
            }
        }

        EndGene();
        return genes.ConvertAll(gene => gene with { IsProtein = gene.Letters.AsSpan().ContainsAny(OnlyInProtein) });
    }
}
