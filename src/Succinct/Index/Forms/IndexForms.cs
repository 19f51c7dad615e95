using Succinct.Basics;
using Succinct.Index.Parsed;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Input;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Forms;

/// <summary>Chooses between the forms of index, and sizes and builds them, so that no other folder names them.</summary>
internal static class IndexForms
{
    /// <inheritdoc cref="SampledCost.Layouts"/>
    public static IEnumerable<IndexLayout> Layouts(TextShape shape, TextKind kind, int? sampleRate, int threads) =>
        SampledCost.Layouts(shape, kind, sampleRate, threads);

    /// <inheritdoc cref="ParsedCost.Layouts"/>
    public static IEnumerable<IndexLayout> Layouts(ParsedSizes sizes, TextKind kind, int? sampleRate, int threads, bool isKept) =>
        ParsedCost.Layouts(sizes, kind, sampleRate, threads, isKept);

    /// <summary>What a parsed index takes while it hands out its blocks.</summary>
    public static long VisitingBytes(ParsedSizes sizes, int strands) => ParsedCost.VisitingBytes(sizes, strands);

    /// <summary>What a parsed index takes once it is asked where a string occurs.</summary>
    public static long LocatingBytes(ParseShape parse) => PhraseUses.BytesFor(parse);

    /// <summary>The sizes of the parsed form; null for a text that is not parsed.</summary>
    public static ParsedSizes? Measure(IText text, int documents, Job job) => text is ParsedText parse ? ParsedCost.Measure(parse, documents, job) : null;

    /// <summary>The same for an index that exists. A saved one is verified for it.</summary>
    public static ParsedSizes? Measure(IIndex index, int documents, Job job)
    {
        if (index is not ParsedIndex parsed)
        {
            return null;
        }

        parsed.Verify(job);
        return parsed.Blocks.Measure(documents, job);
    }

    /// <summary>A corpus's text in the form that some options ask for: that text itself, or a new one that the caller owns.</summary>
    /// <exception cref="UsageException">The parsed form is asked of other sequences than DNA.</exception>
    public static IText Convert(Corpus corpus, IndexOptions options, Job job)
    {
        ParsePolicy? policy = ParsePolicy.Of(options);
        bool isTooShort = policy is { IsRequired: false } && corpus.Text.Segments.ForwardLength < ParseShape.FewestSlotsWorthParsing;
        if (policy is null || !policy.AppliesTo(corpus.Alphabet) || isTooShort)
        {
            return Packed(corpus.Text);
        }

        ParsedText parse = Parsed(corpus.Text, policy.Triggers, job);
        bool isKept = false;
        try
        {
            isKept = policy.IsRequired || Suits(parse, corpus, job);
            return isKept ? parse : Packed(corpus.Text);
        }
        finally
        {
            if (!isKept && parse != corpus.Text)
            {
                parse.Dispose();
            }
        }
    }

    /// <summary>The text itself if it is packed, or else a packed copy that the caller owns.</summary>
    /// <exception cref="InputException">Only the parsed form can hold so long a text.</exception>
    public static IText Packed(IText text)
    {
        Limits.Check(text.Segments.Length, Limits.Symbols, "symbols");
        return text is ParsedText parse ? TextConversion.Expand(parse) : text;
    }

    /// <summary>Builds the form that goes with the text's own.</summary>
    public static IIndex Build(IText text, IndexOptions options, Job job) =>
        text is ParsedText parse ? ParsedIndex.Build(parse, options, job) : BuildSuffixArray(text, options, job);

    /// <summary>Builds the sampled form of a packed text.</summary>
    public static ISuffixArray BuildSuffixArray(IText text, IndexOptions options, Job job) => SampledIndexBuilder.Build((PackedText)text, options, job);

    private static ParsedText Parsed(IText text, Triggers triggers, Job job)
    {
        if (text is not ParsedText parse)
        {
            return TextConversion.Parse((PackedText)text, triggers, job);
        }

        if (parse.Dictionary.Triggers == triggers)
        {
            return parse;
        }

        using PackedText whole = TextConversion.Expand(parse);
        return TextConversion.Parse(whole, triggers, job);
    }

    /// <summary>The choice where no plan is made: the parse must save work, and its largest blocks must fit in a byte per symbol.</summary>
    private static bool Suits(ParsedText parse, Corpus corpus, Job job) =>
        parse.Shape.SavesWork(parse.Segments.ForwardLength, corpus.Databases.Count)
        && ParsedCost.Measure(parse, corpus.DatabaseOfDocument.Length, job) is { IsWithinLimits: true } sizes
        && sizes.LargestBlock * ParsedSizes.BytesPerBlockRow * Math.Min(job.Threads, sizes.Blocks) <= parse.Length;
}
