using System.Runtime.CompilerServices;
using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>The rules for single lines that all sequence formats share.</summary>
internal static class LineSyntax
{
    /// <summary>Trims indentation, and the byte-order mark that <c>cat</c> leaves in the middle of a file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> TrimStart(ReadOnlySpan<byte> line) => line is [> 0x20 and < 0x7F, ..] ? line : TrimUnusualStart(line);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> TrimEnd(ReadOnlySpan<byte> line)
    {
        while (line is [.., (byte)' ' or (byte)'\t'])
        {
            line = line[..^1];
        }

        return line;
    }

    /// <summary>Pearson's FASTA starts a comment with <c>;</c>, and BLAST also with <c>#</c> or <c>!</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsComment(ReadOnlySpan<byte> line) => line is [(byte)';' or (byte)'#' or (byte)'!', ..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<byte> FirstWord(ReadOnlySpan<byte> title)
    {
        title = TrimStart(title);
        int length = 0;
        while (length < title.Length && title[length] > ' ')
        {
            length++;
        }

        return title[..length];
    }

    /// <summary>Cuts the next line that is not blank from a file's buffered start; empty when there is none.</summary>
    public static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> line = default;
        while (line.IsEmpty && !text.IsEmpty)
        {
            int end = text.IndexOfAny((byte)'\n', (byte)'\r');
            line = TrimStart(end < 0 ? text : text[..end]);
            text = end < 0 ? default : text[(end + 1)..];
        }

        return line;
    }

    private static ReadOnlySpan<byte> TrimUnusualStart(ReadOnlySpan<byte> line)
    {
        const byte DosEndOfFile = 0x1A;
        line = line.StartsWith(TextEncodings.Utf8Mark) ? line[TextEncodings.Utf8Mark.Length..] : line;
        while (line is [(byte)' ' or (byte)'\t' or (byte)'\f' or DosEndOfFile, ..])
        {
            line = line[1..];
        }

        return line;
    }
}
