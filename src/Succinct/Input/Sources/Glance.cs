using System.IO.Hashing;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>What a file holds. The formats that are read come first, in the order in which one stands for its genome.</summary>
internal enum Content
{
    Fasta,
    GenBank,
    Embl,
    Gff,
    Fastq,

    /// <summary>GFF without its sequence.</summary>
    FeaturesOnly,

    /// <summary>What looks like sequence, in a form that is not read.</summary>
    Unread,
    Other,
}

/// <summary>What the start of a file shows, which is enough to tell its companions and its mate.</summary>
/// <param name="Content">What it holds.</param>
/// <param name="Title">The start of the first record's header.</param>
/// <param name="Digest">A hash of the first letters, which is the same in every format but FASTQ.</param>
internal sealed record Glance(Content Content, string Title = "", ulong Digest = 0)
{
    private const int LettersCompared = 1 << 16;
    private const int LongestTitle = 200;

    /// <summary>
    /// A file with a sequence extension counts without being opened, so that a broken one causes an error when it is read and
    /// is not silently skipped. Only GFF must be searched for its sequence.
    /// </summary>
    public static Content ContentOf(InputFile file) => Claim(file) is { } claim and not Content.Gff ? claim : Of(file).Content;

    public static bool IsSequence(InputFile file) => ContentOf(file) <= Content.Fastq;

    public static Glance Of(InputFile file) => file.Seen ??= Look(file);

    private static Content? Claim(InputFile file) =>
        FileNames.FormatOf(file.Path) is { } format ? From(format) : FileNames.AnnotatedFormatOf(file.Path) is { } annotated ? From(annotated) : null;

    private static Content From(InputFormat format) => format == InputFormat.Fasta ? Content.Fasta : Content.Fastq;

    private static Content From(AnnotatedFormat format) =>
        format switch { AnnotatedFormat.GenBank => Content.GenBank, AnnotatedFormat.Embl => Content.Embl, _ => Content.Gff };

    private static Glance Look(InputFile file)
    {
        try
        {
            return file.CanLookAt() ? file.Read(lines => Look(file, lines)) : new Glance(Claim(file) ?? Content.Other);
        }
        catch (InputException)
        {
            return new Glance(Claim(file) ?? Content.Unread);
        }
    }

    private static Glance Look(InputFile file, LineReader lines)
    {
        ReadOnlySpan<byte> start = lines.Ahead;
        if (FormatChoice.AnnotatedFormatOf(file, start, new ReadOptions()) is { } annotated)
        {
            return Digested(From(annotated), "", AnnotatedReader.Open(annotated, lines));
        }

        if (FormatSniffer.SequenceFormatOf(start, FileNames.FormatOf(file.Path)) is not { } format)
        {
            bool resembles = FormatSniffer.ResemblesSequence(start) || FileNames.ClaimsUnreadSequence(file.Path) || FileNames.IsArchive(file.Path)
                || (FileNames.MentionsSequence(file.Path) && !FileNames.IsDerived(file.Path));
            return new Glance(Claim(file) ?? (resembles ? Content.Unread : Content.Other));
        }

        start = start[start.IndexOf(format == InputFormat.Fasta ? (byte)'>' : (byte)'@')..];
        if (Claim(file) is null && FormatSniffer.IsNumbersUnderHeaders(start))
        {
            return new Glance(Content.Other);
        }

        ReadOnlySpan<byte> rest = start;
        ReadOnlySpan<byte> header = LineSyntax.TakeLine(ref rest)[1..];
        string title = TextEncodings.Decode(header[..Math.Min(header.Length, LongestTitle)]).Trim();
        return format == InputFormat.Fastq
            ? new Glance(Content.Fastq, title, XxHash3.HashToUInt64(start))
            : Digested(Content.Fasta, title, AnnotatedReader.Open(AnnotatedFormat.Gff, lines));
    }

    private static Glance Digested(Content content, string title, AnnotatedReader reader)
    {
        Span<byte> letters = stackalloc byte[LettersCompared];
        int count = 0;
        try
        {
            while (count < letters.Length && reader.NextRecord())
            {
                while (count < letters.Length && reader.NextPiece(out ReadOnlySpan<byte> piece))
                {
                    count += AnnotatedReader.CopyPositions(piece, letters[count..]);
                }
            }
        }
        catch (LineFaultException)
        {
            return new Glance(content == Content.Gff && reader.Line == 0 ? Content.FeaturesOnly : content, title);
        }

        return new Glance(content, title, XxHash3.HashToUInt64(letters[..count]));
    }
}
