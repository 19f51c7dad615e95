using System.Text;
using System.Text.Unicode;

namespace Succinct.Input.Streams;

/// <summary>Brings text to UTF-8 from the encodings that editors and spreadsheets save.</summary>
internal static class TextEncodings
{
    private const int WindowsLatin = 1252;

    public static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>The UTF-16 or UTF-32 that the first bytes show, or null.</summary>
    /// <param name="start">At least eight bytes, if the file has them.</param>
    /// <param name="needsMark">Whether only a byte-order mark counts, since zero bytes may be content.</param>
    public static Encoding? WideEncodingOf(ReadOnlySpan<byte> start, bool needsMark) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [> 0, 0, > 0, 0, > 0, 0, ..] when !needsMark => Encoding.Unicode,
        [0, > 0, 0, > 0, 0, > 0, ..] when !needsMark => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Decodes UTF-8. Text that is not valid UTF-8 is decoded as Windows-1252, which also covers Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeLegacy(text);

    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? text : Encoding.UTF8.GetBytes(DecodeLegacy(text));

    private static string DecodeLegacy(ReadOnlySpan<byte> text) => CodePagesEncodingProvider.Instance.GetEncoding(WindowsLatin)!.GetString(text);
}
