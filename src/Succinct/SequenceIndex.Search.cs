using System.Text;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;

namespace Succinct;

// Counting, locating, extracting and folding. Patterns are UTF-8, and are folded as the sequences were.
public sealed partial class SequenceIndex
{
    /// <summary>Every document, those that a table left out included.</summary>
    public IReadOnlyList<DocumentInfo> Documents => new ComputedList<DocumentInfo>(Corpus.Catalog.DocumentCount, Lifetime, document =>
        new(Encoding.UTF8.GetString(Corpus.Catalog.DocumentName(document)), Corpus.DatabaseOfDocument[document]));

    /// <summary>Every record, in input order.</summary>
    public IReadOnlyList<RecordInfo> Records => new ComputedList<RecordInfo>(Corpus.Catalog.RecordCount, Lifetime, record =>
        new(Encoding.UTF8.GetString(Corpus.Catalog.RecordName(record)), Corpus.Catalog.RecordDocuments[record], GivenText.LengthOf(Corpus, record)));

    /// <summary>A pattern's frequencies and occurrences.</summary>
    /// <param name="pattern">At least one letter.</param>
    public PatternCount Count(string pattern) => Count(Encoding.UTF8.GetBytes(pattern));

    /// <summary>The frequencies and occurrences of a pattern of bytes, which need not be UTF-8.</summary>
    /// <param name="pattern">At least one letter.</param>
    public PatternCount Count(ReadOnlySpan<byte> pattern) => Query([pattern.ToArray()], threads: 1).Single();

    /// <summary>The documents of all databases that hold a pattern. A saved index answers in time linear in its length.</summary>
    /// <param name="pattern">At least one letter.</param>
    public int CountDocuments(string pattern)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        byte[] letters = Encoding.UTF8.GetBytes(pattern);
        int? stored = Corpus.LeavesDocumentsOut ? null : Indexed.Index.StoredFrequency(new PatternSearch(Alphabet, Indexed.Index).Find(letters).Locus);
        return stored ?? Count(letters).Frequencies.Sum();
    }

    /// <summary>Counts many patterns, interleaved on all threads. The work starts when the result is enumerated or written.</summary>
    /// <param name="patterns">Each at least one letter. DNA may be spaced in triplets, and marked with <c>5'-</c> and <c>-3'</c>.</param>
    /// <param name="threads">All cores when null.</param>
    /// <param name="progress">Told how far the checking of a saved index has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public QueryResult Query(
        IEnumerable<byte[]> patterns, int? threads = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(patterns);
        using Lifetime.Hold hold = Lifetime.Enter();
        patterns = Alphabet == Alphabet.Dna ? patterns.Select(PrimerSpelling.Plain) : patterns;
        return new QueryResult(Indexed, patterns, new Job(threads, progress, cancellationToken));
    }

    /// <summary>Reads patterns for <see cref="Query"/>: the records of a FASTA file, or else its lines.</summary>
    /// <param name="path">The file, which may be compressed, or <c>-</c>.</param>
    /// <exception cref="InputException">The file is missing, empty or broken.</exception>
    public IReadOnlyList<byte[]> ReadPatterns(string path) => [.. ReadNamedPatterns(path).Select(pattern => pattern.ToBytes())];

    /// <summary>The same, with the names of FASTA records.</summary>
    /// <param name="path">The file, which may be compressed, or <c>-</c>.</param>
    /// <exception cref="InputException">The file is missing, empty or broken.</exception>
    public IReadOnlyList<NamedPattern> ReadNamedPatterns(string path) => PatternFile.Read(path, Alphabet);

    /// <summary>A pattern's occurrences, by record and start. If it is its own reverse complement, each place is listed once.</summary>
    /// <param name="pattern">At least one letter.</param>
    public IReadOnlyList<Occurrence> Locate(string pattern) => Locate(Encoding.UTF8.GetBytes(pattern));

    /// <summary>The occurrences of a pattern of bytes, which need not be UTF-8.</summary>
    /// <param name="pattern">At least one letter.</param>
    public IReadOnlyList<Occurrence> Locate(ReadOnlySpan<byte> pattern)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        using var locator = new Locator(Corpus, Indexed.Index);
        locator.MoveTo(new PatternSearch(Alphabet, Indexed.Index).Find(pattern.ToArray()));
        return locator.ListPlaces().ConvertAll(place => place.ToOccurrence(Corpus.Catalog));
    }

    /// <summary>Where an occurrence ends in its record as given, exclusive. Characters and words may cover more code points than their number.</summary>
    /// <param name="occurrence">Where a pattern starts.</param>
    /// <param name="length">The pattern's symbols.</param>
    public long EndOf(Occurrence occurrence, int length)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        (_, int record, long start, _) = occurrence;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)record, (uint)Corpus.Catalog.RecordCount, nameof(occurrence));
        ArgumentOutOfRangeException.ThrowIfNegative(start, nameof(occurrence));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        long? end = Alphabet.IsDecoded() ? GivenText.EndOf(Corpus, record, start, length) : start + length;
        return end <= GivenText.LengthOf(Corpus, record) ? end.Value : throw new ArgumentOutOfRangeException(nameof(length), "The record ends before that.");
    }

    /// <summary>A stretch of a record, folded as it was indexed. What broke the sequence comes back as N, or as X in protein.</summary>
    /// <remarks>For characters and words, the stretch is in code points as given. Those that start in it come back, as a pattern is printed.</remarks>
    /// <param name="record">Its index in <see cref="Records"/>.</param>
    /// <param name="start">The first letter, from 0.</param>
    /// <param name="length">The number of letters.</param>
    public byte[] Extract(int record, long start, int length)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)record, (uint)Corpus.Catalog.RecordCount, nameof(record));
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, GivenText.LengthOf(Corpus, record) - start);
        if (Alphabet.IsDecoded())
        {
            return GivenText.Extract(Corpus, record, start, start + length);
        }

        byte[] letters = new byte[length];
        RecordText.Copy(Corpus, record, start, letters);
        return letters;
    }

    /// <summary>Every branching substring of every indexed strand, lazily and in post-order: each after those that extend it.</summary>
    /// <remarks>This needs all suffixes in order, so each enumeration of a parsed index first builds the sampled form.</remarks>
    /// <param name="progress">Told how far the enumeration has come.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public IEnumerable<BranchingSubstring> BranchingSubstrings(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) =>
        FoldPositions(_ => false, (_, _) => false, new Job(1, progress, cancellationToken));

    /// <summary>The same, each with a statistic of its occurrences. It takes one call of each function per symbol.</summary>
    /// <typeparam name="T">The statistic.</typeparam>
    /// <param name="leaf">The value of one occurrence, given the place of its first letter.</param>
    /// <param name="combine">Joins two values. It must be associative, and is given them in suffix order.</param>
    /// <param name="progress">Told how far the enumeration has come.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public IEnumerable<BranchingSubstring<T>> Fold<T>(
        Func<Occurrence, T> leaf, Func<T, T, T> combine, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(leaf);
        ArgumentNullException.ThrowIfNull(combine);
        return FoldPositions(position => leaf(RecordPlace.Of(Corpus, position, 1).ToOccurrence(Corpus.Catalog)), combine, new Job(1, progress, cancellationToken));
    }

    private IEnumerable<BranchingSubstring<T>> FoldPositions<T>(Func<long, T> leaf, Func<T, T, T> combine, Job job) =>
        Lifetime.Guard(Indexed.Fold(leaf, combine, job))
            .Select(found => new BranchingSubstring<T>(new Match(Corpus.Text, found.Node, []), Lifetime, found.Value));
}
