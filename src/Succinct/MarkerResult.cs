using System.Collections;
using Succinct.Basics;
using Succinct.Markers;
using Succinct.Output;

namespace Succinct;

/// <summary>The regions that mark a database, those with most specific letters first. It lasts as long as its index or plan.</summary>
public sealed class MarkerResult : IReadOnlyList<Marker>
{
    private readonly MarkerFindings _findings;
    private readonly Lifetime _lifetime;

    internal MarkerResult(MarkerFindings findings, Lifetime lifetime) => (_findings, _lifetime) = (findings, lifetime);

    /// <inheritdoc/>
    public int Count => _findings.Regions.Length;

    /// <summary>The regions that were dropped for having too few specific letters.</summary>
    public long Dropped => _findings.Dropped.Count;

    /// <summary>The databases, in the order of <see cref="Marker.Frequencies"/>.</summary>
    public IReadOnlyList<Database> Databases => _findings.Corpus.Databases;

    /// <summary>The thresholds as counts, for people.</summary>
    public string Description => _findings.Description;

    /// <inheritdoc/>
    public Marker this[int index] => new(_findings.Regions[index], _findings.Corpus, _lifetime);

    /// <summary>Writes the regions. A region's id is <c>r</c> and its row number from 1.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">Any of tsv, jsonl, fasta, bed, html and primer3, or genes if there is an annotation.</param>
    /// <exception cref="UsageException">The format is another.</exception>
    public void WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using Lifetime.Hold hold = _lifetime.Enter();
        RegionRows.Write(_findings, ResultFormat.Of(format), stream);
    }

    /// <summary>For an empty result, sentences on what to relax. It may take as long as the mining did.</summary>
    public IReadOnlyList<string> ExplainEmpty()
    {
        if (Dropped > 0)
        {
            return [$"To keep the best of them, {_findings.Advice}. If the positives are diverse, as viruses are, also try a shorter --window."];
        }

        using Lifetime.Hold hold = _lifetime.Enter();
        if (_findings.IsStreamed)
        {
            return [_findings.StreamedAdvice()];
        }

        IReadOnlyList<string> misses = new MiningResult(_findings.Windows, _lifetime).ExplainEmpty();
        return _findings.LongestPassingWindow() is not int window ? misses
            : [$"Shorter windows do pass: try --window {window} --min-specific 0. A window that is shorter still finds more.", .. misses];
    }

    /// <inheritdoc/>
    public IEnumerator<Marker> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
