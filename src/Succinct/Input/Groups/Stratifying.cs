using Succinct.Basics;
using Succinct.Input.Tables;
using Succinct.Text;

namespace Succinct.Input.Groups;

/// <summary>Applies a table's column of strata.</summary>
internal static class Stratifying
{
    /// <summary>The stratum in a cell; null for a missing value, or for the dash that typing tools give an unknown type.</summary>
    public static string? Parse(string cell) => cell is "-" or "\u2013" or "\u2014" ? null : Labels.Parse(cell);

    /// <param name="table">A table with a column of strata.</param>
    /// <param name="labels">The names of the databases.</param>
    /// <param name="databaseOfDocument">Each document's database.</param>
    /// <param name="rows">Each document's row.</param>
    /// <param name="remarks">Told how much of the cohort the test can use.</param>
    public static Strata Divide(LabelTable table, List<string> labels, int[] databaseOfDocument, LabelRow?[] rows, Remarks remarks)
    {
        if (labels.Count != 2)
        {
            throw new UsageException($"{table.File}: --strata compares two groups, but the samples with a stratum are in {labels.Count}: {Wording.Some(labels)}. "
                + (labels.Count > 2 ? "Choose two with --positive and --negative." : "Choose another column."));
        }

        var strata = Strata.Of(table.Columns.Heading(table.Columns.Strata!.Value), databaseOfDocument, document => rows[document]!.Stratum!);
        (string column, int mixed) = (Wording.Quote(strata.Column), strata.MixedSizes.Length / 2);
        if (mixed == 0)
        {
            remarks.Warnings.Add($"No stratum of column {column} holds both groups, so there is nothing to compare within them. Choose coarser strata.");
        }
        else
        {
            remarks.Notes.Add($"Only strata with both groups count: {Wording.Number(mixed)} of the {Wording.Number(strata.Count)} in column {column}, with "
                + $"{Wording.Number(strata.MixedSizes.Sum())} of {Wording.Count(databaseOfDocument.Count(database => database >= 0), "document")}.");
        }

        return strata;
    }
}
