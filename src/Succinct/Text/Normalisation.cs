using ADRaffy.ENSNormalize;

namespace Succinct.Text;

/// <summary>Unicode's normalisation form C. The runtime has it only through ICU, which a machine need not have, so a managed library does it.</summary>
internal static class Normalisation
{
    private const long RememberedClusterBytes = 4 << 20;

    /// <summary>The library loads its rules for domain names together with the tables, so those are loaded only for text that needs them.</summary>
    private const long LibraryBytes = 34 << 20;

    private static readonly Lazy<NF> Forms = new(() => ENSNormalize.NF);

    /// <summary>What the library takes, once any text has needed it.</summary>
    public static long LoadedBytes => Forms.IsValueCreated ? LibraryBytes : 0;

    /// <summary>The memory of decoding the text that has been read.</summary>
    public static long Bytes => RememberedClusterBytes + LoadedBytes;

    public static string Compose(string text) => IsPlainlyComposed(text) ? text : Forms.Value.NFC(text);

    /// <summary>Single characters of most scripts need no tables, nor do emoji, nor the selector that may follow either.</summary>
    private static bool IsPlainlyComposed(string text) => text.AsSpan().TrimEnd('\uFE0F') is []
        or [< '\u0340' or (>= '\u0388' and < '\u0958') or (>= '\u2002' and < '\u2126') or (>= '\u2600' and < '\u2ADC') or (>= '\u3000' and < '\uF900')]
        or [>= '\uFB4F']
        or [>= '\uD83C' and <= '\uD83E', >= '\uDC00' and <= '\uDFFF'];
}
