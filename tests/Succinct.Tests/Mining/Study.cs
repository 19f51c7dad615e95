using System.Text;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Parsed;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

/// <summary>Documents in databases, which the engine and a brute-force miner both mine.</summary>
/// <param name="Alphabet">The letters, ascending.</param>
/// <param name="BothStrands">Whether reverse complements count.</param>
/// <param name="Documents">Each document's database, or -1, and its segments.</param>
internal sealed record Study(string Alphabet, bool BothStrands, (int Database, string[] Segments)[] Documents)
{
    private const int LongestNaiveText = 50_000;

    public Database[] Databases => [.. Documents.Where(document => document.Database >= 0).GroupBy(document => document.Database)
        .OrderBy(group => group.Key).Select(group => new Database($"d{group.Key}", group.Count()))];

    /// <summary>Is shown the strings that nearly pass in each index.</summary>
    public Action<NearestMisses?>? CheckMisses { get; init; }

    public static Study Of(string alphabet, params string[][] databases) =>
        new(alphabet, false, [.. databases.SelectMany((documents, database) => documents.Select(document => (database, new[] { document })))]);

    public static Study Draw(Random random, int databases, int longest)
    {
        string alphabet = random.Alphabet();
        int count = databases + random.Next(9);
        string[] family = random.Family(alphabet, 2 * count, longest);
        (int, string[])[] documents = [.. Enumerable.Range(0, count).Select(i =>
            (i < databases ? i : random.Next(-1, databases), family.AsSpan(2 * i, random.Pick(1, 1, 1, 1, 2, 2, 0)).ToArray()))];
        random.Shuffle(documents);
        return new Study(alphabet, alphabet == Texts.Dna && random.Next(3) > 0, documents);
    }

    private string[] Segments => [.. Documents.SelectMany(document => document.Segments)];

    private int[] DocumentOfSegment => [.. Documents.SelectMany((document, i) => document.Segments.Select(_ => i))];

    /// <summary>Mines the sampled form, a naive index and, where the letters allow, the parsed form. All must agree.</summary>
    public List<Row> Mine(Rule rule, MiningOptions options, IndexOptions? indexOptions = null, int threads = 2, bool storeFrequencies = false)
    {
        var job = new Job(threads);
        using PackedText text = Texts.Pack(Segments, Alphabet, BothStrands, DocumentOfSegment);
        using SampledIndex sampled = SampledIndexBuilder.Build(text, indexOptions ?? new IndexOptions(), job);
        List<Row> rows = Mine(sampled, rule, options, job);
        if (text.Length <= LongestNaiveText)
        {
            using var naive = new NaiveIndex(Segments, DocumentOfSegment, Alphabet, BothStrands);
            naive.DocumentFrequencies = storeFrequencies ? DocumentFrequencyBuilder.Build(naive, Documents.Length, options.Buffers, job) : null;
            Assert.Equal(rows, Mine(naive, rule, options, job));
        }

        if (Alphabet == Texts.Dna)
        {
            var random = new Random((int)text.Length + rows.Count);
            using ParsedText parse = TextConversion.Parse(text, random.Triggers(), job);
            indexOptions ??= new IndexOptions();
            using IIndex parsed = random.Next(2) == 0 ? ParsedIndex.Build(parse, indexOptions, job) : new AlternatingIndex(parse, indexOptions, job, null);
            MiningBuffers small = options.Buffers with { RunBytes = random.Pick(1, 300, 1 << 16), MostRunsMerged = random.Pick(2, 1000) };
            Assert.Equal(rows, Mine(parsed, rule, options with { Buffers = small }, job));
        }

        return rows;
    }

    /// <summary>The definitions, applied to every substring.</summary>
    public List<Row> MineByBruteForce(Func<int[], bool> passes, MiningOptions options)
    {
        Dictionary<string, int[]> passing = CountAll(options.MinLength, options.MaxLength).Where(pair => passes(pair.Value)).ToDictionary();
        HashSet<string> dropped = [];
        foreach ((string longer, int[] frequencies) in passing)
        {
            string[] cuts = [.. ((string[])[longer[1..], longer[..^1]]).Where(passing.ContainsKey)];
            dropped.UnionWith(options.Patterns switch
            {
                PatternSelection.Closed => cuts.Where(shorter => passing[shorter].SequenceEqual(frequencies)),
                PatternSelection.Maximal => cuts,
                PatternSelection.Minimal when cuts.Length > 0 => [longer],
                _ => [],
            });
        }

        return [.. passing.Where(pair => !dropped.Contains(pair.Key) && (!BothStrands || string.CompareOrdinal(pair.Key, Texts.ReverseComplement(pair.Key)) <= 0))
            .OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => new Row(pair.Key, pair.Value))];
    }

    private List<Row> Mine(IIndex index, Rule rule, MiningOptions options, Job job)
    {
        int[] databaseOfDocument = [.. Documents.Select(document => document.Database)];
        List<Row> rows = [.. Miner.Mine(index, new MiningTask(databaseOfDocument, Databases.Length, rule, options), rule, job)
            .Select(match => new Row(Encoding.Latin1.GetString(match.ToBytes()), match.Frequencies.ToArray()))];
        CheckMisses?.Invoke(NearestMisses.Find(rule, options, Databases, databaseOfDocument, index, job));

        return rows;
    }

    private Dictionary<string, int[]> CountAll(int shortest, int longest)
    {
        Dictionary<string, int[]> counts = [];
        int databases = Databases.Length;
        foreach ((int database, string[] segments) in Documents.Where(document => document.Database >= 0))
        {
            HashSet<string> held = [];
            HashSet<string>.AlternateLookup<ReadOnlySpan<char>> bySpan = held.GetAlternateLookup<ReadOnlySpan<char>>();
            foreach (string segment in segments.Concat(BothStrands ? segments.Select(Texts.ReverseComplement) : []))
            {
                for (int start = 0; start < segment.Length; start++)
                {
                    // If the string is in the set already, so are its prefixes.
                    for (int length = Math.Min(longest, segment.Length - start); length >= shortest && bySpan.Add(segment.AsSpan(start, length));)
                    {
                        length--;
                    }
                }
            }

            foreach (string substring in held)
            {
                (counts.TryGetValue(substring, out int[]? frequencies) ? frequencies : counts[substring] = new int[databases])[database]++;
            }
        }

        return counts;
    }
}

internal sealed record Row(string Pattern, int[] Frequencies)
{
    public bool Equals(Row? other) => other is not null && Pattern == other.Pattern && Frequencies.SequenceEqual(other.Frequencies);

    public override int GetHashCode() => Pattern.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => $"{Pattern} {string.Join(' ', Frequencies)}";
}
