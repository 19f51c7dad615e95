using Succinct.Index;

namespace Succinct.Mining;

/// <summary>Strings of an index, which are found anew each time that they are enumerated.</summary>
internal interface IStrings
{
    IIndex Index { get; }

    IEnumerable<Match> Matches { get; }

    /// <summary>The same strings, for a consumer that will ask for each one's documents.</summary>
    IEnumerable<Match> MatchesWithDocuments { get; }
}
