using System.Text;
using System.Text.Json.Nodes;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>What the report's script draws from. Every list and every string has a limit, which bounds the file.</summary>
internal sealed class ReportData(Findings findings)
{
    public const int MostPatterns = 1000;

    private const int MostDatabases = 12;
    private const int MostNotes = 20;
    private const int NameBytes = 256;
    private const int SentenceBytes = 4096;
    private const int SequenceBytes = 2_500_000;

    private readonly Corpus _corpus = findings.Corpus;

    public JsonObject Describe(Distributions all, Numbered[] best, Whereabouts where) => new()
    {
        ["run"] = Run(),
        ["count"] = all.Count,
        ["shortest"] = Math.Min(all.Shortest, all.Longest),
        ["longest"] = all.Longest,
        ["density"] = new JsonObject { ["across"] = Numbers(all.Across), ["up"] = Numbers(all.Up), ["counts"] = Numbers(all.Density) },
        ["lengths"] = new JsonObject { ["edges"] = Numbers(Distributions.LengthEdges), ["counts"] = Numbers(all.Lengths) },
        ["patterns"] = Patterns(best, where),
        ["association"] = findings.Association is { } association ? AssociationPanel.Describe(association, best.Select(pattern => pattern.Match)) : null,
        ["located"] = where.Located.Count,
        ["samples"] = List(where.MappedDocuments, DescribeDocument),
        ["presence"] = List(where.Presence.Zip(where.Located), row => new JsonObject { ["row"] = row.Second.Row, ["cells"] = row.First }),
        ["tracks"] = List(where.Tracks, Describe),
    };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    private static JsonArray Numbers(IEnumerable<long> numbers) => List(numbers, number => number);

    private static string Name(string name, int bytes = NameBytes) => Name(Encoding.UTF8.GetBytes(name), bytes);

    private static string Name(ReadOnlySpan<byte> name, int bytes = NameBytes)
    {
        int fitting = Fitting(name, ref bytes);
        return Readable(name[..fitting]) + (fitting < name.Length ? "…" : "");
    }

    /// <summary>How many bytes are sure to fit in a budget after JSON escaping, which can turn one into six. It reduces the budget.</summary>
    private static int Fitting(ReadOnlySpan<byte> text, ref int budget)
    {
        int count = 0;
        for (; count < text.Length; count++)
        {
            int cost = char.IsAsciiLetterOrDigit((char)text[count]) || " ._-,:#"u8.Contains(text[count]) ? 1 : 6;
            if (cost > budget)
            {
                break;
            }

            budget -= cost;
        }

        return count;
    }

    private static string Readable(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(TextField.Key.Between("", text, ""));

    private JsonObject Run() => new()
    {
        ["version"] = typeof(ReportData).Assembly.GetName().Version?.ToString(3),
        ["alphabet"] = _corpus.Alphabet.ToString(),
        ["bothStrands"] = _corpus.Strand == Strand.Both,
        ["files"] = _corpus.Report.Files,
        ["records"] = _corpus.Report.Records,
        ["symbols"] = _corpus.Text.Length,
        ["documents"] = _corpus.Databases.Sum(database => (long)database.Documents),
        ["databaseCount"] = _corpus.Databases.Count,
        ["databases"] = List(
            _corpus.Databases.Take(MostDatabases), database => new JsonObject { ["name"] = Name(database.Name), ["documents"] = database.Documents }),
        ["thresholds"] = Name(findings.Rule.Description, SentenceBytes),
        ["advice"] = Name(findings.Rule.Advice, SentenceBytes),
        ["selection"] = findings.Options.Patterns.ToString().ToLowerInvariant(),
        ["minLength"] = findings.Options.MinLength,
        ["maxLength"] = findings.Options.MaxLength == int.MaxValue ? null : findings.Options.MaxLength,
        ["top"] = findings.Options.Top,
        ["scores"] = List(findings.Rule.ScoreNames, name => name),
        ["notes"] = List(_corpus.Report.Warnings.Concat(_corpus.Report.Notes).Take(MostNotes), note => Name(note, SentenceBytes)),
    };

    private JsonArray Patterns(Numbered[] best, Whereabouts where)
    {
        // The best patterns may use nearly all of the budget, but each of the others keeps enough letters to be recognised.
        int shared = SequenceBytes - (best.Length * NameBytes);
        double[] scores = new double[findings.Rule.ScoreNames.Count];
        return List(best, pattern =>
        {
            int budget = NameBytes + shared;
            byte[] letters = new byte[Math.Min(pattern.Match.Length, budget)];
            pattern.Match.CopyTo(0, letters);
            int shown = Fitting(letters, ref budget);
            if (shown < pattern.Match.Length)
            {
                budget = NameBytes;
                shown = Fitting(letters, ref budget);
            }
            else
            {
                shared = Math.Min(shared, budget);
            }

            findings.Rule.Score(pattern.Match, scores);
            return new JsonObject
            {
                ["row"] = pattern.Row,
                ["text"] = Readable(letters.AsSpan(0, shown)),
                ["isCut"] = shown < pattern.Match.Length,
                ["length"] = pattern.Match.Length,
                ["frequencies"] = List(pattern.Match.Frequencies[..Math.Min(MostDatabases, _corpus.Databases.Count)].ToArray(), frequency => frequency),
                ["scores"] = List(scores, score => OutputBuffer.ScoreText(score)),
                ["place"] = where.Examples.TryGetValue(pattern.Row, out RecordPlace place) ? Place(place.Record, place.Start, place.IsReverse) : null,
            };
        });
    }

    private JsonObject Place(int record, long start, bool isReverse = false) =>
        new() { ["record"] = Name(_corpus.Catalog.RecordName(record), NameBytes / 2), ["start"] = start + 1, ["isReverse"] = isReverse };

    private JsonObject DescribeDocument(int document) => new()
    {
        ["name"] = Name(_corpus.Catalog.DocumentName(document)),
        ["database"] = Name(_corpus.Databases[_corpus.DatabaseOfDocument[document]].Name),
    };

    private JsonObject Describe(Track track) => new()
    {
        ["sample"] = DescribeDocument(track.Document),
        ["length"] = track.Length,
        ["records"] = track.RecordStarts.Count,
        ["binLength"] = track.BinLength,
        ["bins"] = List(Enumerable.Range(0, track.Letters.Length).Where(bin => track.Letters[bin] > 0), bin =>
        {
            (int record, long start) = track.StartOf(bin);
            return new JsonObject { ["index"] = bin, ["letters"] = track.Letters[bin], ["place"] = Place(record, start) };
        }),
    };
}
