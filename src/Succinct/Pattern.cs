using System.Text;
using Succinct.Basics;
using Succinct.Genes;
using Succinct.Mining;
using Succinct.Search;

namespace Succinct;

/// <summary>A string that was found. It refers to the index, and its letters are copied only on request.</summary>
public sealed class Pattern
{
    private readonly Match _match;
    private readonly Findings _findings;
    private readonly Lifetime _lifetime;

    internal Pattern(Match match, Findings findings, Lifetime lifetime) => (_match, _findings, _lifetime) = (match, findings, lifetime);

    /// <summary>Its length in symbols: letters, bytes of text, characters or words.</summary>
    public int Length => _match.Length;

    /// <summary>For each database, the documents that hold it.</summary>
    public IReadOnlyList<int> Frequencies => [.. _match.Frequencies];

    /// <summary>One score for each of <see cref="MiningResult.ScoreNames"/>. A p under 1e-323 is zero here, though not when written.</summary>
    public IReadOnlyList<double> Scores => [.. _findings.Rule.Scores.Select(score => score.ValueOf(_match))];

    /// <summary>Its letters. Characters and words are in UTF-8, with one space between words.</summary>
    public byte[] ToBytes()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return _match.ToBytes();
    }

    /// <summary>The documents that hold it, as ascending indexes into <see cref="SequenceIndex.Documents"/>. Each call reads the index.</summary>
    /// <exception cref="InvalidOperationException">It was mined part by part.</exception>
    public IReadOnlyList<int> FindDocuments() => WithLocator(locator => locator.Tally().Documents.ToArray());

    /// <summary>Its occurrences, as <see cref="SequenceIndex.Locate(string)"/> gives them. Each call reads the index.</summary>
    /// <exception cref="InvalidOperationException">It was mined part by part.</exception>
    public IReadOnlyList<Occurrence> Locate() =>
        WithLocator(locator => locator.ListPlaces().ConvertAll(place => place.ToOccurrence(_findings.Corpus.Catalog)));

    /// <summary>The genes of <see cref="MiningOptions.Annotation"/> that align with it, those that match most first. Each call searches them.</summary>
    /// <exception cref="InvalidOperationException">It was mined without an annotation.</exception>
    public IReadOnlyList<string> FindGenes()
    {
        GeneSet genes = _findings.Options.Genes ?? throw new InvalidOperationException("Genes are named only under MiningOptions.Annotation.");
        return Array.ConvertAll(new GeneFinder(genes, _findings.Corpus.Alphabet).Find(ToBytes()), hit => hit.Gene.Name);
    }

    /// <summary>Its letters, read as UTF-8.</summary>
    public override string ToString() => Encoding.UTF8.GetString(ToBytes());

    private T WithLocator<T>(Func<Locator, T> ask)
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        using var locator = new Locator(_findings.Corpus, _findings.Index);
        locator.MoveTo(_match.Locus);
        return ask(locator);
    }
}
