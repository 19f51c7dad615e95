using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Gwas;

/// <summary>Brings kinship from any source to one scale.</summary>
internal static class Kinship
{
    /// <summary>Rounding in a table may leave eigenvalues this far below zero, where their mean is 1.</summary>
    private const double Rounding = 0.01;

    /// <summary>Centres the matrix, and scales the mean of its diagonal to 1.</summary>
    /// <returns>Whether that mean was positive.</returns>
    public static bool Standardise(SymmetricMatrix kinship)
    {
        kinship.Centre();
        double mean = Enumerable.Range(0, kinship.Size).Average(sample => kinship[sample, sample]);
        for (int row = 0; row < kinship.Size && mean > 0; row++)
        {
            Vectors.Scale(kinship.Row(row), 1 / mean);
        }

        return mean > 0;
    }

    /// <summary>Reads a table, and refuses one that cannot be a covariance.</summary>
    /// <exception cref="InputException">The table is broken, or does not match the samples.</exception>
    public static SymmetricMatrix Read(string path, string[] names, AllocationGroup owner, Job job)
    {
        SymmetricMatrix kinship = owner.Add(() => new SymmetricMatrix(names.Length));
        KinshipTable.Read(path, names, kinship, job.Cancellation);
        using var trial = new Projection(kinship, [], job);
        if (!Standardise(kinship) || double.IsNaN(trial.Fit(1, _ => Rounding, new double[names.Length], isWhole: false)))
        {
            throw new InputException($"{path}: these numbers cannot be covariances, since the table is constant or not positive semi-definite.\n"
                + "Give similarities and not distances, or leave --kinship out.");
        }

        return kinship;
    }
}
