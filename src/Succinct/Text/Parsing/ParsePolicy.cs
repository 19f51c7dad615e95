namespace Succinct.Text.Parsing;

/// <summary>How DNA is to be parsed while it is read.</summary>
/// <param name="Triggers">Where to cut.</param>
/// <param name="IsRequired">Whether the user asked for the parsed form. Otherwise the parse's size will decide.</param>
internal sealed record ParsePolicy(Triggers Triggers, bool IsRequired)
{
    /// <returns>Null where the options call for the sampled form.</returns>
    /// <exception cref="UsageException">An option is out of range.</exception>
    public static ParsePolicy? Of(IndexOptions options)
    {
        var triggers = new Triggers(options.TriggerLength, options.PhraseLength);
        return options.Form switch
        {
            IndexForm.Parsed => new ParsePolicy(triggers, IsRequired: true),
            IndexForm.Auto => options.SampleRate == 1 ? null : new ParsePolicy(triggers, IsRequired: false),
            IndexForm.Sampled => null,
            _ => throw new UsageException("--index-form must be auto, sampled or parsed."),
        };
    }

    /// <summary>Whether input of an alphabet is to be parsed, which only DNA can be.</summary>
    /// <exception cref="UsageException">The parsed form is required, and the alphabet is not DNA.</exception>
    public bool AppliesTo(Alphabet alphabet)
    {
        if (IsRequired && alphabet != Alphabet.Dna)
        {
            throw new UsageException($"--index-form parsed needs DNA, but the input is {alphabet.ToString().ToLowerInvariant()}. Leave --index-form out.");
        }

        return alphabet == Alphabet.Dna;
    }
}
