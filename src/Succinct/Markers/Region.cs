using Succinct.Changes;
using Succinct.Genes;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Markers;

/// <summary>A stretch of a record where passing windows were placed.</summary>
/// <param name="Record">The record.</param>
/// <param name="Start">Its first letter in the record as given, from 0.</param>
/// <param name="Length">Its letters, breaks included.</param>
/// <param name="Specific">The letters over which every window was placed.</param>
/// <param name="Frequencies">The commonest pair among its windows.</param>
/// <param name="TypicalWindow">The text position of a window with those frequencies and the commonest set of positive documents.</param>
/// <param name="Windows">Where its windows lie in it.</param>
internal sealed record Region(int Record, long Start, int Length, int Specific, int[] Frequencies, long TypicalWindow, PlacedWindows Windows)
{
    /// <summary>Null where there is no annotation.</summary>
    public Gene[]? Genes { get; init; }

    /// <summary>Null where changes were not asked for, or no allele of the negatives can be told.</summary>
    public Change? Change { get; init; }

    /// <summary>What it covers of the record as given. For characters and words, that is code points.</summary>
    public int GivenLength { get; private init; } = Length;

    /// <summary>Where a region of characters or words starts in the text.</summary>
    private long? Position { get; init; }

    /// <summary>Turns a start that counts characters or words into a place in the record as given.</summary>
    public Region AsGiven(Corpus corpus)
    {
        if (corpus.Text.Symbols is not { } symbols)
        {
            return this;
        }

        long position = symbols.After(corpus.Text.Segments.StartOf(GivenText.SegmentOf(corpus, Record)!.Value), Start);
        var place = RecordPlace.Of(corpus, position, Length);
        return this with { Start = place.Start, GivenLength = place.GivenLength, Position = position };
    }

    /// <summary>Its letters as they are printed, or the first of them.</summary>
    public byte[] LettersIn(Corpus corpus, int most = int.MaxValue)
    {
        if (Position is long position)
        {
            return corpus.Text.Print(position, Length, most);
        }

        byte[] letters = new byte[Math.Min(Length, most)];
        RecordText.Copy(corpus, Record, Start, letters);
        return letters;
    }
}

/// <summary>The regions of a run, best first, with all that a writer needs to describe them.</summary>
/// <param name="Windows">The windows that pass.</param>
/// <param name="Regions">Those that are reported.</param>
/// <param name="MinSpecific">The specific letters that a region needs.</param>
/// <param name="Top">How many were asked for.</param>
/// <param name="Dropped">The regions with too few specific letters.</param>
internal sealed record MarkerFindings(Findings Windows, Region[] Regions, int MinSpecific, int? Top, DroppedRegions Dropped)
{
    public int Window => Windows.Options.MinLength;

    public Corpus Corpus => Windows.Corpus;

    public bool IsAnnotated => Windows.Options.Genes is not null;

    public bool HasChanges { get; init; }

    /// <summary>Whether the index lacks the negatives.</summary>
    public bool IsStreamed { get; init; }

    /// <inheritdoc cref="PassingWindows.NearestMiss"/>
    public int[]? NearestStreamedMiss { get; init; }

    /// <summary>Why no window passed, as far as that can be told without an index of the negatives.</summary>
    public string StreamedAdvice() => NearestStreamedMiss is [int positives, int negatives] miss
        ? $"The nearest miss is in {positives} {Figures.Of(Corpus.Databases[0])} and {negatives} {Figures.Of(Corpus.Databases[1])}; "
            + $"try {Windows.Rule.OptionsFor(miss)}, or a longer --window."
        : $"No window is in {Windows.Rule.MinimumTotal} {Figures.Of(Corpus.Databases[0])}. "
            + (LongestPassingWindow() is int window ? $"Try --window {window} --min-specific 0 or a window that is shorter still, or lower" : "Lower")
            + " --min-support.";

    public string Description => $"with {MinSpecific} or more specific {Unit}s, from {Window}-{Unit} windows {Windows.Rule.Description}";

    private string Unit => Corpus.Alphabet switch { Alphabet.Characters => "character", Alphabet.Words => "word", _ => "letter" };

    /// <summary>What to relax when no region is left.</summary>
    public string Advice => Dropped.Count > 0 ? $"lower --min-specific to {Dropped.MostSpecific}" : $"shorten --window, or {Windows.Rule.Advice}";

    /// <summary>The longest shorter window at which some pass, if that is too long for chance to explain them. It mines again.</summary>
    public int? LongestPassingWindow()
    {
        int shortest = Corpus.Alphabet switch { Alphabet.Dna => 12, Alphabet.Protein => 5, _ => 1 };
        MiningOptions shorter = Windows.Options with { Patterns = PatternSelection.Closed, MinLength = shortest, MaxLength = Window - 1 };
        return Window <= shortest ? null : Findings.In(Corpus, Windows.Index, Windows.Rule, shorter, Windows.Job).Matches.Max(match => (int?)match.Length);
    }
}

/// <summary>How many regions were dropped, and the specific letters of the best of them.</summary>
internal readonly record struct DroppedRegions(long Count, int MostSpecific)
{
    public static DroppedRegions operator +(DroppedRegions first, DroppedRegions second) =>
        new(first.Count + second.Count, Math.Max(first.MostSpecific, second.MostSpecific));
}
