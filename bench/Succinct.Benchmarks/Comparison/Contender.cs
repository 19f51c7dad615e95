namespace Succinct.Benchmarks.Comparison;

/// <summary>A tool and the command that puts a data set's question to it.</summary>
internal sealed record Contender(string Name, string[] Command)
{
    private const string DebianDfi = "/usr/lib/seqan/bin/dfi";

    public static readonly string[] Tools = ["succinct", "sampled", "parsed", "rate-1", "one-thread", "characters", "words", "dfi", "fsm-lite", "kmc", "bcalm"];

    /// <summary>False where the answer goes to a file, so that the lines of standard output are only a log.</summary>
    public bool PrintsAnswer { get; init; } = true;

    /// <summary>None where the tool cannot read the set, or is not installed.</summary>
    public static IEnumerable<Contender> For(string tool, DataSet set, string scratch) => tool switch
    {
        "succinct" => [new("succinct", Ours(set))],
        "sampled" or "parsed" when set.Alphabet == "dna" => [new($"succinct --index-form {tool}", [.. Ours(set), "--index-form", tool])],
        "rate-1" => [new("succinct --sample-rate 1", [.. Ours(set), "--sample-rate", "1"])],
        "one-thread" => [new("succinct --threads 1", [.. Ours(set), "--threads", "1"])],
        "characters" or "words" when set.Name.StartsWith("prose", StringComparison.Ordinal) => [new($"succinct --alphabet {tool}", Ours(set with { Alphabet = tool }))],

        // dfi knows only one strand, so on DNA it meets a run that does the same.
        "dfi" when set.Databases[0].EndsWith(".fa", StringComparison.Ordinal) && Find("dfi", DebianDfi) is { } dfi => set.Alphabet == "dna"
            ? [new("succinct --strand forward", [.. Ours(set), "--strand", "forward"]), new("dfi (forward strand)", Dfi(dfi, set))]
            : [new("dfi", Dfi(dfi, set))],
        "fsm-lite" when set.Alphabet == "dna" && Find("fsm-lite") is { } fsmLite => [new("fsm-lite", FsmLite(fsmLite, set, scratch))],
        "kmc" when set.Alphabet == "dna" && Find("kmc") is { } kmc => [new("KMC (31-mers)", Kmc(kmc, set, scratch)) { PrintsAnswer = false }],
        "bcalm" when set.Alphabet == "dna" && Find("bcalm") is { } bcalm => [new("bcalm (31-mers)", Bcalm(bcalm, set, scratch)) { PrintsAnswer = false }],
        _ => [],
    };

    private static string[] Ours(DataSet set)
    {
        string[] question = set.Question switch
        {
            Emerging(double support, var growth) => ["emerging", "--min-support", $"{100 * support}%", "--min-growth", growth is null ? "inf" : $"{growth}"],
            Frequent(int least, int most) => ["frequent", "--range", $"{least}:{most}"],
            _ => throw new ArgumentException("Unknown question.", nameof(set)),
        };
        return [Path.Combine(AppContext.BaseDirectory, "Succinct.Cli"), .. question, .. set.Databases, "--alphabet", set.Alphabet];
    }

    private static string[] Dfi(string program, DataSet set)
    {
        string[] question = set.Question switch
        {
            Emerging(double support, var growth) => ["--support", $"{support}", "--growth", $"{growth ?? 1_000_000_000}"],
            Frequent(int least, int most) => [.. set.Databases.SelectMany(_ => new[] { "--minmax", $"{least}", $"{most}" })],
            _ => throw new ArgumentException("Unknown question.", nameof(set)),
        };
        return [program, "--maximal", "--alphabet", set.Alphabet == "protein" ? "protein" : "char", .. question, .. set.Databases];
    }

    /// <summary>fsm-lite has no predicate, so it lists the repeats in at least two samples and not in all.</summary>
    private static string[] FsmLite(string program, DataSet set, string scratch)
    {
        List<string> samples = [];
        foreach (string[] record in set.Databases.SelectMany(database => File.ReadLines(database).Chunk(2)))
        {
            string path = Path.Combine(scratch, $"sample{samples.Count}.fa");
            File.WriteAllLines(path, record);
            samples.Add($"s{samples.Count} {path}");
        }

        string list = Path.Combine(scratch, "samples.list");
        File.WriteAllLines(list, samples);
        return [program, "-l", list, "-t", Path.Combine(scratch, "fsm"), "-s", "2", "-S", $"{Math.Max(2, samples.Count - 1)}"];
    }

    /// <summary>KMC counts every 31-mer over all the databases together. 2 GB is the lowest memory limit that it takes.</summary>
    private static string[] Kmc(string program, DataSet set, string scratch) =>
        [program, "-k31", "-ci1", "-fm", "-m2", $"-t{Environment.ProcessorCount}", "@" + ListDatabases(set, scratch), Path.Combine(scratch, "kmc"), scratch];

    /// <summary>bcalm joins every 31-mer of all the databases into unitigs.</summary>
    private static string[] Bcalm(string program, DataSet set, string scratch) =>
    [
        program, "-in", ListDatabases(set, scratch), "-kmer-size", "31", "-abundance-min", "1", "-nb-cores", $"{Environment.ProcessorCount}",
        "-out", Path.Combine(scratch, "bcalm"), "-out-tmp", scratch,
    ];

    private static string ListDatabases(DataSet set, string scratch)
    {
        string list = Path.Combine(scratch, "databases.list");
        File.WriteAllLines(list, set.Databases);
        return list;
    }

    private static string? Find(string name, params string[] elsewhere)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).Concat(elsewhere).FirstOrDefault(File.Exists);
        if (found is null)
        {
            Console.Error.WriteLine($"{name} is not installed, and is left out. On Debian: apt-get install seqan-apps fsm-lite kmc bcalm");
        }

        return found;
    }
}
