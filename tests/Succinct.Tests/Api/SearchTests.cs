using System.Text;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Search;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Tests.Api;

public sealed class SearchTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void BuiltSavedAndRegroupedIndexesCountLocateAndExtract() => Seeded.Check(120, random =>
    {
        (Alphabet alphabet, string letters) = random.Pick((Alphabet.Dna, "ACGTACGTACGTN"), (Alphabet.Dna, "AT"), (Alphabet.Protein, "ACDEKLMWX"), (Alphabet.Text, "abAB #"));
        string[] documents = random.Family(letters, random.Next(2, 9), 80);
        int[] databaseOf = [.. documents.Select((_, i) => i < documents.Length / 2 ? 0 : 1)];
        using var sequences = SequenceSet.FromStrings([("a", documents[..(documents.Length / 2)]), ("b", documents[(documents.Length / 2)..])], alphabet, random.Pick(Strand.Both, Strand.Forward));
        using var built = SequenceIndex.Build(sequences, AnyForm(random, alphabet) with { SampleRate = random.Pick(1, 3, 16) });
        AssertSearches(built, documents, databaseOf, random);
        built.Save(_sandbox.PathOf("x.sidx"));
        using var opened = SequenceIndex.Open(_sandbox.PathOf("x.sidx"));
        AssertSearches(opened, documents, databaseOf, random);

        // Documents are named by their number in their database, so this leaves out all but the first of each.
        using SequenceIndex regrouped = opened.Regroup(new GroupTable(_sandbox.With("t.tsv", "sample\tgroup\n1\tkept\n").PathOf("t.tsv")) { RequirePositive = false });
        AssertSearches(regrouped, documents, [.. documents.Select((_, i) => i == 0 || i == documents.Length / 2 ? 0 : -1)], random);
    });

    [Fact]
    public void StoredFrequenciesAreThoseOfEverySubstring() => Seeded.Check(120, random =>
    {
        string alphabet = random.Pick("a", "ab", Texts.Dna, "abcdefg");
        string[] documents = random.Family(alphabet, random.Next(1, 12), random.Pick(5, 40, 700));
        using PackedText text = Texts.Pack(documents, alphabet);
        var job = new Job(random.Pick(1, 3));
        using SampledIndex index = SampledIndexBuilder.Build(text, new IndexOptions(), job);
        using DocumentFrequencies stored = DocumentFrequencyBuilder.Build(index, documents.Length, new MiningBuffers(BlockRows: 50, PlainNodes: 64), job);
        var search = new PatternSearch(Alphabet.Text, index);

        Assert.InRange(stored.Bits.Length, text.Length, 2 * text.Length);
        for (int trial = 0; trial < 150; trial++)
        {
            string document = random.Pick(documents), pattern = Part(document, random);
            Locus rows = search.Find(Encoding.ASCII.GetBytes(pattern)).Locus;
            Assert.Equal(documents.Count(other => other.Contains(pattern, StringComparison.Ordinal)), stored.Count(rows.FirstRow, rows.EndRow));
        }
    });

    [Fact]
    public void FoldsVisitEachBranchingSubstringAfterItsExtensions() => Seeded.Check(100, random =>
    {
        string[] documents = random.Family(random.Pick("a", "ab", "abcdef"), random.Next(1, 5), 25);
        using var sequences = SequenceSet.FromStrings([("d", documents)], Alphabet.Text);
        using var index = SequenceIndex.Build(sequences);
        IEnumerable<string> expected = documents
            .SelectMany((document, d) => Enumerable.Range(0, document.Length).SelectMany(start => Enumerable.Range(start + 1, document.Length - start)
                .Select(end => (Text: document[start..end], Place: (100 * d) + start, Next: end < document.Length ? document[end] : -1 - d))))
            .GroupBy(occurrence => occurrence.Text).Where(group => group.DistinctBy(occurrence => occurrence.Next).Count() > 1)
            .OrderBy(group => group.Key + "~", StringComparer.Ordinal).Select(group => $"{group.Key} {group.Count()} {group.Sum(occurrence => occurrence.Place)}");

        Assert.Equal(expected, index.Fold(place => (100 * place.Document) + place.Start, (a, b) => a + b).Select(node => $"{node} {node.Occurrences} {node.Value}"));
        Assert.Equal(expected.Select(line => line.Split(' ')[0]), index.BranchingSubstrings().Select(node => node.ToString()));
    });

    [Fact]
    public void APatternKnowsItsDocumentsAndOccurrences() => Seeded.Check(30, random =>
    {
        string[] documents = random.Family("ACGTACGTN", random.Next(2, 7), 60);
        using var sequences = SequenceSet.FromStrings([("d", documents)], Alphabet.Dna, random.Pick(Strand.Both, Strand.Forward));
        using var index = SequenceIndex.Build(sequences, AnyForm(random, Alphabet.Dna));
        foreach (Pattern pattern in index.Mine(Criterion.Where(_ => true)))
        {
            string letters = pattern.ToString(), opposite = index.Strand == Strand.Both ? Texts.ReverseComplement(letters) : letters;
            Assert.Equal(
                Enumerable.Range(0, documents.Length).Where(d => documents[d].Contains(letters, StringComparison.Ordinal) || documents[d].Contains(opposite, StringComparison.Ordinal)),
                pattern.FindDocuments());
            Assert.Equal(index.Locate(letters), pattern.Locate());
        }
    });

    [Fact]
    public void BytesThatAreNotUtf8AreCountedAndLocated()
    {
        using var sequences = SequenceSet.Read([_sandbox.With("a.txt", "x\u00FFy\n\u00FFy\u00FFy\nxy\n").PathOf("a.txt")], new ReadOptions { Alphabet = Alphabet.Text });
        using var index = SequenceIndex.Build(sequences);
        byte[] pattern = [0xFF, (byte)'y'];

        Assert.Equal((2, 3), (index.Count(pattern).Frequencies[0], index.Count(pattern).Occurrences));
        Assert.Equal([new(0, 0, 1, false), new(1, 1, 0, false), new Occurrence(1, 1, 2, false)], index.Locate(pattern));
    }

    [Fact]
    public void UseAfterDisposalThrows()
    {
        var sequences = SequenceSet.FromStrings([("d", ["ACGTAC", "ACGGT"])], Alphabet.Dna);
        var index = SequenceIndex.Build(sequences);
        sequences.Dispose();
        MiningResult result = index.Mine(Criterion.Where(_ => true));
        using IEnumerator<Pattern> patterns = result.GetEnumerator();
        Assert.True(patterns.MoveNext());
        Assert.NotEmpty(patterns.Current.ToString());
        Pattern pattern = patterns.Current;
        var bits = new RankSelectBitVector(9, [1]);
        bits.Dispose();
        index.Dispose();
        index.Dispose();

        Assert.All<Func<object>>(
            [
                pattern.ToString, () => patterns.MoveNext(), () => result.ToList(), () => result.WriteTo(Stream.Null), result.ExplainEmpty, () => index.Count("A"),
                () => index.Locate("A"), () => index.Extract(0, 0, 1), () => index.Records[0], () => index.BranchingSubstrings().First(),
                () => SequenceIndex.Build(sequences), () => bits.Rank(1),
            ],
            call => Assert.Throws<ObjectDisposedException>(call));
    }

    [Fact]
    public void ReadersMayRunTogetherAndMeetDisposal()
    {
        using var sequences = SequenceSet.FromStrings([("d", new Random(1).Family(Texts.Dna, 20, 3000))], Alphabet.Dna);
        var index = SequenceIndex.Build(sequences);
        Criterion criterion = Criterion.Frequent(FrequencyRange.Parse("3:"));
        (int, long) Ask() => (index.Mine(criterion).Count(), index.Count("ACG").Occurrences);
        (int, long) expected = Ask();
        int answered = 0;

        Parallel.For(0, 24, new ParallelOptions { MaxDegreeOfParallelism = 4 }, _ =>
        {
            try
            {
                Assert.Equal(expected, Ask());
                if (Interlocked.Increment(ref answered) == 8)
                {
                    index.Dispose();
                }
            }
            catch (ObjectDisposedException) when (Volatile.Read(ref answered) >= 8)
            {
            }
        });
        Assert.InRange(answered, 8, 12);
    }

    [Fact]
    public void LongCallsReportProgressAndStop()
    {
        using var sequences = SequenceSet.FromStrings([("d", ["ACGTACGGT"])], Alphabet.Dna);
        using var stop = new CancellationTokenSource();
        var phases = new List<Phase>();
        var progress = new Immediate(value =>
        {
            phases.Add(value.Phase);
            if (value.Phase == Phase.BuildingLcp)
            {
                stop.Cancel();
            }
        });

        Assert.Throws<OperationCanceledException>(() => SequenceIndex.Build(sequences, new IndexOptions { Threads = 1 }, progress, stop.Token));
        Assert.Equal([Phase.BuildingBwt, Phase.BuildingLcp], phases.Distinct());
    }

    private static IndexOptions AnyForm(Random random, Alphabet alphabet) => alphabet == Alphabet.Dna && random.Next(3) > 0 && random.Triggers() is var triggers
        ? new IndexOptions { Form = IndexForm.Parsed, TriggerLength = triggers.Length, PhraseLength = triggers.Spacing }
        : new IndexOptions();

    private static string Part(string text, Random random)
    {
        int start = random.Next(text.Length);
        return text.Substring(start, Math.Min(text.Length - start, random.Pick(1, 2, 3, 5, random.Next(1, text.Length + 1))));
    }

    private static void AssertSearches(SequenceIndex index, string[] documents, int[] databaseOf, Random random)
    {
        char breaking = index.Alphabet switch { Alphabet.Dna => 'N', Alphabet.Protein => 'X', _ => '\n' };
        string[] patterns = [.. Enumerable.Range(0, 12).Select(_ => Part(random.Pick(documents), random) + random.Pick("", "", "C"))];
        foreach ((string pattern, PatternCount count) in patterns.Zip(index.Query(patterns.Select(Encoding.ASCII.GetBytes))))
        {
            string[] strands = pattern.Contains(breaking, StringComparison.Ordinal) ? []
                : index.Strand == Strand.Both ? [.. new[] { pattern, Texts.ReverseComplement(pattern) }.Distinct()] : [pattern];
            Occurrence[] expected = [.. documents.SelectMany((document, d) => Enumerable.Range(0, databaseOf[d] < 0 ? 0 : document.Length).SelectMany(start =>
                strands.Where(strand => document.AsSpan(start).StartsWith(strand)).Select(strand => new Occurrence(d, d, start, strand != pattern))))];
            int[] holding = [.. expected.Select(place => place.Document).Distinct()];

            Assert.Equal(expected, index.Locate(index.Alphabet == Alphabet.Text ? pattern : pattern.ToLowerInvariant()));
            Assert.Equal((expected.Length, holding.Length), (count.Occurrences, index.CountDocuments(pattern)));
            Assert.Equal(index.Databases.Select((_, database) => holding.Count(d => databaseOf[d] == database)), count.Frequencies);
        }

        foreach ((int record, string document) in documents.Index())
        {
            int start = random.Next(document.Length), length = random.Next(document.Length - start + 1);
            Assert.Equal(document.Substring(start, length), Encoding.ASCII.GetString(index.Extract(record, start, length)));
            Assert.Throws<ArgumentOutOfRangeException>(() => index.Extract(record, start, document.Length - start + 1));
        }
    }

    private sealed class Immediate(Action<PhaseProgress> report) : IProgress<PhaseProgress>
    {
        public void Report(PhaseProgress value) => report(value);
    }
}
