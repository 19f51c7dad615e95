using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The half of a parsed index that finds strings: the index of the dictionary, and the lists of each phrase's uses.</summary>
/// <param name="text">The parse, which it does not own.</param>
/// <param name="dictionary">The index, which it takes over.</param>
/// <param name="savedPlaces">The lists of a file of format 2. Otherwise the first thread that locates a string builds them.</param>
internal sealed class PhraseSearch(ParsedText text, SampledIndex dictionary, PackedArray? savedPlaces = null) : IDisposable
{
    private readonly Lazy<PhraseUses> _uses = new(() => new PhraseUses(text, savedPlaces));

    public ParsedText Parse => text;

    public SampledIndex Dictionary => dictionary;

    public PhraseUses Uses => _uses.Value;

    public IndexComponent[] Components =>
    [
        .. dictionary.Components.Skip(1),
        .. _uses.IsValueCreated && savedPlaces is null ? [new("uses of phrases", Uses.Bytes)] : Array.Empty<IndexComponent>(),
    ];

    public static PhraseSearch Build(ParsedText text, IndexOptions options, Job job)
    {
        int rate = options.SampleRate ?? ParsedCost.DefaultRate(text.Shape, isKept: true);
        options = options with { SampleRate = rate, DefersLcp = !text.Dictionary.HasLongPhrases };
        return new PhraseSearch(text, SampledIndexBuilder.Build(text.Dictionary.Text, options, job));
    }

    /// <inheritdoc cref="IIndex.Find"/>
    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        using var occurrences = new PhraseOccurrences(this);
        for (int i = 0; i < patterns.Length; i++)
        {
            found[i] = occurrences.Find(patterns[i]);
        }
    }

    /// <summary>Only the letters through a string's first trigger must lie within one phrase, so the search starts anew at each trigger.</summary>
    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest)
    {
        Locus rows = dictionary.ExtendLeft(codes, rest);
        int length = text.Dictionary.Triggers.Length;
        bool startsAnew = rows.Occurrences > 0 && codes.Length > length && text.Dictionary.Triggers.FirstEnd(codes[..length]) > 0;
        for (int start = length - 1; startsAnew && start >= 0; start--)
        {
            rows = dictionary.ExtendLeft(codes[start..length], rows);
        }

        return rows;
    }

    public void Dispose()
    {
        if (_uses.IsValueCreated)
        {
            _uses.Value.Dispose();
        }

        dictionary.Dispose();
    }
}
