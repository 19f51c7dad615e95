using System.IO.Compression;

namespace Succinct.Benchmarks.Comparison;

/// <summary>Databases as plain FASTA files of one record per document, which every tool can read, or as lines of prose, and a question.</summary>
/// <param name="Name">The set's name in the table.</param>
/// <param name="Alphabet">As <c>--alphabet</c> takes it.</param>
/// <param name="Databases">The files.</param>
/// <param name="Question">What to mine.</param>
internal sealed record DataSet(string Name, string Alphabet, string[] Databases, Question Question)
{
    public static readonly string[] BuiltIn = ["genomes", "cohort", "bits", "letters"];

    /// <summary>Whether a set is generated, so that it has a scale.</summary>
    public static bool IsGenerated(string name) => name is "cohort" or "bits" or "letters" or "prose" || AwkwardSequences.Sets.ContainsKey(name);

    /// <summary>Writes a built-in set, or else a copy of the folder of that name, into a scratch folder.</summary>
    public static DataSet Make(string name, int scale, string alphabet, string scratch)
    {
        string[] Write(IEnumerable<IEnumerable<string>> databases) =>
            [.. databases.Select((documents, i) => WriteFasta(Path.Combine(scratch, $"database{i}.fa"), documents))];

        string WriteProse(int seed)
        {
            string path = Path.Combine(scratch, $"database{seed}.txt");
            File.WriteAllLines(path, SeededProse.Paragraphs(5_000_000L * scale, seed));
            return path;
        }

        // Each set must have an answer, since a run that finds nothing goes on to look for near misses.
        Question question = name switch
        {
            "identical" => new Frequent(2, int.MaxValue),

            // A species has two of the first database's ten genomes per unit of scale.
            "mixed" => new Emerging(Math.Round(0.19 / scale, 5)),
            _ => new Emerging(1),
        };
        DataSet Alternating(IEnumerable<string> genomes) =>
            new(name, "dna", Write(genomes.Index().GroupBy(genome => genome.Index % 2, genome => genome.Item)), question);

        return name switch
        {
            "cohort" => Alternating(SeededSequences.Cohort(16 * scale, 1_000_000)),
            "bits" => new(name, "text", Write(Enumerable.Range(0, 2).Select(seed => SeededSequences.Random("01", 5000 * scale, seed))), new Frequent(10 * scale, 1000 * scale)),
            "letters" => new(name, "text", Write(Enumerable.Range(0, 12).Select(seed =>
                SeededSequences.Random("abcdefghijklmnopqrstuvwxyz", 1000 * scale, seed))), new Frequent(10, 1000)),
            "prose" => new(name, "text", [.. Enumerable.Range(0, 2).Select(WriteProse)], new Emerging(0.0005, 2)),
            _ when AwkwardSequences.Sets.TryGetValue(name, out Func<int, IEnumerable<string>>? generate) => Alternating(generate(scale)),
            _ => FromFolder(name, alphabet, Write),
        };
    }

    /// <summary>Each subfolder is a database, with a file for each document. Where there is none, each FASTA file is a database.</summary>
    private static DataSet FromFolder(string folder, string alphabet, Func<IEnumerable<IEnumerable<string>>, string[]> write)
    {
        string[] subfolders = Directory.GetDirectories(folder);
        string[] entries = [.. (subfolders.Length > 0 ? subfolders : Directory.GetFiles(folder).Where(IsFasta)).Order(StringComparer.Ordinal)];
        if (entries.Length == 0)
        {
            throw new IOException($"{folder} holds no FASTA file and no folder of them.");
        }

        string gap = alphabet == "protein" ? "X" : "N";
        string[] databases = write(entries.Select(entry => Directory.Exists(entry)
            ? Directory.GetFiles(entry).Where(IsFasta).Order(StringComparer.Ordinal).Select(file => string.Join(gap, Records(file)))
            : Records(entry)));

        // dfi refuses a support of less than one document.
        bool fewDocuments = File.ReadLines(databases[0]).Count(line => line.StartsWith('>')) < 1000;
        Question question = entries.Length != 2 ? new Frequent(2, int.MaxValue) : alphabet == "dna" || fewDocuments ? new Emerging(1) : new Emerging(0.001, 2);
        return new DataSet(new DirectoryInfo(folder).Name, alphabet, databases, question);
    }

    private static bool IsFasta(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.Ordinal) ? path[..^3] : path) is ".fa" or ".fna" or ".faa" or ".fasta";

    private static string[] Records(string path)
    {
        using Stream file = File.OpenRead(path);
        using var reader = new StreamReader(path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        return [.. ("\n" + reader.ReadToEnd()).Split("\n>")[1..].Select(record => string.Concat(record.Split('\n', StringSplitOptions.TrimEntries)[1..]))];
    }

    private static string WriteFasta(string path, IEnumerable<string> documents)
    {
        File.WriteAllLines(path, documents.SelectMany((document, i) => new[] { $">{i}", document }));
        return path;
    }
}

internal abstract record Question;

/// <param name="Support">A share of the first database.</param>
/// <param name="Growth">The least growth; infinite when null.</param>
internal sealed record Emerging(double Support, int? Growth = null) : Question;

internal sealed record Frequent(int Least, int Most) : Question;
