using Succinct.Index;
using Succinct.Text;

namespace Succinct.Genes;

/// <summary>An index whose documents are genes. Any number of threads may read it.</summary>
/// <param name="Genes">The gene of each document.</param>
/// <param name="Alphabet">What the codes stand for.</param>
/// <param name="Codes">The index's text on every strand, a byte for each position, with a break for each end mark.</param>
/// <param name="Index">The index; null where no gene has a letter.</param>
internal sealed record GeneIndex(IReadOnlyList<Gene> Genes, GeneAlphabet Alphabet, byte[] Codes, IIndex? Index)
{
    /// <summary>The length at which only about one random string in 16 is found.</summary>
    public int SeedLength { get; } = (int)Math.Ceiling(Math.Log(16.0 * (Codes.Length + 1), Alphabet.Letters.Length));
}
