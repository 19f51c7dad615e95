using System.Globalization;
using System.Text;

namespace Succinct.Basics;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many follow.</summary>
    /// <remarks>Only the items that are shown are kept, so the sequence may be long.</remarks>
    public static string Some(IEnumerable<string> items, int shown = 3)
    {
        var text = new StringBuilder();
        long count = 0;
        foreach (string item in items)
        {
            if (count++ < shown)
            {
                text.Append(count == 1 ? "" : ", ").Append(Printable(item));
            }
        }

        return count > shown ? $"{text} and {Number(count - shown)} more" : text.ToString();
    }

    public static string Quote(string text) => $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    public static string Byte(byte value) => value is > 0x20 and < 0x7F ? $"'{(char)value}'" : $"byte 0x{value:X2}";

    /// <summary>Keeps a file's content from breaking the message's line or steering the terminal.</summary>
    public static string Printable(string text)
    {
        char[] characters = text.ToCharArray();
        foreach (ref char character in characters.AsSpan())
        {
            character = char.IsControl(character) ? ' ' : character;
        }

        return new string(characters);
    }
}
