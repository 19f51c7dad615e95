namespace Succinct.Text;

/// <summary>The documents of two databases, divided further by a column of a table, such as lineage.</summary>
/// <remarks>
/// A <i>cell</i> is the part of one database that lies in one stratum, and a stratified test is a test of the frequencies in
/// the cells. Cells come in pairs, the first database's before the second's. A stratum within one database adds nothing to
/// the test, so all of those share a last pair.
/// </remarks>
/// <param name="Column">The column's heading.</param>
/// <param name="Count">The number of strata.</param>
/// <param name="MixedSizes">The sizes of the cells of those strata that hold both databases.</param>
/// <param name="CellOfDocument">Each document's cell, or -1 where it is left out.</param>
internal sealed record Strata(string Column, int Count, int[] MixedSizes, int[] CellOfDocument)
{
    public int Cells => MixedSizes.Length + (2 * Count > MixedSizes.Length ? 2 : 0);

    /// <param name="column">The column's heading.</param>
    /// <param name="databaseOfDocument">Each document's database: 0, 1, or -1 where it is left out.</param>
    /// <param name="stratumOf">The stratum of a document that is not left out.</param>
    public static Strata Of(string column, int[] databaseOfDocument, Func<int, string> stratumOf)
    {
        int[] cells = [.. databaseOfDocument];
        List<int> sizes = [];
        ILookup<bool, IGrouping<string, int>> strata = Enumerable.Range(0, cells.Length).Where(document => cells[document] >= 0)
            .GroupBy(stratumOf, StringComparer.OrdinalIgnoreCase).ToLookup(members => members.DistinctBy(document => cells[document]).Count() > 1);
        foreach (IGrouping<string, int> members in strata[true])
        {
            int firstCell = sizes.Count;
            sizes.AddRange(0, 0);
            foreach (int document in members)
            {
                sizes[cells[document] += firstCell]++;
            }
        }

        foreach (int document in strata[false].SelectMany(members => members))
        {
            cells[document] += sizes.Count;
        }

        return new Strata(column, strata.Sum(kind => kind.Count()), [.. sizes], cells);
    }
}
