using System.Text;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Tests.Support;

/// <summary>Texts for tests, as Latin-1 strings so that a character is a byte.</summary>
internal static class Texts
{
    public const string Dna = "ACGT";

    public static readonly string AllBytes = Encoding.Latin1.GetString([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);

    public static string ReverseComplement(string dna) => new([.. dna.Reverse().Select(letter => "TGCA"[Dna.IndexOf(letter, StringComparison.Ordinal)])]);

    public static string Letters(this Random random, string alphabet, int length) => new(random.GetItems<char>(alphabet, length));

    public static string Alphabet(this Random random) => random.Pick(Dna, Dna, Dna, "a", "ab", "abcde", "ACDEFGHIKLMNPQRSTVWY", AllBytes[..40], AllBytes[..100], AllBytes);

    /// <summary>Triggers so short and close that small texts cross every kind of boundary.</summary>
    public static Triggers Triggers(this Random random) => new(random.Next(2, 8), random.Pick(2, 3, 4, 9, 40));

    /// <summary>Strings of one of the kinds that strain a suffix index: unrelated, related, identical, periodic or tiny.</summary>
    public static string[] Family(this Random random, string alphabet, int count, int longest)
    {
        string ancestor = random.Letters(alphabet, random.Next(1, longest + 1));
        string unit = random.Letters(alphabet, random.Next(1, 5));
        string Periodic() => string.Concat(Enumerable.Repeat(unit, longest))[..random.Next(1, longest + 1)];
        string Mutated(string text) => new([.. text.Select(letter => random.Next(25) == 0 ? alphabet[random.Next(alphabet.Length)] : letter)]);
        Func<string>[] kinds =
        [
            () => random.Letters(alphabet, random.Next(1, longest + 1)),
            () => Mutated(ancestor)[random.Next(Math.Min(4, ancestor.Length))..],
            () => ancestor,
            Periodic,
            () => Mutated(Periodic()),
            () => random.Letters(alphabet, random.Next(1, 4)),
        ];
        Func<string>[] chosen = random.GetItems(kinds, random.Next(1, 3));
        return [.. Enumerable.Range(0, count).Select(_ => random.Pick(chosen)())];
    }

    /// <summary>Packs segments, each a document of its own unless <paramref name="documents"/> says otherwise.</summary>
    public static PackedText Pack(IReadOnlyList<string> segments, string alphabet, bool bothStrands = false, IReadOnlyList<int>? documents = null)
    {
        int bits = PackedText.BitsFor(alphabet.Length);
        var words = new NativeBuffer<ulong>((segments.Sum(segment => segment.Length + 1L) * bits / 64) + 2);
        long position = 0;
        for (int i = 0; i < segments.Count; i++)
        {
            foreach (char letter in segments[i])
            {
                UInt128 code = (UInt128)alphabet.IndexOf(letter, StringComparison.Ordinal) << (int)(position * bits % 64);
                words[position * bits / 64] |= (ulong)code;
                words[(position++ * bits / 64) + 1] |= (ulong)(code >> 64);
            }

            position++;
        }

        return new PackedText(words, Encoding.Latin1.GetBytes(alphabet), Map(segments, documents, bothStrands));
    }

    public static SegmentMap Map(IReadOnlyList<string> segments, IReadOnlyList<int>? documents, bool bothStrands)
    {
        var ends = new NativeBuffer<long>(segments.Count);
        var owners = new NativeBuffer<int>(segments.Count);
        for (int i = 0; i < segments.Count; i++)
        {
            (ends[i], owners[i]) = ((i == 0 ? 0 : ends[i - 1] + 1) + segments[i].Length, documents?[i] ?? i);
        }

        return new SegmentMap(ends, owners, bothStrands);
    }

    /// <summary>The symbols that an index of the segments sees: codes plus one, and zero for each end mark.</summary>
    public static int[] Symbols(IReadOnlyList<string> segments, string alphabet, bool bothStrands = false) =>
        [.. segments.Concat(bothStrands ? segments.Reverse().Select(ReverseComplement) : [])
            .SelectMany(segment => segment.Select(letter => alphabet.IndexOf(letter, StringComparison.Ordinal) + 1).Append(0))];
}
