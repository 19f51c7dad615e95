using System.Collections;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Output.Occurrences;
using Succinct.Output.Report;

namespace Succinct;

/// <summary>The patterns that pass a criterion, streamed in bounded memory. Each enumeration mines anew.</summary>
public sealed class MiningResult : IEnumerable<Pattern>
{
    private readonly Findings _findings;
    private readonly Lifetime _lifetime;
    private readonly Func<IReadOnlyList<string>> _explain;

    internal MiningResult(Findings findings, Lifetime lifetime, Func<IReadOnlyList<string>> explain) =>
        (_findings, _lifetime, _explain) = (findings, lifetime, explain);

    /// <summary>The databases, in the order of <see cref="Pattern.Frequencies"/>.</summary>
    public IReadOnlyList<Database> Databases => _findings.Corpus.Databases;

    /// <summary>The names of <see cref="Pattern.Scores"/>.</summary>
    public IReadOnlyList<string> ScoreNames => _findings.Rule.ScoreNames;

    /// <summary>The thresholds as counts, for people: "in at least 6 of 6 in mrsa, and in 0 of 4 in mssa".</summary>
    public string Description => _findings.Rule.Description;

    /// <summary>Whether it comes from parts, so that its index holds only some of the documents.</summary>
    internal bool IsGathered { get; init; }

    /// <summary>Mines, and writes the patterns in a format.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">The format.</param>
    /// <returns>The number of patterns.</returns>
    /// <exception cref="InputException">The format cannot carry a document's name. Nothing has been mined or written.</exception>
    public long WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (IsGathered && format.NeedsOccurrences())
        {
            throw new UsageException(
                $"Patterns that were mined part by part cannot be written as {format}, which needs their occurrences. Mine them undivided.");
        }

        using Lifetime.Hold hold = _lifetime.Enter();
        _findings.Index.Verify(_findings.Job);
        return format switch
        {
            OutputFormat.Tsv => TsvWriter.Write(_findings.Matches, Databases, _findings.Rule, stream),
            OutputFormat.Jsonl => JsonlWriter.Write(_findings.Matches, Databases, _findings.Rule, stream),
            OutputFormat.Fasta => FastaWriter.Write(_findings.Matches, Databases, _findings.Rule, stream),
            OutputFormat.Bed => Locate(new BedLines(_findings.Corpus.Catalog)),
            OutputFormat.Pyseer => Locate(new PyseerLines(_findings.Corpus)),
            OutputFormat.Rtab => Locate(new RtabLines(_findings.Corpus)),
            OutputFormat.Html => HtmlWriter.Write(_findings, stream),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

        long Locate(OccurrenceLines lines) => OccurrenceWriter.Write(_findings.Matches, lines, _findings.Corpus, _findings.Index, _findings.Job, stream);
    }

    /// <summary>
    /// For an empty result, sentences on the nearest miss, on what to relax, and on any document that alone blocks
    /// patterns. It may take as long as the mining did.
    /// </summary>
    public IReadOnlyList<string> ExplainEmpty()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return _explain() is [_, ..] sentences ? sentences : [$"To find some, {_findings.Rule.Advice}."];
    }

    /// <inheritdoc/>
    public IEnumerator<Pattern> GetEnumerator() =>
        _lifetime.Guard(_findings.Matches).Select(match => new Pattern(match, _findings.Rule, _lifetime)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
