using Succinct.Basics;
using Succinct.Input.Tables;
using Succinct.Text;

namespace Succinct.Input.Groups;

/// <summary>Reads the trait and the covariates of a model from the documents' rows.</summary>
internal static class Traits
{
    /// <summary>Serotypes mix numbers with other labels, but a column with this share of numbers more likely has slips in it.</summary>
    private const double MostlyNumbers = 0.8;

    /// <param name="table">A table that was read for a model.</param>
    /// <param name="rows">The row of each document that is kept.</param>
    /// <param name="positive">The label of the positive group, unless the trait is a measurement.</param>
    /// <param name="remarks">Told how each covariate was read.</param>
    public static Trait Of(LabelTable table, LabelRow[] rows, string? positive, Remarks remarks) => new(
        table.Column ?? LabelTable.UnnamedTrait,
        table.Sides.IsMeasurement,
        Array.ConvertAll(rows, row => row.Value ?? (Labels.Comparer.Equals(row.Label, positive) ? 1 : 0)),
        [.. table.Columns.Covariates.Select(column => CovariateOf(table.Columns.Heading(column), Array.ConvertAll(rows, row => row.Source[column]), remarks))]);

    private static Covariate CovariateOf(string name, string[] cells, Remarks remarks)
    {
        // A slash joins the two drugs of an MIC, but here it is more likely a date's or a serotype's.
        char mark = Measurement.DecimalMarkOf(cells);
        double?[] numbers = Array.ConvertAll(cells, cell => cell.Contains('/') ? null : (double?)Measurement.Parse(cell, mark)?.Value);
        string[] others = [.. cells.Where((_, document) => numbers[document] is null)];
        if (others.Length == 0)
        {
            remarks.Notes.Add($"Read covariate {Wording.Quote(name)} as numbers.");
            return new Covariate(name, Array.ConvertAll(numbers, number => number!.Value), null);
        }

        var spellings = cells.Select(cell => Labels.Parse(cell)!).Distinct(Labels.Comparer).ToDictionary(label => label, Labels.Comparer);
        string reading = $"Read covariate {Wording.Quote(name)} as {Wording.Count(spellings.Count, "label")}";
        if (others.Length <= (1 - MostlyNumbers) * cells.Length)
        {
            Remarks.Add(remarks.Warnings, $"{reading}, since these cells are not numbers", [.. others.Distinct()], "If they are missing values, write NA.");
        }
        else
        {
            remarks.Notes.Add($"{reading}.");
        }

        return new Covariate(name, null, Array.ConvertAll(cells, cell => spellings[Labels.Parse(cell)!]));
    }
}
