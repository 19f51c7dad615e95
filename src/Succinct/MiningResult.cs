using System.Collections;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Running;
using Succinct.Traversal;

namespace Succinct;

/// <summary>The patterns that pass a criterion, streamed in bounded memory. Each enumeration mines anew.</summary>
public sealed class MiningResult : IEnumerable<Pattern>
{
    private readonly Findings _findings;
    private readonly Lifetime _lifetime;
    private readonly long _symbols;

    /// <summary>A run in parts gives the symbols of its whole input, since its findings hold only some.</summary>
    internal MiningResult(Findings findings, Lifetime lifetime, long? symbols = null) =>
        (_findings, _lifetime, _symbols) = (findings, lifetime, symbols ?? findings.Corpus.Text.Length);

    /// <summary>
    /// Raised by <see cref="WriteTo"/> once mining has ended and before any pattern is written, with about how many bytes will
    /// follow. A handler may throw to stop that. It is not raised where a later step chooses among the patterns, as for
    /// <see cref="MiningOptions.Top"/> and <see cref="PatternSelection.Minimal"/>.
    /// </summary>
    public event EventHandler<long>? SizeEstimated;

    /// <summary>The databases, in the order of <see cref="Pattern.Frequencies"/>.</summary>
    public IReadOnlyList<Database> Databases => _findings.Corpus.Databases;

    /// <summary>The names of <see cref="Pattern.Scores"/>.</summary>
    public IReadOnlyList<string> ScoreNames => [.. _findings.Rule.Scores.Select(score => score.Name)];

    /// <summary>
    /// After <see cref="WriteTo"/>, a sentence if many of the patterns were so short that an input of this size would hold them
    /// by chance. It names a length that would leave them out. Otherwise null.
    /// </summary>
    public string? ChanceWarning { get; private set; }

    /// <summary>The thresholds as counts, for people: "in at least 6 of 6 in mrsa, and in 0 of 4 in mssa".</summary>
    public string Description => _findings.Rule.Description;

    /// <summary>
    /// For a test of association, sentences on the test, its limit, and what p does not allow for. They say more once the
    /// patterns have been enumerated or written. Other criteria have none.
    /// </summary>
    public IReadOnlyList<string> Notes => Remarks is { } remarks ? [.. remarks.Notes(), .. remarks.Caveats()] : [];

    /// <summary>Sentences on scores that may mislead, such as χ² on small counts. They are known once the patterns have been enumerated or written.</summary>
    public IReadOnlyList<string> Warnings => [.. Remarks?.Warnings() ?? []];

    private AssociationRemarks? Remarks => _findings.Association is { } association ? new(association) : null;

    /// <summary>
    /// The number of tests: the closed patterns within the length limits that are in two documents or more and not in all.
    /// It takes a traversal, unless a run with <see cref="AssociationOptions.Alpha"/> has counted them.
    /// </summary>
    /// <exception cref="InvalidOperationException">The criterion is not a test of association.</exception>
    public long CountTests()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return _findings.Association?.TestCount.Tests
            ?? throw new InvalidOperationException("Only Criterion.Association and Criterion.Significant make tests.");
    }

    /// <summary>Mines, and writes the patterns in a format.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">The format.</param>
    /// <returns>The number of patterns.</returns>
    /// <exception cref="InputException">The format cannot carry a document's name. Nothing has been mined or written.</exception>
    public long WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var writer = ResultFormat.Of(format);
        void Forecast(StringTotals totals) => SizeEstimated?.Invoke(this, (long)writer.SizeOf(totals, new LineSizes(_findings, totals)));
        using Lifetime.Hold hold = _lifetime.Enter();
        var coincidences = new Coincidences(_findings.Corpus.Alphabet, _symbols, _findings.Options);
        Findings watched = _findings with { Coincidences = coincidences, Forecast = SizeEstimated is null ? null : Forecast };
        long count = PatternRows.Write(watched, writer, stream);
        ChanceWarning = coincidences.Warning;
        return count;
    }

    /// <summary>
    /// For an empty result, sentences on the nearest miss, on what to relax, and on any document that alone blocks
    /// patterns. It takes about as long as mining does, or up to twice that.
    /// </summary>
    public IReadOnlyList<string> ExplainEmpty()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        IReadOnlyList<string> nearMisses = _findings.AreGathered ? [] : new EmptyResultAdvice(_findings).Explain();
        return nearMisses is [_, ..] ? nearMisses : [$"To find some, {_findings.Rule.Advice}."];
    }

    /// <inheritdoc/>
    public IEnumerator<Pattern> GetEnumerator() =>
        _lifetime.Guard(_findings.Matches).Select(match => new Pattern(match, _findings, _lifetime)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
