using System.Text;

namespace Succinct.Benchmarks;

/// <summary>Text that is the same on every run: paragraphs of sentences, with words and stock phrases drawn by Zipf's law.</summary>
internal static class SeededProse
{
    private const int Vocabulary = 2_000_000;
    private const int Phrases = 100_000;
    private const string Letters = "eeeeeetttttaaaaooooiiiinnnnsssrrrhhhllddcumfpgwybvkxjqz";

    /// <summary>Paragraphs of about some bytes in all. Each seed has its own stock phrases beside the shared ones.</summary>
    public static IEnumerable<string> Paragraphs(long bytes, int seed)
    {
        var random = new Random(seed);
        var paragraph = new StringBuilder();
        for (; bytes > 0; bytes -= paragraph.Length + 1)
        {
            paragraph.Clear();
            for (int sentences = random.Next(1, 8); sentences > 0; sentences--)
            {
                int start = paragraph.Length;
                for (int pieces = random.Next(4, 24); pieces > 0; pieces--)
                {
                    paragraph.Append(random.Next(8) > 0 ? Word(Zipf(random.NextDouble(), Vocabulary)) : Phrase(Zipf(random.NextDouble(), Phrases), seed));
                    paragraph.Append(pieces == 1 ? ". " : random.Next(12) == 0 ? ", " : " ");
                }

                paragraph[start] = char.ToUpperInvariant(paragraph[start]);
            }

            yield return paragraph.ToString(0, paragraph.Length - 1);
        }
    }

    private static int Zipf(double uniform, int ranks) => (int)Math.Pow(ranks, uniform);

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 31)) * 0x9E3779B97F4A7C15;
        return (value ^ (value >> 29)) * 0xBF58476D1CE4E5B9;
    }

    private static string Phrase(int rank, int seed)
    {
        ulong state = Mix((ulong)rank + (rank % 10 == 0 ? (ulong)(seed + 1) << 32 : 0));
        return string.Join(' ', Enumerable.Range(0, 2 + (rank % 5)).Select(_ => Word(Zipf(((state = Mix(state)) >> 11) / (double)(1L << 53), Vocabulary))));
    }

    /// <summary>Rarer words are longer.</summary>
    private static string Word(int rank) => string.Create(2 + (int.Log2(rank) / 3), (ulong)rank, (letters, state) =>
    {
        foreach (ref char letter in letters)
        {
            letter = Letters[(int)(((state = Mix(state)) >> 32) % (ulong)Letters.Length)];
        }
    });
}
