using Succinct.Basics;

namespace Succinct.Cli.Reporting;

/// <summary>The sentences that end a run of <c>pcr</c>. They name the positives that an assay would miss, and the negatives that it would hit.</summary>
internal static class PcrSummary
{
    private const int MostAssaysShown = 10;
    private const int MostNamesShown = 5;

    public static IEnumerable<string> Of(PcrResult result, AssayFile file, PcrOptions options)
    {
        (IReadOnlyList<Database> databases, string positives) = (result.Databases, Wording.Quote(result.Databases[0].Name));
        string negatives = databases.Count == 2 ? Wording.Quote(databases[1].Name) : "the other databases";
        AssayResult[] flawed = [.. result.Assays.Where(assay => assay.Missed.Count + assay.Hit.Count > 0)];
        string Faults(AssayResult assay) => assay.Length == 0 ? "gives no product" : string.Join(", and ", new[]
        {
            Named("misses", assay.Missed, databases[0].Documents, positives),
            Named("hits", assay.Hit, databases.Skip(1).Sum(database => database.Documents), negatives),
        }.OfType<string>());

        return
        [
            $"Checked {Wording.Count(file.Count, "assay")}, allowing {Wording.Count(options.Mismatches, "substitution")} outside each primer's last "
                + $"{Wording.Count(options.ExactEnd, "base")}, and products of up to {Wording.Count(options.MaxProduct, "base")}.",
            .. Summary.OfDatabases(databases, result.Report),
            .. file.Notes.Select(note => "  " + note),
            $"{Wording.Number(file.Count - flawed.Length)} of {Wording.Number(file.Count)} would amplify every document of {positives}"
                + (databases.Count > 1 ? $" and none of {negatives}." : "."),
            .. flawed.Take(MostAssaysShown).Select(assay => $"  {Wording.Printable(assay.Assay.Name)} {Faults(assay)}."),
            .. flawed.Length > MostAssaysShown ? [$"  and {Wording.Count(flawed.Length - MostAssaysShown, "more assay")} with faults."] : Array.Empty<string>(),
            .. Array.Exists(flawed, assay => assay.Length == 0)
                ? ["  Without a product, check that both primers are written from 5' to 3'. Or raise --mismatches or --max-product."]
                : Array.Empty<string>(),
        ];
    }

    private static string? Named(string verb, IReadOnlyList<string> documents, int all, string side) => documents.Count == 0 ? null
        : $"{verb} {Wording.Number(documents.Count)} of {Wording.Number(all)} in {side} ({Wording.Some(documents, MostNamesShown)})";
}
