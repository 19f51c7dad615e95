using System.Collections;
using Succinct.Basics;
using Succinct.Output;
using Succinct.Running;
using Succinct.Search;
using Succinct.Text;

namespace Succinct;

/// <summary>The counts of many patterns, in their order. Each enumeration searches anew.</summary>
public sealed class QueryResult : IEnumerable<PatternCount>
{
    private readonly IndexedCorpus _index;
    private readonly IEnumerable<byte[]> _patterns;
    private readonly Job _job;

    internal QueryResult(IndexedCorpus index, IEnumerable<byte[]> patterns, Job job) => (_index, _patterns, _job) = (index, patterns, job);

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
            OutputFormat.Tsv => QueryWriter.WriteCounts(Counts(), _index.Corpus.Databases, stream),
            OutputFormat.Bed => QueryWriter.WritePlaces(Places(), _index.Corpus.Catalog, stream),
            _ => throw new UsageException("A query is written as tsv, which counts, or as bed, which locates. Choose one with --format."),
        };
    }

    /// <inheritdoc/>
    public IEnumerator<PatternCount> GetEnumerator() => _index.Lifetime.Guard(Counts()).Select(counted => counted.Answer).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<(byte[] Pattern, SearchHit Hit, PatternCount Answer)> Counts() => QueryBatches.Run(
        _patterns, _index.Corpus, _index.Index, _job, (locator, hit) => HitCounter.Count(hit, _index.Corpus, _index.Index, locator));

    /// <summary>A frequent pattern is located only when its turn comes, so that few long lists are held at once.</summary>
    private IEnumerable<(byte[] Pattern, SearchHit Hit, List<RecordPlace> Answer)> Places()
    {
        const int MostHeld = 1024;
        static List<RecordPlace> Locate(Locator locator, SearchHit hit)
        {
            locator.MoveTo(hit);
            return locator.ListPlaces();
        }

        using var inTurn = new Locator(_index.Corpus, _index.Index);
        foreach ((byte[] pattern, SearchHit hit, List<RecordPlace>? places) in QueryBatches.Run(
            _patterns, _index.Corpus, _index.Index, _job, (locator, hit) => hit.Places <= MostHeld ? Locate(locator, hit) : null))
        {
            yield return (pattern, hit, places ?? Locate(inTurn, hit));
        }
    }
}
