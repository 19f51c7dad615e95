namespace Succinct.Text;

/// <summary>Asks for a table's column to be read as the trait of a model.</summary>
/// <param name="Covariates">The headings of other columns that the model takes. A sample that lacks one is left out.</param>
internal sealed record TraitRequest(IReadOnlyList<string> Covariates);

/// <summary>What a table says of the documents that are kept, in their order.</summary>
/// <param name="Name">The column's heading.</param>
/// <param name="IsMeasurement">Whether the documents are one database with numbers, and not two groups.</param>
/// <param name="Values">The numbers, or 1 for the positive group and 0 for the other.</param>
/// <param name="Covariates">The other columns that were asked for.</param>
internal sealed record Trait(string Name, bool IsMeasurement, double[] Values, IReadOnlyList<Covariate> Covariates);

/// <summary>A column that holds either numbers or labels. Labels that differ only in case are spelled alike.</summary>
internal sealed record Covariate(string Name, double[]? Numbers, string[]? Labels);
