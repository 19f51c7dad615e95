using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>Decides how to read a file from the options, its content and its extension.</summary>
internal static class FormatChoice
{
    /// <summary>Whether a file named as a database is a list of sources. Throws if it is empty or in an unsupported format.</summary>
    public static bool IsList(InputFile file, ReadOnlySpan<byte> start, ReadOptions options)
    {
        if (IsBlank(start))
        {
            throw new InputException($"{file.Name}: there is nothing in it. Check the step that made it.");
        }

        if (options.Format != InputFormat.List && (AnnotatedFormatOf(file, start, options) is not null || Choose(file, start, options) is not null))
        {
            return false;
        }

        RefuseForeign(file, start);
        return true;
    }

    /// <summary>The format of a file that must hold sequence.</summary>
    public static InputFormat OfSequenceFile(InputFile file, ReadOnlySpan<byte> start, ReadOptions options)
    {
        InputFormat? format = Choose(file, start, options);
        if (format is null || (format != InputFormat.Lines && !options.Alphabet.IsText()))
        {
            RefuseForeign(file, start);
        }

        // The FASTA parser finds a header beyond the buffered start, or says that there is none.
        return format ?? InputFormat.Fasta;
    }

    /// <summary>GenBank, EMBL or GFF, by content, or by extension where the content is in no other format. Otherwise null.</summary>
    public static AnnotatedFormat? AnnotatedFormatOf(InputFile file, ReadOnlySpan<byte> start, ReadOptions options)
    {
        if (options.Format is not (null or InputFormat.List) || options.Alphabet.IsText())
        {
            return null;
        }

        return FormatSniffer.AnnotatedFormatOf(start)
            ?? (FileNames.AnnotatedFormatOf(file.Path) is { } claimed && !IsBlank(start)
                && FormatSniffer.SequenceFormatOf(start, claimed: null) is null && FormatSniffer.ForeignFormatOf(start) is null ? claimed : null);
    }

    /// <summary>Whether every file is taken as it is, so that none is another's companion or mate.</summary>
    public static bool TakesAnyFile(ReadOptions options) => options.Alphabet.IsText() || options.Format == InputFormat.Lines;

    private static InputFormat? Choose(InputFile file, ReadOnlySpan<byte> start, ReadOptions options)
    {
        if (options.Format is not (null or InputFormat.List))
        {
            return options.Format;
        }

        InputFormat? claimed = FileNames.FormatOf(file.Path);
        if (options.Alphabet.IsText())
        {
            return claimed is null ? InputFormat.Lines : FormatSniffer.SequenceFormatOf(start, claimed) ?? claimed;
        }

        return FormatSniffer.SequenceFormatOf(start, claimed) ?? (start.Length >= LineReader.BufferBytes / 2 && claimed == InputFormat.Fasta ? claimed : null);
    }

    private static bool IsBlank(ReadOnlySpan<byte> start) => start.Length < LineReader.BufferBytes / 2 && start.Trim("\r\n"u8).IsEmpty;

    private static void RefuseForeign(InputFile file, ReadOnlySpan<byte> start)
    {
        if (FormatSniffer.ForeignFormatOf(start) is { } foreign)
        {
            throw new InputException($"{file.Name}, line 1: this is {foreign}");
        }
    }
}
