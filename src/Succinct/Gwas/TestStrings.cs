using Succinct.Index;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Gwas;

/// <summary>The first window of each passing test, best first, for the formats that list a string's documents or places.</summary>
internal sealed class TestStrings(GwasFindings findings) : IStrings
{
    public IIndex Index => findings.Run.Index;

    public IEnumerable<Match> Matches => All(carriesDocuments: false);

    /// <summary>A test's windows may occur different numbers of times, so each carrier counts once.</summary>
    public IEnumerable<Match> MatchesWithDocuments => All(carriesDocuments: true);

    private IEnumerable<Match> All(bool carriesDocuments)
    {
        (var search, int window) = (new PatternSearch(findings.Corpus.Alphabet, Index), findings.Tests.Window);
        foreach (int test in findings.Passing)
        {
            // Writers halve the counts of a palindrome, so it needs its real ones.
            (long position, int carriers) = (findings.Tests.PositionOf(test), findings.Tests[test].Carriers);
            Locus locus = carriesDocuments && !Index.Text.IsOwnReverse(position, window)
                ? new Locus(position, window, Locus.Unknown, carriers) { Documents = findings.Tests.CarriersOf(test).Pack().ToArray() }
                : search.Find(findings.WindowOf(test)).Locus with { Position = position };
            yield return new Match(Index.Text, locus, [carriers]);
        }
    }
}
