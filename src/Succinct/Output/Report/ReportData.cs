using System.Reflection;
using System.Text.Json.Nodes;
using Succinct.Markers;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;

using static Succinct.Output.Report.ReportText;

namespace Succinct.Output.Report;

/// <summary>What the report's script draws from. Every list has a limit, which bounds the file.</summary>
/// <param name="findings">The patterns, or the windows of the regions.</param>
/// <param name="markers">The regions, if those are the rows.</param>
internal sealed class ReportData(Findings findings, MarkerFindings? markers)
{
    public const int MostPatterns = 1000;

    /// <summary>More rows are drawn along the reference than are listed, since the best thousand may all lie in one gene.</summary>
    public const int MostLocated = 5000;

    private const int MostDatabases = 12;
    private const int MostGenes = 200;
    private const int SequenceBytes = 2_500_000;

    private readonly Corpus _corpus = findings.Corpus;

    /// <summary>A row's number, length, frequencies and scores. A region's only score is its specific letters.</summary>
    public static JsonObject FiguresOf(Numbered row, Rule rule) => new()
    {
        ["row"] = row.Row,
        ["length"] = row.Length,
        ["frequencies"] = List(row.Match.Frequencies[..Math.Min(MostDatabases, row.Match.Frequencies.Length)].ToArray(), frequency => frequency),
        ["scores"] = row.Region is { } region ? new JsonArray($"{region.Specific}") : List(rule.Scores, score => score.TextOf(row.Match)),
    };

    /// <summary>What every report says of its input.</summary>
    public static JsonObject InputOf(Corpus corpus) => new()
    {
        ["version"] = typeof(ReportData).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion,
        ["alphabet"] = corpus.Alphabet.ToString(),
        ["bothStrands"] = corpus.Strand == Strand.Both,
        ["files"] = corpus.Report.Files,
        ["records"] = corpus.Report.Records,
        ["symbols"] = corpus.Symbols,
        ["documents"] = corpus.Databases.Sum(database => (long)database.Documents),
        ["databaseCount"] = corpus.Databases.Count,
        ["databases"] = List(
            corpus.Databases.Take(MostDatabases).Index(),
            database => new JsonObject { ["name"] = Name(GroupLabels.Of(corpus, database.Index)), ["documents"] = database.Item.Documents }),
    };

    /// <param name="all">The counts of all rows.</param>
    /// <param name="located">The best rows, best first.</param>
    /// <param name="genes">The genes of all rows.</param>
    public JsonObject Describe(Distributions all, Numbered[] located, GeneTable genes)
    {
        Numbered[] best = [.. located.Take(MostPatterns)];
        GeneRow[] bestGenes = genes.BestFirst();
        var where = new Whereabouts(findings, located);
        var places = new PlaceData(findings, where, ScoreAxis.For(findings.Rule, located));
        return new()
        {
            ["run"] = Run(),
            ["count"] = markers?.Regions.Length ?? all.Count,
            ["shortest"] = Math.Min(all.Shortest, all.Longest),
            ["longest"] = all.Longest,
            ["density"] = new JsonObject { ["across"] = Numbers(all.Across), ["up"] = Numbers(all.Up), ["counts"] = Numbers(all.Density) },
            ["lengths"] = new JsonObject { ["edges"] = Numbers(Distributions.LengthEdges), ["counts"] = Numbers(all.Lengths) },
            ["patterns"] = Patterns(best, places),
            ["association"] = findings.Association is { } association ? AssociationPanel.Describe(association, best.Select(row => row.Match)) : null,
            ["genes"] = List(bestGenes.Take(MostGenes), Describe),
            ["geneCount"] = bestGenes.Length,
            ["withoutGene"] = genes.RowsWithoutGene,
            ["clusters"] = places.Clusters(findings.Coincidences?.SafeLength ?? 0),
            ["located"] = where.Located.Count,
            ["unlocated"] = located.Length - where.Located.Count,
            ["samples"] = places.Samples(),
            ["presence"] = places.Presence(),
            ["tracks"] = places.Tracks(bestGenes),
        };
    }

    private JsonObject Describe(GeneRow gene) => new()
    {
        ["name"] = Name(gene.Gene.ShortName),
        ["product"] = Name(gene.Gene.Product ?? ""),
        ["count"] = gene.Rows,
        ["best"] = FiguresOf(gene.Best, findings.Rule),
    };

    private JsonObject Run()
    {
        JsonObject run = InputOf(_corpus);
        run["thresholds"] = Name(GroupLabels.InDescription(_corpus, markers?.Description ?? findings.Rule.Description), SentenceBytes);
        run["advice"] = Name(markers?.Advice ?? findings.Rule.Advice, SentenceBytes);
        run["selection"] = findings.Options.Patterns.ToString().ToLowerInvariant();
        run["minLength"] = findings.Options.MinLength;
        run["maxLength"] = findings.Options.MaxLength == int.MaxValue ? null : findings.Options.MaxLength;
        run["top"] = markers?.Top ?? findings.Options.Top;
        run["hasRegions"] = markers is not null;
        run["isStreamed"] = markers?.IsStreamed ?? false;
        run["scores"] = List(markers is null ? findings.Rule.Scores.Select(score => score.Name) : ["specific"], name => name);
        run["warning"] = findings.Coincidences?.Warning;
        run["notes"] = List(_corpus.Report.Warnings.Concat(_corpus.Report.Notes).Take(MostNotes), note => Name(note, SentenceBytes));
        return run;
    }

    private JsonArray Patterns(Numbered[] best, PlaceData places)
    {
        // The best patterns may use nearly all of the budget, but each of the others keeps enough letters to be recognised.
        int shared = SequenceBytes - (best.Length * NameBytes);
        return List(best, pattern =>
        {
            int budget = NameBytes + shared;

            // The one letter more tells whether the pattern is cut.
            byte[] letters = pattern.Region?.LettersIn(_corpus, budget + 1) ?? pattern.Match.ToBytes(budget + 1);
            int shown = Fitting(letters, ref budget);
            if (shown < letters.Length)
            {
                budget = NameBytes;
                shown = Fitting(letters, ref budget);
            }
            else
            {
                shared = Math.Min(shared, budget);
            }

            while (_corpus.Alphabet.IsDecoded() && shown < letters.Length && SymbolMap.IsContinuation(letters[shown]))
            {
                shown--;
            }

            JsonObject row = FiguresOf(pattern, findings.Rule);
            (row["text"], row["isCut"]) = (Readable(letters.AsSpan(0, shown)), shown < letters.Length);
            (row["genes"], row["place"]) = (PlaceData.GenesOf(pattern.Genes), places.PlaceOf(pattern));
            (row["change"], row["changeCaveat"]) = (Name(string.Join(", ", pattern.Region?.Change?.Items ?? [])), pattern.Region?.Change?.Caveat);
            return row;
        });
    }
}
