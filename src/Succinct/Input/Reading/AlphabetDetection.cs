using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Reading;

/// <summary>Chooses DNA or protein from the start of the first files, then checks that every record and file agrees.</summary>
internal sealed class AlphabetDetection
{
    private const int MostFilesProbed = 100;
    private const int MostLettersProbed = 8192;

    /// <summary>A peptide can be spelled with A, C, G and T alone, so a record needs more of them than a file to be called DNA.</summary>
    private const int FewestBasesInRecord = 50;
    private const int FewestBasesInFile = 16;

    /// <summary>The file that decided.</summary>
    private readonly string _decidingFile;

    private AlphabetDetection(bool isProtein, string decidingFile) => (Alphabet, _decidingFile) = (isProtein ? Alphabet.Protein : Alphabet.Dna, decidingFile);

    public Alphabet Alphabet { get; }

    public static AlphabetDetection From(List<InputFile> files, ReadOptions options)
    {
        Composition pooled = default;
        InputFile? decidingFile = null;
        for (int i = 0; i < Math.Min(files.Count, MostFilesProbed); i++)
        {
            InputFile file = files[i];
            Composition letters = file.Peek(start =>
                FormatChoice.AnnotatedFormatOf(file, start, options) is null ? Probe(start, FormatChoice.OfSequenceFile(file, start, options)) : AsStated(start));
            if (letters.IsClearlyProtein || (letters.Bases >= FewestBasesInFile && letters.Bases * 10 >= letters.Letters * 9))
            {
                return new AlphabetDetection(letters.IsClearlyProtein, file.Name);
            }

            decidingFile ??= letters.Letters > 0 ? file : null;
            pooled.Add(letters);
        }

        return new AlphabetDetection(pooled.LeansToProtein, (decidingFile ?? files[0]).Name);
    }

    /// <summary>Whether a whole file's letters belong to the other alphabet.</summary>
    public static bool Contradicts(Composition file, Alphabet alphabet) => alphabet switch
    {
        Alphabet.Dna => file.IsClearlyProtein || (file.LeansToProtein && file.ProteinOnly > 0),
        Alphabet.Protein => file.IsClearlyDna(FewestBasesInFile),
        _ => false,
    };

    public void CheckRecord(Composition record, long line)
    {
        if (Alphabet == Alphabet.Dna ? record.IsClearlyProtein : record.IsClearlyDna(FewestBasesInRecord))
        {
            throw Disagreement("record", line);
        }
    }

    public void CheckFile(Composition file)
    {
        if (Contradicts(file, Alphabet))
        {
            throw Disagreement("file", 1);
        }
    }

    /// <summary>An annotated file's sequence may start far down. Its first line says whether it is protein, and GFF is taken for DNA.</summary>
    private static Composition AsStated(ReadOnlySpan<byte> start) =>
        FormatSniffer.IsProteinRecord(LineSyntax.TakeLine(ref start)) ? new() { ProteinOnly = MostLettersProbed } : new() { Bases = MostLettersProbed };

    private static Composition Probe(ReadOnlySpan<byte> text, InputFormat format)
    {
        Composition letters = default;
        bool inSequence = format == InputFormat.Lines;
        long unmatchedQualities = 0;
        for (ReadOnlySpan<byte> line; letters.Letters < MostLettersProbed && !(line = LineSyntax.TakeLine(ref text)).IsEmpty;)
        {
            if (format == InputFormat.Fastq && (!inSequence || line[0] == '+'))
            {
                bool isQuality = !inSequence && unmatchedQualities > 0;
                unmatchedQualities -= isQuality ? line.Length : 0;
                inSequence = !isQuality && line[0] == '@';
            }
            else if (format == InputFormat.Fasta && line[0] == '>')
            {
                inSequence = true;
            }
            else if (inSequence && !LineSyntax.IsComment(line))
            {
                unmatchedQualities += line.Length;
                for (int i = 0; i < line.Length && letters.Letters < MostLettersProbed; i++)
                {
                    letters.Add(line[i]);
                }
            }
        }

        return letters;
    }

    private LineFaultException Disagreement(string unit, long line)
    {
        (string found, string expected) = Alphabet == Alphabet.Dna ? ("protein", "DNA") : ("DNA", "protein");
        return new LineFaultException(
            $"this {unit} looks like {found}, but the start of {_decidingFile} was taken for {expected}.\n"
            + "Keep DNA and protein apart, or choose with --alphabet dna or --alphabet protein.",
            line);
    }
}
