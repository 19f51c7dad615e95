using System.Reflection;
using ADRaffy.ENSNormalize;

namespace Succinct.Text;

/// <summary>Unicode's normalisation form C. The runtime has it only through ICU, which a machine need not have, so a managed library does it.</summary>
internal static class Normalisation
{
    /// <summary>What the tables and the remembered clusters may take.</summary>
    public const long Bytes = 4 << 20;

    private static readonly Lazy<NF> Forms = new(Load);

    public static string Compose(string text) => IsPlainlyComposed(text) ? text : Forms.Value.NFC(text);

    /// <summary>Single characters of most scripts need no tables.</summary>
    private static bool IsPlainlyComposed(string text) =>
        text is [< '\u0340' or (>= '\u0388' and < '\u0958') or (>= '\u2002' and < '\u2126') or (>= '\u3000' and < '\uF900') or >= '\uFB4F'];

    /// <summary>The library's own instance comes with 30 MB of rules for domain names, so it is only the fallback.</summary>
    private static NF Load()
    {
        FieldInfo? tables = typeof(NF).Assembly.GetType("ADRaffy.ENSNormalize.Blobs")?.GetField("NF", BindingFlags.Static | BindingFlags.NonPublic);
        return tables?.GetValue(null) is uint[] words ? new NF(new Decoder(words)) : ENSNormalize.NF;
    }
}
