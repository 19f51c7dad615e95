using System.Collections;
using Succinct.Basics;
using Succinct.Output;
using Succinct.Search;
using Succinct.Text;

namespace Succinct;

/// <summary>The counts of many patterns, in their order. Each enumeration searches anew.</summary>
public sealed class QueryResult : IEnumerable<PatternCount>
{
    private readonly SequenceIndex _index;
    private readonly IEnumerable<byte[]> _patterns;
    private readonly Job _job;

    internal QueryResult(SequenceIndex index, IEnumerable<byte[]> patterns, Job job) => (_index, _patterns, _job) = (index, patterns, job);

    /// <summary>Searches, and writes the counts as TSV or the occurrences as BED.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">One of those two.</param>
    /// <returns>The number of patterns that can match nothing, since they hold a character that breaks sequences, such as N.</returns>
    public long WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using Lifetime.Hold hold = _index.Lifetime.Enter();
        return format switch
        {
            OutputFormat.Tsv => QueryWriter.WriteCounts(Counts(), _index.Databases, stream),
            OutputFormat.Bed => QueryWriter.WritePlaces(Places(), _index.Corpus.Catalog, stream),
            _ => throw new UsageException("A query is written as tsv, which counts, or as bed, which locates. Choose one with --format."),
        };
    }

    /// <inheritdoc/>
    public IEnumerator<PatternCount> GetEnumerator() => _index.Lifetime.Guard(Counts()).Select(counted => counted.Answer).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<(byte[] Pattern, PatternRows Rows, PatternCount Answer)> Counts() => QueryBatches.Run(
        _patterns, _index.Corpus, _index.Suffixes, _job, (searcher, pattern, rows) =>
            new PatternCount(searcher.Frequencies(rows), searcher.Occurrences(rows, pattern.Length)));

    /// <summary>A frequent pattern is located only when its turn comes, so that few long lists are held at once.</summary>
    private IEnumerable<(byte[] Pattern, PatternRows Rows, List<RecordPlace> Answer)> Places()
    {
        const int MostHeld = 1024;
        using var inTurn = new Searcher(_index.Corpus, _index.Suffixes);
        foreach ((byte[] pattern, PatternRows rows, List<RecordPlace>? places) in QueryBatches.Run(
            _patterns, _index.Corpus, _index.Suffixes, _job, (searcher, pattern, rows) =>
                rows.Occurrences <= MostHeld ? searcher.Locate(rows, pattern.Length) : null))
        {
            yield return (pattern, rows, places ?? inTurn.Locate(rows, pattern.Length));
        }
    }
}
