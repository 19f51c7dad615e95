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

    private NearMatches? Near { get; init; }

    private IReadOnlyList<string?>? Names { get; init; }

    /// <summary>The same query with near matches. A place that matches on both strands counts once, and none holds an N.</summary>
    /// <param name="mismatches">The most letters that may be substituted, from 0 to 3.</param>
    /// <param name="iupac">Whether an IUPAC code in a DNA pattern matches each base that it stands for.</param>
    public QueryResult Allowing(int mismatches, bool iupac = false)
    {
        using Lifetime.Hold hold = _index.Lifetime.Enter();
        if (mismatches is < 0 or > NearMatches.MostMismatches)
        {
            throw new UsageException($"--mismatches is {mismatches}. Give a number from 0 to {NearMatches.MostMismatches}.");
        }

        if (iupac && _index.Corpus.Alphabet != Alphabet.Dna)
        {
            throw new UsageException("--iupac is for DNA, which this index does not hold. Leave it out.");
        }

        if (mismatches > 0 && _index.Corpus.Alphabet.IsDecoded())
        {
            // Substituting any character or word reads the transform all over.
            _index.Index.Verify(_job);
        }

        NearMatches? near = mismatches > 0 || iupac ? new NearMatches(_index.Corpus, _index.Index, mismatches, iupac, _job.Cancellation) : null;
        return new QueryResult(_index, _patterns, _job) { Near = near, Names = Names };
    }

    /// <summary>The same query, written with a name for each pattern: as a first column of TSV, and as the name in BED.</summary>
    /// <param name="names">In the patterns' order. One that is null or missing is <c>p</c> and the pattern's number.</param>
    public QueryResult WithNames(IReadOnlyList<string?> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return new QueryResult(_index, _patterns, _job) { Near = Near, Names = names };
    }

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
            OutputFormat.Tsv => QueryWriter.WriteCounts(Counts(), _index.Corpus, Names, _job, stream),
            OutputFormat.Bed => QueryWriter.WritePlaces(Places(), _index.Corpus, Names, stream),
            _ => throw new UsageException("A query is written as tsv, which counts, or as bed, which locates. Choose one with --format."),
        };
    }

    /// <inheritdoc/>
    public IEnumerator<PatternCount> GetEnumerator() => _index.Lifetime.Guard(Counts()).Select(counted => counted.Answer).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<(byte[] Pattern, SearchHit Hit, PatternCount Answer)> Counts() =>
        Run((locator, pattern, hit) => Near?.Count(pattern, locator) ?? HitCounter.Count(hit, _index.Corpus, _index.Index, locator));

    private IEnumerable<(byte[] Pattern, SearchHit Hit, T Answer)> Run<T>(Func<Locator, byte[], SearchHit, T> answer) =>
        QueryBatches.Run(_patterns, _index.Corpus, _index.Index, _job, answer)
            .Select(found => Near is null ? found : found with { Hit = found.Hit with { HasBreak = Near.HasBreak(found.Pattern) } });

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
        foreach ((byte[] pattern, SearchHit hit, List<RecordPlace>? places) in Run((locator, _, hit) => Near is null && hit.Places <= MostHeld ? Locate(locator, hit) : null))
        {
            yield return (pattern, hit, places ?? Near?.Locate(pattern, inTurn) ?? Locate(inTurn, hit));
        }
    }
}
