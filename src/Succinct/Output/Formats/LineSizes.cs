using Succinct.Mining;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>The mean bytes of the pieces of a pattern's lines, from which a format estimates its size. Numbers are taken to be short.</summary>
internal sealed class LineSizes(Findings findings, StringTotals patterns)
{
    private readonly Corpus _corpus = findings.Corpus;

    public double Id => 1 + Math.Log10(patterns.Strings + 1);

    /// <summary>A start or an end in a record.</summary>
    public double Coordinate => Math.Log10(1 + ((double)_corpus.Text.Segments.ForwardLength / Math.Max(1, _corpus.Catalog.RecordCount)));

    /// <summary>The length, the frequencies and the scores, with their separators.</summary>
    public int Figures => 3 + (2 * _corpus.Databases.Count) + (4 * findings.Rule.Scores.Count);

    /// <summary>The names of the frequencies and the scores.</summary>
    public int Keys => _corpus.Databases.Sum(database => database.Name.Length + 1) + findings.Rule.Scores.Sum(score => score.Name.Length + 1);

    public double DocumentName => Mean(_corpus.Catalog.DocumentCount, document => _corpus.Catalog.DocumentName(document).Length);

    public double RecordName => Mean(_corpus.Catalog.RecordCount, record => _corpus.Catalog.RecordName(record).Length);

    public long Documents => _corpus.Databases.Sum(database => (long)database.Documents);

    private static double Mean(int count, Func<int, int> length) => Enumerable.Range(0, count).Select(length).DefaultIfEmpty().Average();
}
