using System.Buffers;
using System.Text;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Reads patterns to search for: the records of a FASTA file, or else its lines.</summary>
internal static class PatternFile
{
    public static List<NamedPattern> Read(string path, Alphabet alphabet)
    {
        using var file = new InputFile(path, anyBytes: alphabet == Alphabet.Text);
        List<NamedPattern> patterns = file.Read(lines => Parse(lines, alphabet, FormatOf(file, lines.Ahead, alphabet)));
        if (alphabet.IsDecoded())
        {
            patterns = patterns.ConvertAll(pattern => new NamedPattern(pattern.Name, TextEncodings.ToUtf8(pattern.ToBytes()).ToArray()));
        }

        return patterns.Count > 0 ? patterns : throw new InputException($"{file.Name}: there is no pattern in it. Give FASTA, or a pattern on each line.");
    }

    private static InputFormat FormatOf(InputFile file, ReadOnlySpan<byte> start, Alphabet alphabet) =>
        (alphabet.IsText() ? FileNames.FormatOf(file.Path) : FormatSniffer.SequenceFormatOf(start, claimed: null)) switch
        {
            InputFormat.Fastq => throw new InputException($"{file.Name}: patterns are not read from FASTQ. Give FASTA, or a pattern on each line."),
            var format => format ?? InputFormat.Lines,
        };

    private static List<NamedPattern> Parse(LineReader lines, Alphabet alphabet, InputFormat format)
    {
        bool verbatim = alphabet.IsText();
        List<NamedPattern> patterns = [];
        var pattern = new ArrayBufferWriter<byte>();
        long header = 0;
        string? name = null;
        void EndPattern()
        {
            if (pattern.WrittenCount > 0)
            {
                patterns.Add(new NamedPattern(name, pattern.WrittenSpan.ToArray()));
                pattern.ResetWrittenCount();
            }
            else if (header > 0)
            {
                throw new LineFaultException($"the record that starts on line {header} has no sequence. Remove it.");
            }
        }

        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            line = lines.WholeLine(line);
            line = verbatim ? line : LineSyntax.TrimEnd(LineSyntax.TrimStart(line));
            if (format == InputFormat.Fasta && line is [(byte)'>', ..])
            {
                EndPattern();
                header = lines.Number;
                name = LineSyntax.FirstWord(line[1..]) is { IsEmpty: false } word ? Encoding.UTF8.GetString(word) : null;
            }
            else if (verbatim || !LineSyntax.IsComment(line))
            {
                if (alphabet == Alphabet.Dna && line.ContainsAnyExceptInRange((byte)'A', (byte)'z'))
                {
                    line = PrimerSpelling.Plain(TextEncodings.ToUtf8(line).ToArray());
                }

                int odd = verbatim ? -1 : line.IndexOfAnyExceptInRange((byte)'!', (byte)'~');
                pattern.Write(odd < 0 ? line : throw new LineFaultException(
                    $"{Wording.Byte(line[odd])} cannot be in a pattern. Give FASTA, or one pattern on each line and nothing else."));
            }

            if (format == InputFormat.Lines)
            {
                EndPattern();
            }
        }

        EndPattern();
        return patterns;
    }
}
