using System.Buffers;
using System.Text;

namespace Succinct.Export;

/// <summary>Writes users' bytes as a table field that parsers and spreadsheets both take for plain text.</summary>
internal static class TextField
{
    private static readonly SearchValues<byte> Plain = SearchValues.Create(
        " !#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~"u8);

    public static void Write(string text, OutputBuffer output) => Write(Encoding.UTF8.GetBytes(text), startsField: true, endsField: true, output);

    /// <summary>Writes a part of a field. A backslash, a control byte, invalid UTF-8, a quote and a leading formula sign become <c>\xNN</c>.</summary>
    /// <returns>The bytes taken: all but those of a character that the part's end cuts in two.</returns>
    public static int Write(ReadOnlySpan<byte> bytes, bool startsField, bool endsField, OutputBuffer output)
    {
        int done = 0;
        if (startsField && bytes is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', ..])
        {
            Escape(bytes[done++], output);
        }

        for (int plain; (plain = bytes[done..].IndexOfAnyExcept(Plain)) >= 0;)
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

    private static void Escape(byte value, OutputBuffer output)
    {
        ReadOnlySpan<byte> digits = "0123456789abcdef"u8;
        output.Write([(byte)'\\', (byte)'x', digits[value >> 4], digits[value & 15]]);
    }
}
