namespace Succinct.Output;

/// <summary>Keeps the columns of databases apart from the fixed ones, which readers look up by name.</summary>
internal static class ColumnNames
{
    private const string Suffix = "_documents";

    /// <summary>The databases' names. One that a fixed column has already takes a suffix.</summary>
    public static string[] Of(IReadOnlyList<Database> databases, IEnumerable<string> fixedColumns)
    {
        HashSet<string> isFixed = [.. fixedColumns], taken = [.. isFixed, .. databases.Select(database => database.Name)];
        string Unused(string name) => taken.Add(name) ? name : Unused(name + Suffix);
        return [.. databases.Select(database => isFixed.Contains(database.Name) ? Unused(database.Name) : database.Name)];
    }
}
