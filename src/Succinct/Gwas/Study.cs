using System.Text;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Gwas;

/// <summary>The samples that are analysed, with their trait and the fixed effects of its model.</summary>
/// <param name="Documents">Each sample's document.</param>
/// <param name="Values">Each sample's trait: a measurement after its transform, or 1 in the positive group and 0 in the other.</param>
/// <param name="Fixed">Orthonormal columns that span the intercept and the covariates.</param>
internal sealed record Study(int[] Documents, double[] Values, double[][] Fixed)
{
    /// <summary>A column is taken as a mixture of others if they leave less than this share of its spread.</summary>
    private const double LeastOwnShare = 1e-7;

    /// <summary>The trait's column; null for two databases.</summary>
    public string? Column { get; private init; }

    public bool IsMeasurement { get; private init; }

    public GwasModel Model { get; private init; }

    public int Samples => Documents.Length;

    /// <summary>The degrees of freedom that the fixed effects leave.</summary>
    public int Freedom => Samples - Fixed.Length;

    /// <exception cref="InputException">The table's values cannot be modelled.</exception>
    /// <exception cref="UsageException">The options do not suit the trait.</exception>
    public static Study Of(Corpus corpus, GwasOptions options, string? table)
    {
        int[] documents = [.. corpus.MinedDocuments];
        Trait trait = corpus.Trait ?? new("", IsMeasurement: false, Array.ConvertAll(documents, document => 1.0 - corpus.DatabaseOfDocument[document]), []);
        string subject = corpus.Trait is null ? "the trait" : $"{table}: the trait {Wording.Quote(trait.Name)}";
        if (trait.IsMeasurement ? options.Model == GwasModel.Logistic : options.Transform != TraitTransform.None)
        {
            throw new UsageException(trait.IsMeasurement
                ? $"{subject} is a measurement, and --model logistic needs two groups. Divide it with --cutoff, or leave --model out."
                : $"{subject} is two groups, and --transform applies to a measurement. Leave it out.");
        }

        if (options.Transform == TraitTransform.Log2 && Array.FindIndex(trait.Values, value => value <= 0) is >= 0 and int sample)
        {
            throw new InputException($"{subject} is not above 0 for {Wording.Quote(corpus.Catalog.DecodeDocumentNames()[documents[sample]])}, "
                + "so it has no logarithm. Correct the value, write NA, or leave --transform out.");
        }

        double[] values = options.Transform == TraitTransform.Log2 ? Array.ConvertAll(trait.Values, Math.Log2) : trait.Values;
        double[][] basis = FixedEffects(trait, table);
        if (Remainder(values, basis) is null)
        {
            throw new InputException(values.Distinct().Count() == 1
                ? $"{subject} is the same in all {Wording.Count(values.Length, "sample")}, so there is nothing to explain. Choose another --column."
                : $"{subject} follows wholly from the covariates, so nothing is left to explain. Leave out the --covariate that repeats it.");
        }

        return new Study(documents, values, basis)
        {
            Column = corpus.Trait?.Name,
            IsMeasurement = trait.IsMeasurement,
            Model = options.Model ?? (trait.IsMeasurement ? GwasModel.Linear : GwasModel.Logistic),
        };
    }

    public string[] NamesIn(Corpus corpus) => Array.ConvertAll(Documents, document => Encoding.UTF8.GetString(corpus.Catalog.DocumentName(document)));

    /// <summary>The same study, whose sample i is sample <c>order[i]</c> of this one.</summary>
    public Study InOrder(int[] order)
    {
        T[] Reordered<T>(T[] items) => Array.ConvertAll(order, sample => items[sample]);
        return this with { Documents = Reordered(Documents), Values = Reordered(Values), Fixed = Array.ConvertAll(Fixed, Reordered) };
    }

    private static double[][] FixedEffects(Trait trait, string? table)
    {
        int samples = trait.Values.Length, columns = 1 + trait.Covariates.Sum(covariate => covariate.Labels?.Distinct().Count() - 1 ?? 1);
        if (samples < columns + 2)
        {
            throw new InputException($"There are {Wording.Count(samples, "sample")}, and a model with {Wording.Count(columns, "fixed effect")} "
                + $"needs at least {columns + 2}. " + (columns > 1 ? "Leave out a --covariate, or merge its labels." : "For so few, use markers."));
        }

        List<double[]> basis = [[.. Enumerable.Repeat(1 / Math.Sqrt(samples), samples)]];
        foreach ((int number, Covariate covariate) in trait.Covariates.Index())
        {
            string subject = $"{table}: the covariate {Wording.Quote(covariate.Name)}";
            if ((covariate.Labels?.Distinct().Count() ?? covariate.Numbers!.Distinct().Count()) == 1)
            {
                throw new InputException($"{subject} is the same in all the samples that are analysed. Leave it out.");
            }

            foreach (double[] column in covariate.Labels is { } labels ? Indicators(labels) : [covariate.Numbers!])
            {
                basis.Add(Remainder(column, basis) ?? throw new InputException(
                    $"{subject} is collinear with {Wording.Some(trait.Covariates.Take(number).Select(earlier => Wording.Quote(earlier.Name)))}: "
                    + "it repeats what they say, in whole or for one of its labels. Leave one of them out."));
            }
        }

        return [.. basis];
    }

    private static IEnumerable<double[]> Indicators(string[] labels) =>
        labels.Distinct().Skip(1).Select(chosen => Array.ConvertAll(labels, label => label == chosen ? 1.0 : 0));

    /// <summary>What an orthonormal basis leaves of a column, at length 1; null if that is nothing.</summary>
    private static double[]? Remainder(double[] column, IEnumerable<double[]> basis)
    {
        double[] rest = Array.ConvertAll(column, value => value - column[0]);
        double before = Math.Sqrt(Vectors.Dot(rest, rest));
        foreach (double[] known in basis)
        {
            Vectors.AddScaled(rest, known, -Vectors.Dot(rest, known));
        }

        double after = Math.Sqrt(Vectors.Dot(rest, rest));
        return after > LeastOwnShare * before ? Array.ConvertAll(rest, value => value / after) : null;
    }
}
