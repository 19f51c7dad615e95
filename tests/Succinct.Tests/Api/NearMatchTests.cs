using System.Text;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

public sealed class NearMatchTests
{
    private static readonly Dictionary<char, string> Ambiguous = new()
    {
        ['R'] = "AG",
        ['Y'] = "CT",
        ['S'] = "CG",
        ['W'] = "AT",
        ['K'] = "GT",
        ['M'] = "AC",
        ['B'] = "CGT",
        ['D'] = "AGT",
        ['H'] = "ACT",
        ['V'] = "ACG",
        ['N'] = "ACGT",
    };

    [Fact]
    public void NearMatchesAreThoseOfASlidingWindow()
    {
        long found = 0;
        Seeded.Check(50, random =>
        {
            (Alphabet alphabet, string letters) = random.Pick((Alphabet.Dna, Texts.Dna), (Alphabet.Dna, Texts.Dna), (Alphabet.Dna, "AT"), (Alphabet.Protein, "ACDEKLMW"));
            string[] documents = [.. random.Family(letters, 5, 90).Select(document => document + letters)];
            bool isDna = alphabet == Alphabet.Dna, bothStrands = isDna && random.Next(3) > 0;
            using var sequences = SequenceSet.FromStrings([("a", documents[..2]), ("b", documents[2..])], alphabet, bothStrands ? Strand.Both : Strand.Forward);
            var parsed = new IndexOptions { Form = IndexForm.Parsed, TriggerLength = random.Next(3, 8), PhraseLength = random.Pick(2, 4, 9) };
            using var index = SequenceIndex.Build(sequences, isDna && random.Next(3) > 0 ? parsed : new IndexOptions());
            for (int trial = 0; trial < 8; trial++)
            {
                (string source, int mismatches, bool iupac) = (random.Pick(documents), random.Next(4), isDna && random.Next(2) == 0);
                string changes = iupac ? string.Concat(Ambiguous.Keys) : letters;
                string pattern = string.Concat(source.Skip(random.Next(source.Length)).Take(random.Next(1, 16)).Select(letter => random.Next(9) == 0 ? random.Pick([.. changes]) : letter));
                bool Matches(string window) => pattern.Zip(window).Count(pair => !(iupac && Ambiguous.TryGetValue(pair.First, out string? bases) ? bases : $"{pair.First}").Contains(pair.Second)) <= mismatches;
                int[][] starts = [.. documents.Select(document => Enumerable.Range(0, Math.Max(0, document.Length - pattern.Length + 1)).Where(start =>
                    document.Substring(start, pattern.Length) is var window && (Matches(window) || (bothStrands && Matches(Texts.ReverseComplement(window))))).ToArray())];

                QueryResult result = index.Query([Encoding.ASCII.GetBytes(pattern)], threads: 1).Allowing(mismatches, iupac);
                PatternCount count = Assert.Single(result);
                Assert.Equal([starts[..2].Count(some => some.Length > 0), starts[2..].Count(some => some.Length > 0)], count.Frequencies);
                Assert.Equal(starts.Sum(some => some.Length), count.Occurrences);
                using var bed = new MemoryStream();
                result.WriteTo(bed, OutputFormat.Bed);
                Assert.Equal(starts.SelectMany(some => some).Select(start => $"{start}"), Encoding.ASCII.GetString(bed.ToArray()).Split('\n')[..^1].Select(line => line.Split('\t')[1]));
                found += count.Occurrences;
            }
        });
        Assert.True(found > 3000, $"{found} places");
    }

    [Fact]
    public void APrimerKeepsItsNameAndIsFoundInTheNegatives()
    {
        using Sandbox files = new Sandbox().WithFasta("pos.fa", "TTGACCGATAGGCATCA").WithFasta("neg.fa", "TTGACCGTTAGGCATCA").With("primers.fa", ">forward primer\nGACCGATAGG\n>mixed\nGACCGwTAGG\n");
        Assert.Empty(files.Run("index ~/pos.fa ~/neg.fa -o ~/x.sidx").Lines);
        const string Query = "query ~/x.sidx CATCA --file ~/primers.fa --names";

        Outcome exact = files.Run(Query);
        Assert.Equal(["name\tpattern\tlength\tpos\tneg\toccurrences", "p1\tCATCA\t5\t1\t1\t2", "forward\tGACCGATAGG\t10\t1\t0\t1", "mixed\tGACCGwTAGG\t10\t0\t0\t0"], exact.Lines);
        Assert.Contains("--iupac", exact.Error, StringComparison.Ordinal);
        Assert.Equal("mixed\tGACCGwTAGG\t10\t1\t1\t2", files.Run($"{Query} --iupac").Lines[3]);
        Assert.Equal("forward\tGACCGATAGG\t10\t1\t1\t2", files.Run($"{Query} --mismatches 1").Lines[2]);
        Assert.Equal(["p1", "p1", "forward"], files.Run($"{Query} --format bed").Lines.Select(line => line.Split('\t')[3]));
        files.Run($"{Query} --mismatches 4").AssertRefused(2, "--mismatches");

        Assert.Empty(files.Run("index ~/pos.fa --alphabet protein -o ~/protein.sidx").Lines);
        files.Run("query ~/protein.sidx GAC --iupac").AssertRefused(2, "--iupac");
    }
}
