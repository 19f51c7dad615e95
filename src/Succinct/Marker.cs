using System.Text;
using Succinct.Basics;
using Succinct.Markers;
using Succinct.Text;

namespace Succinct;

/// <summary>A region of a positive document. It refers to the index, and its letters are copied only on request.</summary>
public sealed class Marker
{
    private readonly Region _region;
    private readonly Corpus _corpus;
    private readonly Lifetime _lifetime;

    internal Marker(Region region, Corpus corpus, Lifetime lifetime)
    {
        (_region, _corpus, _lifetime) = (region, corpus, lifetime);
        using Lifetime.Hold hold = lifetime.Enter();
        Place = new RecordPlace(region.Record, region.Start, IsReverse: false).ToOccurrence(corpus.Catalog);
        DocumentName = Encoding.UTF8.GetString(corpus.Catalog.DocumentName(Place.Document));
        RecordName = Encoding.UTF8.GetString(corpus.Catalog.RecordName(Place.Record));
    }

    /// <summary>Where it starts, from 0.</summary>
    public Occurrence Place { get; }

    /// <summary>The name of its document.</summary>
    public string DocumentName { get; }

    /// <summary>The name of its record.</summary>
    public string RecordName { get; }

    /// <summary>Its length in symbols, breaks included.</summary>
    public int Length => _region.Length;

    /// <summary>How many of its letters lie only under windows that were placed there. A lone substitution has one, and an added gene nearly its length.</summary>
    public int Specific => _region.Specific;

    /// <summary>The commonest pair of frequencies among its windows.</summary>
    public IReadOnlyList<int> Frequencies => [.. _region.Frequencies];

    /// <summary>The genes of <see cref="MarkerOptions.Annotation"/> that align with its differing letters, those that match most first.</summary>
    public IReadOnlyList<string> Genes => Array.ConvertAll(_region.Genes ?? [], gene => gene.Name);

    /// <summary>
    /// Under <see cref="MarkerOptions.FindsChanges"/>, what it has in place of the second database's commonest allele: each difference,
    /// such as <c>gyrA:p.S91F</c>, or else <c>present</c>, <c>absent</c> or <c>divergent</c>. It is empty where no allele can be told.
    /// </summary>
    public IReadOnlyList<string> Changes => [.. _region.Change?.Items ?? []];

    /// <summary>Its letters, as the record has them. What broke the sequence is N, or X in protein.</summary>
    public byte[] ToBytes()
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return _region.LettersIn(_corpus);
    }

    /// <summary>Its letters, read as UTF-8.</summary>
    public override string ToString() => Encoding.UTF8.GetString(ToBytes());
}
