using Succinct.Basics;

namespace Succinct.Mining;

/// <summary>Counts the patterns that are so short that an input of some size may hold them by chance.</summary>
internal sealed class Coincidences(Alphabet alphabet, long symbols, MiningOptions options)
{
    private const double Odds = 10_000;
    private const int FewestWorthAWarning = 5;

    private long _short;
    private long _all;

    /// <summary>The least length at which random sequence of this size holds under one string in 10,000. Text is never random, so there it is 0.</summary>
    public int SafeLength { get; } = alphabet is Alphabet.Dna or Alphabet.Protein
        ? (int)Math.Ceiling(Math.Log(Odds * Math.Max(1, symbols), alphabet == Alphabet.Dna ? 4 : 20))
        : 0;

    /// <summary>A sentence if a tenth of the patterns are short, or most of only a few, unless only short ones were asked for.</summary>
    public string? Warning => (_short >= FewestWorthAWarning ? 10 * _short >= _all : 2 * _short > _all) && options.MaxLength >= SafeLength
        ? $"{Wording.Number(_short)} of the {Wording.Count(_all, "pattern")} are shorter than {SafeLength} {(alphabet == Alphabet.Dna ? "bases" : "residues")}, "
            + $"and an input of this size holds such strings by chance. Give --min-length {SafeLength} to leave them out."
        : null;

    /// <summary>The same patterns, counted as they pass.</summary>
    public IEnumerable<Match> Watch(IEnumerable<Match> matches)
    {
        (_short, _all) = (0, 0);
        foreach (Match match in matches)
        {
            _short += match.Length < SafeLength ? 1 : 0;
            _all++;
            yield return match;
        }
    }
}
