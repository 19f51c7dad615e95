namespace Succinct.Cli.Tuning;

/// <summary>How a trial builds its index.</summary>
/// <param name="Rate">The sample rate.</param>
/// <param name="PhraseLength">The parsed form's; null for the sampled form.</param>
/// <param name="TriggerLength">Null for the sampled form, and for the default.</param>
internal sealed record Setting(int Rate, int? PhraseLength = null, int? TriggerLength = null)
{
    public IndexForm Form => PhraseLength is null ? IndexForm.Sampled : IndexForm.Parsed;

    public string FormName => Form.ToString().ToLowerInvariant();

    /// <summary>Its name in messages.</summary>
    public string Label => PhraseLength is null ? $"rate {Rate}" : $"rate {Rate}, phrase {PhraseLength}";

    /// <summary>What a real run is to be given.</summary>
    public string Flags => $"--sample-rate {Rate} --index-form {FormName}"
        + (PhraseLength is null ? "" : $" --phrase-length {PhraseLength}") + (TriggerLength is null ? "" : $" --trigger-length {TriggerLength}");
}
