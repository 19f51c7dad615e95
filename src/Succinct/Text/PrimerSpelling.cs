using System.Text;
using System.Text.RegularExpressions;

namespace Succinct.Text;

/// <summary>The letters of a primer, and the ways in which people and suppliers write them.</summary>
internal static class PrimerSpelling
{
    /// <summary>Sequences are spaced in threes or in tens. Longer words are more likely two primers.</summary>
    private const int LongestGroup = 10;

    /// <summary>Each code's place here has a bit for each base that it stands for, with A the lowest and T the highest.</summary>
    private const string Codes = "\0ACMGRSVTWYHKDBN";

    /// <summary>The bases that an IUPAC code stands for, in either case; zero for any other character. Inosine pairs with all.</summary>
    public static int BasesOf(char code) => (char.IsAsciiLetter(code) ? char.ToUpperInvariant(code) : '\0') switch
    {
        'I' => Codes.IndexOf('N'),
        'U' => Codes.IndexOf('T'),
        var upper => Math.Max(0, Codes.IndexOf(upper)),
    };

    /// <summary>The complements of a set of bases.</summary>
    public static int Complement(int bases) => ((bases & 1) << 3) | ((bases & 2) << 1) | ((bases & 4) >> 1) | (bases >> 3);

    public static char CodeOf(int bases) => Codes[bases];

    /// <summary>Drops the marks of the 5′ and 3′ ends, and the spaces between even groups of letters. All else stays.</summary>
    public static string Plain(string written)
    {
        string[] groups = Patterns.EndMarks.Replace(written.Trim(), "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        // Two words may be a name and a primer. The first and last of several groups may be short.
        bool areGroups = groups is [_, { Length: <= LongestGroup and int size }, _, ..]
            && Array.TrueForAll(groups, group => group.Length <= size) && Array.TrueForAll(groups[1..^1], group => group.Length == size);
        bool areTens = groups is [{ Length: LongestGroup } first, { Length: <= LongestGroup }] && first.All(letter => BasesOf(letter) != 0);
        return string.Join(areGroups || areTens ? "" : " ", groups);
    }

    /// <summary>The same for UTF-8, which is given back as it is unless that leaves a primer.</summary>
    public static byte[] Plain(byte[] written) =>
        written.AsSpan().ContainsAnyExceptInRange((byte)'A', (byte)'z')
        && Plain(Encoding.UTF8.GetString(written)) is { Length: > 0 } plain && plain.All(letter => BasesOf(letter) != 0)
            ? Encoding.ASCII.GetBytes(plain)
            : written;

    /// <summary>Kept apart, so that plain letters never build it.</summary>
    private static class Patterns
    {
        public static readonly Regex EndMarks = new(@"^5\s*(['’′´`ʹ‘]\s*[-‐‑–—−]?|[-‐‑–—−])|([-‐‑–—−]?\s*3\s*['’′´`ʹ‘]|[-‐‑–—−]\s*3)$");
    }
}
