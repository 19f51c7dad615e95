using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Succinct.Index;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Escapes names and patterns, so that a format's readers cannot mistake their bytes for syntax.</summary>
/// <remarks>Control bytes and invalid UTF-8 become <c>\xNN</c>, as do the characters that are special in the format.</remarks>
/// <param name="special">What is escaped anywhere.</param>
/// <param name="specialAtStart">What is escaped as the first character.</param>
/// <param name="isJson">Whether ASCII is escaped in JSON's way, and the backslash of <c>\xNN</c> is doubled.</param>
internal sealed class TextField(string special, string specialAtStart, bool isJson = false)
{
    private const int PartBytes = 1024;

    private readonly SearchValues<byte> _plain = SearchValues.Create(
        [.. Enumerable.Range(' ', '~' - ' ' + 1).Except(special.Select(character => (int)character)).Select(value => (byte)value)]);

    /// <summary>A cell, for parsers and spreadsheets both.</summary>
    public static TextField Table { get; } = new("\\\"", "=+-@");

    /// <summary>A word of a pyseer line, or a word or the sequence of a FASTA record.</summary>
    public static TextField Word { get; } = new("\\ |", ">;#");

    /// <summary>A name that other tools look up, and so must stay as it is wherever it can.</summary>
    public static TextField Key { get; } = new("", "");

    /// <summary>What stands between the quotes of a JSON string.</summary>
    public static TextField Json { get; } = new("\\\"", "", isJson: true);

    public void Write(string text, OutputBuffer output) => Write(Encoding.UTF8.GetBytes(text), output);

    public void Write(ReadOnlySpan<byte> bytes, OutputBuffer output) => WritePart(bytes, startsField: true, endsField: true, output);

    public void Write(in Match match, OutputBuffer output) => Write(match.Text, match.Locus, output);

    /// <summary>Writes a pattern part by part, so that its length takes no memory.</summary>
    [SkipLocalsInit]
    public void Write(IText text, in Locus locus, OutputBuffer output)
    {
        Span<byte> letters = stackalloc byte[PartBytes];
        if (locus.Bases is { } bases)
        {
            Opening.Spell(bases, letters);
            output.Write(letters[..locus.Length]);
            return;
        }

        (long start, int length) = text.Printed(locus.Position, locus.Length);
        for (int done = 0; done < length;)
        {
            Span<byte> part = letters[..Math.Min(PartBytes, length - done)];
            text.CopyLetters(start + done, part);
            done += WritePart(part, done == 0, done + part.Length == length, output);
        }
    }

    /// <summary>Escapes a name that many lines will repeat, between two pieces of the format's own syntax.</summary>
    public byte[] Between(string before, string name, string after) => Between(before, Encoding.UTF8.GetBytes(name), after);

    public byte[] Between(string before, ReadOnlySpan<byte> name, string after)
    {
        using var bytes = new MemoryStream();
        var output = new OutputBuffer(bytes, capacity: PartBytes);
        output.Write(Encoding.UTF8.GetBytes(before));
        Write(name, output);
        output.Write(Encoding.UTF8.GetBytes(after));
        output.Flush();
        return bytes.ToArray();
    }

    /// <summary>Whether a field would be written without any escape.</summary>
    public bool LeavesUnchanged(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            if (Ascii.IsValid(value) && !_plain.Contains(value))
            {
                return false;
            }
        }

        return !StartsSpecially(bytes) && Utf8.IsValid(bytes);
    }

    private bool StartsSpecially(ReadOnlySpan<byte> bytes) => !bytes.IsEmpty && specialAtStart.Contains((char)bytes[0], StringComparison.Ordinal);

    /// <returns>The number of bytes written. A character that is cut by the end of the part is left for the next call.</returns>
    private int WritePart(ReadOnlySpan<byte> bytes, bool startsField, bool endsField, OutputBuffer output)
    {
        int done = 0;
        if (startsField && StartsSpecially(bytes))
        {
            Escape(bytes[done++], output);
        }

        for (int plain; (plain = bytes[done..].IndexOfAnyExcept(_plain)) >= 0;)
        {
            output.Write(bytes.Slice(done, plain));
            done += plain;
            OperationStatus status = Rune.DecodeFromUtf8(bytes[done..], out Rune character, out int size);
            if (status == OperationStatus.NeedMoreData && !endsField)
            {
                return done;
            }

            if (status == OperationStatus.Done && !character.IsAscii)
            {
                output.Write(bytes.Slice(done, size));
                done += size;
            }
            else
            {
                Escape(bytes[done++], output);
            }
        }

        output.Write(bytes[done..]);
        return bytes.Length;
    }

    private void Escape(byte value, OutputBuffer output)
    {
        ReadOnlySpan<byte> digits = "0123456789abcdef"u8;
        output.Write(!isJson ? @"\x"u8 : Ascii.IsValid(value) ? @"\u00"u8 : @"\\x"u8);
        output.Write([digits[value >> 4], digits[value & 15]]);
    }
}
