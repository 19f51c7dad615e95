using Succinct.Text;

namespace Succinct;

/// <summary>A phenotype table that sorts documents into one database for each label.</summary>
/// <param name="Path">The table's file.</param>
/// <param name="Column">The column of labels; the last when null.</param>
/// <param name="Positive">
/// The label of the first database, or several with commas; worked out when null. In a column of numbers it may be a bound, such as <c>&lt;18</c>.
/// </param>
public sealed record GroupTable(string Path, string? Column = null, string? Positive = null)
{
    /// <summary>Whether to throw if no label is clearly the positive one. Turn it off if the order of the databases does not matter.</summary>
    public bool RequirePositive { get; init; } = true;

    /// <summary>
    /// The label of the second database, or several with commas. Documents with other labels are then left out. The word
    /// <c>rest</c> stands for every label that is not positive.
    /// </summary>
    public string? Negative { get; init; }

    /// <summary>If set, the column holds numbers such as <c>0.5</c> or <c>&gt;32</c>. Those of at least this are positive, and the others negative.</summary>
    public decimal? Cutoff { get; init; }

    /// <summary>
    /// Another column, such as lineage, within whose values <see cref="Criterion.Association"/> compares two groups. A
    /// document without a value there is left out.
    /// </summary>
    public string? Strata { get; init; }

    /// <summary>The column that names the samples. When null it is the first, or another if the first names no document.</summary>
    public string? SampleColumn { get; init; }

    /// <summary>
    /// Keeps only the rows that have these values, as for a table with a row for each genome and drug. A column that is given
    /// several values may have any of them.
    /// </summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>If set, the column is read as the trait of a model: two groups, or a measurement.</summary>
    internal TraitRequest? Trait { get; init; }
}
