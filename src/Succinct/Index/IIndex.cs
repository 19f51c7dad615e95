using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Index;

/// <summary>What search and output may ask of an index of any form. Any number of threads may read it.</summary>
/// <remarks>Mining also needs a way to traverse it, which is <see cref="ISuffixArray"/> or <see cref="IPhraseIndex"/>.</remarks>
internal interface IIndex : IDisposable
{
    /// <summary>The text, which the index does not own.</summary>
    IText Text { get; }

    int SampleRate { get; }

    /// <summary>The size of each structure, the text's included.</summary>
    IReadOnlyList<IndexComponent> Components { get; }

    /// <summary>Checks all of a saved index against its checksums. A traversal must do that first; a search need not.</summary>
    void Verify(Job job);

    /// <summary>Searches for some patterns at once, so that their cache misses may overlap.</summary>
    /// <param name="patterns">Each pattern as the codes of its letters. An empty one is not found.</param>
    /// <param name="found">Gets the locus of each.</param>
    void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found);

    /// <summary>One step of a backward search that may branch. Only <see cref="Find"/> proves that a string occurs.</summary>
    /// <param name="codes">The string so far, with its new first letter.</param>
    /// <param name="rest">What this gave for the string without that letter, unless that is empty.</param>
    /// <returns>The state of the search. Where it has no occurrences, the string has none.</returns>
    Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest);

    /// <summary>How many documents hold a string, where that is stored; otherwise null.</summary>
    int? StoredFrequency(in Locus locus);

    IOccurrenceReader OpenOccurrences();
}

/// <summary>Lists the occurrences of one string after another, on every strand and in no promised order. It is not thread-safe.</summary>
internal interface IOccurrenceReader : IDisposable
{
    /// <summary>Starts on the first of some strings. The others are those that will be asked for next.</summary>
    void MoveTo(ReadOnlySpan<Locus> upcoming);

    /// <summary>Gives some more occurrences, valid until the next call, or returns false when none is left.</summary>
    bool Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents);

    /// <summary>The same without the positions, which cost some forms more than all the rest.</summary>
    bool ReadDocuments(out ReadOnlySpan<int> documents) => Read(out _, out documents);
}
