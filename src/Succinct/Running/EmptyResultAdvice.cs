using System.Text;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running;

/// <summary>Explains an empty result by the strings that came nearest to passing.</summary>
/// <remarks>
/// It also names documents that alone make strings fail: the only one of its database that lacks a string, or the only one
/// that holds it. Many of those pointing at one document suggest that it is mislabelled.
/// </remarks>
internal sealed class EmptyResultAdvice(Findings findings)
{
    private const int MostNamed = 3;

    private readonly Rule _rule = findings.Rule;
    private readonly Corpus _corpus = findings.Corpus;

    public IReadOnlyList<string> Explain()
    {
        if (findings.Association is { Rule.IsPlain: false } association)
        {
            return [new AssociationRemarks(association).ExplainEmpty()];
        }

        var misses = NearestMisses.Find(_rule, findings.Options, _corpus.Databases, _corpus.DatabaseOfDocument, findings.Index, findings.Job);
        if (misses is null)
        {
            return ["Some strings do pass."];
        }

        (int length, int[] frequencies) = misses.Nearest;
        string lengths = findings.Options.MinLength > 1 ? "lower --min-length" : findings.Options.MaxLength < int.MaxValue ? "raise --max-length" : "";
        return
        [
            length > 0
                ? $"The nearest miss, of length {length}, is in {InWords(frequencies)}; try {_rule.OptionsFor(frequencies)}."
                : $"No string comes close to passing. To find some, {(lengths == "" ? _rule.Advice : $"{lengths}, or {_rule.Advice}")}.",
            .. NameBlockers(misses),
        ];
    }

    private IEnumerable<string> NameBlockers(NearestMisses misses)
    {
        using var locator = new Locator(_corpus, findings.Index, findings.Job.Cancellation);
        int[] databases = _corpus.DatabaseOfDocument;
        List<(int Document, bool Holds, int Length)> blocks = [];
        foreach (Match match in misses.Blocked)
        {
            (int database, bool holds) = misses.Obstacle(match.Frequencies)!.Value;
            locator.MoveTo(match.Locus);
            DocumentSet holders = locator.Documents();
            int odd = Enumerable.Range(0, databases.Length).First(document => databases[document] == database && holders.Contains(document) == holds);
            blocks.Add((odd, holds, match.Length));
        }

        return [.. blocks.GroupBy(block => (block.Document, block.Holds))
            .OrderByDescending(group => group.Sum(block => (long)block.Length)).ThenBy(group => group.Key).Take(MostNamed)
            .Select(group => $"{Wording.Printable(Encoding.UTF8.GetString(_corpus.Catalog.DocumentName(group.Key.Document)))} is the only document of "
                + $"{_corpus.Databases[databases[group.Key.Document]].Name} that {(group.Key.Holds ? "holds" : "lacks")} "
                + $"{(blocks.Count == NearestMisses.MostBlocked ? "at least " : "")}{group.Count()} of the strings that would otherwise pass, "
                + $"the longest of length {group.Max(block => block.Length)}. Check its label.")];
    }

    private string InWords(int[] frequencies) =>
        string.Join(" and ", _corpus.Databases.Take(12).Select((database, i) => $"{frequencies[i]} {Figures.Of(database)}"));
}
