namespace Succinct.Cli.Tuning;

/// <summary>The settings that may be tried, each with the estimate of a run on the whole input.</summary>
internal sealed class Candidates
{
    /// <summary>Unless the user lists phrase lengths, every rate is tried at this one, and only the best rate at the others.</summary>
    public const int UsualPhraseLength = 64;

    public static readonly int[] DefaultPhraseLengths = [32, UsualPhraseLength, 128];

    private readonly Dictionary<Setting, RunEstimate> _estimates = [];
    private readonly List<Setting> _firstRound = [];

    /// <summary>Gives each pair of a rate and a phrase length the form that a real run would choose for the whole input.</summary>
    public Candidates(SequenceSet whole, ResourceOptions resources, int[] rates, int[]? phraseLengths, CancellationToken cancellation)
    {
        // A phrase length that leads to the sampled form adds nothing, so the usual one goes first and keeps its estimate.
        foreach (int phraseLength in phraseLengths ?? [.. DefaultPhraseLengths.OrderBy(length => length != UsualPhraseLength)])
        {
            bool isFirstRound = phraseLengths is not null || phraseLength == UsualPhraseLength;
            if (!isFirstRound && !HasParsed)
            {
                break;
            }

            foreach (int rate in rates)
            {
                RunEstimate estimate = whole.Estimate(resources with { SampleRate = rate, PhraseLength = phraseLength }, cancellation);
                Setting setting = estimate.Form == IndexForm.Parsed ? new(rate, phraseLength, resources.TriggerLength) : new(rate);
                if (_estimates.TryAdd(setting, estimate) && isFirstRound)
                {
                    _firstRound.Add(setting);
                }
            }
        }
    }

    public bool HasParsed => _firstRound.Exists(setting => setting.Form == IndexForm.Parsed);

    public IReadOnlyList<Setting> FirstRound => _firstRound;

    /// <summary>The other phrase lengths, at the rate that did best in the first round.</summary>
    public IReadOnlyList<Setting> SecondRound(int rate) =>
        [.. _estimates.Keys.Except(_firstRound).Where(setting => setting.Rate == rate && setting.Form == IndexForm.Parsed)];

    public WholeInput WholeInputOf(Setting setting)
    {
        RunEstimate estimate = _estimates[setting];
        return new WholeInput(estimate.MemoryBytes, ParseSize.Of(estimate));
    }
}
