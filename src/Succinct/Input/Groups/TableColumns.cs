using Succinct.Basics;
using Succinct.Input.Tables;

namespace Succinct.Input.Groups;

/// <summary>The sheet of a table of groups, and which of its columns holds what.</summary>
internal sealed class TableColumns
{
    private TableColumns(Table table, int samples, GroupTable groups)
    {
        (Table, Samples) = (table, samples);
        Trait = groups.Column is { } named ? table.Find(named, "--column") : LastOfValues(table, samples);
        Strata = groups.Strata is null ? null : table.Find(groups.Strata, "--strata");
        Covariates = [.. (groups.Trait?.Covariates ?? []).Select(heading => table.Find(heading, "--covariate")).Distinct()];
        string? otherUse = Trait == Samples ? "name the samples" : Strata == Trait ? "be their strata" : Covariates.Contains(Trait) ? "be a covariate" : null;
        if (otherUse is not null)
        {
            throw new UsageException(
                $"{table.Name}: {Wording.Quote(Heading(Trait))} is the column of the groups, and cannot {otherUse} too. Name the trait with --column.");
        }
    }

    public Table Table { get; }

    public int Samples { get; }

    public int Trait { get; }

    public int? Strata { get; }

    public int[] Covariates { get; }

    /// <summary>The columns whose values are read.</summary>
    public int[] Values => [Trait, .. Strata is int strata ? [strata] : Array.Empty<int>(), .. Covariates];

    /// <summary>The headings that the options name.</summary>
    public static string[] HeadingsIn(GroupTable groups) =>
    [
        .. new[] { groups.Column, groups.Strata, groups.SampleColumn }.OfType<string>(),
        .. groups.Where.Select(condition => condition.Column),
        .. groups.Trait?.Covariates ?? [],
    ];

    /// <summary>Takes the first sheet that names a document, which passes over a legend. If none does, it takes the first.</summary>
    public static TableColumns Choose(List<Table> tables, GroupTable groups, IReadOnlyList<string> documents)
    {
        foreach (Table table in documents.Count > 0 ? tables : [])
        {
            if (SampleColumn.Find([table.Header, .. table.Rows], MayNameSamples(table, groups), documents) is int samples)
            {
                return new TableColumns(table, samples, groups);
            }
        }

        return new TableColumns(tables[0], MayNameSamples(tables[0], groups).FirstOrDefault(), groups);
    }

    public string Heading(int column) => Table.Header[column];

    private static IEnumerable<int> MayNameSamples(Table table, GroupTable groups)
    {
        if (groups.SampleColumn is { } named)
        {
            return [table.Find(named, "--sample-column")];
        }

        // The last column is the trait by default, and its 1 or 2 may be a document's name by chance. Labels repeat, though.
        int? trait = groups.Column is null ? null : table.Find(groups.Column, "--column");
        bool HasRepeats(int column) => Table.ValuesOf(table.Rows, column).Count < table.Rows.Count(row => row[column] != "");
        return table.Columns.Where(column => trait is null ? column < table.Header.Width - 1 || !HasRepeats(column) : column != trait);
    }

    /// <summary>The last column that has neither the samples nor the signs of the numbers before it.</summary>
    private static int LastOfValues(Table table, int samples)
    {
        int[] others = [.. table.Columns.Where(column => column != samples)];
        return others is [.., var before, var last] && SignColumn.HoldsSigns(table, last) ? before : others[^1];
    }
}
