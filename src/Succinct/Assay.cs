using Succinct.Basics;
using Succinct.Text;

namespace Succinct;

/// <summary>A named pair of PCR primers.</summary>
public sealed class Assay
{
    /// <summary>The most bases that a primer may have.</summary>
    internal const int LongestPrimer = 200;

    /// <summary>Takes each primer from 5′ to 3′, as people write it: in either case, spaced or not, and with or without <c>5'-</c> and <c>-3'</c>.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="forward">One primer, in IUPAC codes and I for inosine.</param>
    /// <param name="reverse">The other.</param>
    /// <exception cref="InputException">A primer is empty, has over 200 bases, or has another letter.</exception>
    public Assay(string name, string forward, string reverse)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(forward);
        ArgumentNullException.ThrowIfNull(reverse);
        Name = name;
        Forward = Spell(forward, $"The forward primer of {Wording.Quote(name)}");
        Reverse = Spell(reverse, $"The reverse primer of {Wording.Quote(name)}");
    }

    /// <summary>What results call it.</summary>
    public string Name { get; }

    /// <summary>The forward primer, from 5′ to 3′ and in upper case.</summary>
    public string Forward { get; }

    /// <summary>The reverse primer, from 5′ to 3′ and in upper case.</summary>
    public string Reverse { get; }

    /// <param name="written">A primer as it was given.</param>
    /// <param name="subject">The start of a sentence about it.</param>
    internal static string Spell(string written, string subject)
    {
        string plain = PrimerSpelling.Plain(written);
        int odd = Array.FindIndex(plain.ToCharArray(), letter => PrimerSpelling.BasesOf(letter) == 0);
        string? fault = odd >= 0 ? $"has {Wording.Quote(plain[odd..(odd + 1)])} at place {odd + 1}. Write it from 5' to 3', in IUPAC codes and I alone"
            : plain.Length == 0 ? "is empty. Give its sequence"
            : plain.Length > LongestPrimer ? $"has {Wording.Number(plain.Length)} bases, but the limit is {LongestPrimer}. Check that it is a primer"
            : null;
        return fault is null ? plain.ToUpperInvariant() : throw new InputException($"{subject} {fault}.");
    }
}
