using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Text;

public class PackedTextTests
{
    [Fact]
    public void EveryPositionKnowsItsSegmentAndLetter() => Seeded.Check(60, random =>
    {
        string alphabet = random.Alphabet();
        bool both = alphabet == Texts.Dna && random.Next(3) > 0;

        // One long segment among tiny ones crowds the directory's buckets.
        string[] segments = [.. random.Family(alphabet, random.Next(1, 60), 70), random.Letters(alphabet, random.Pick(1, 20_000))];
        random.Shuffle(segments);
        int[] symbols = Texts.Symbols(segments, alphabet, both);
        using PackedText text = Texts.Pack(segments, alphabet, both);

        Assert.Equal(symbols.Length, text.Length);
        for (int position = 0, segment = 0, start = 0; position < symbols.Length; position++)
        {
            int end = (int)text.Segments.EndOf(segment);
            int document = segment < segments.Length ? segment : (2 * segments.Length) - 1 - segment;
            Assert.Equal(symbols[position] == 0, position == end);
            Assert.True((segment, document, start, end - position, symbols[position]) == (
                text.Segments.SegmentAt(position), text.Segments.DocumentAt(position), text.Segments.StartOf(segment),
                text.Segments.LettersFrom(position), position == end ? 0 : text.CodeAt(position) + 1));
            (segment, start) = position == end ? (segment + 1, end + 1) : (segment, start);
        }
    });

    [Fact]
    public void VectorAndScalarUnpackingAgreeWithTheLetters() => Seeded.Check(100, random =>
    {
        string letters = random.Letters(Texts.Dna, random.Next(1, 100));
        using PackedText text = Texts.Pack([letters], Texts.Dna, true);
        int strand = random.Next(2), first = random.Next(letters.Length), count = random.Next(letters.Length - first + 1);
        byte[] vector = new byte[count], scalar = new byte[count];
        text.Unpack(text.Segments.StartOf(strand) + first, vector, text.Letters);
        text.Unpack<byte>(text.Segments.StartOf(strand) + first, scalar, text.Letters);

        Assert.Equal((strand == 0 ? letters : Texts.ReverseComplement(letters)).Substring(first, count), string.Concat(vector.Select(letter => (char)letter)));
        Assert.Equal(scalar, vector);
    });

    [Fact]
    public void VectorAndScalarComparisonAgreeWithTheLetters() => Seeded.Check(100, random =>
    {
        string alphabet = random.Alphabet();
        bool both = alphabet == Texts.Dna;
        string core = random.Letters(alphabet, random.Next(1, 700));
        string[] segments = [.. Enumerable.Range(0, 4).Select(i => (both && i % 2 == 1 ? Texts.ReverseComplement(core) : core) + random.Letters(alphabet, i))];
        int[] symbols = Texts.Symbols(segments, alphabet, both);
        using PackedText text = Texts.Pack(segments, alphabet, both);
        for (int trial = 0; trial < 100; trial++)
        {
            int offset = random.Next(core.Length);
            int Place() => (int)text.Segments.StartOf(random.Next(text.Segments.Count)) + offset;
            int first = Place(), second = Place();
            int limit = Math.Min(text.Segments.LettersFrom(first), text.Segments.LettersFrom(second));
            int expected = symbols.AsSpan(first, limit).CommonPrefixLength(symbols.AsSpan(second, limit));

            Assert.Equal(expected, text.CommonPrefix(first, second, limit));
            Assert.Equal(expected, text.CommonPrefix(first, second, limit, vectorized: true));
            Assert.Equal(expected, text.CommonPrefix(first, second, limit, vectorized: false));
        }
    });
}
