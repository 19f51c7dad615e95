namespace Succinct;

/// <summary>When a primer binds, and when two that do give a product.</summary>
public sealed record PcrOptions
{
    /// <summary>The largest <see cref="Mismatches"/>.</summary>
    public const int MostMismatches = 10;

    /// <summary>The largest <see cref="MaxProduct"/>.</summary>
    public const int LongestProduct = 1_000_000;

    /// <summary>The substitutions that a primer's site may have.</summary>
    public int Mismatches { get; init; } = 2;

    /// <summary>How many bases at a primer's 3′ end must all match.</summary>
    public int ExactEnd { get; init; } = 3;

    /// <summary>The most bases of a product, both primers included.</summary>
    public int MaxProduct { get; init; } = 3000;

    /// <summary>Whether to keep each product's letters, which <see cref="PcrResult.Products"/> and <see cref="PcrResult.WriteProductsTo"/> need.</summary>
    public bool ListProducts { get; init; }

    /// <summary>All cores when null.</summary>
    public int? Threads { get; init; }

    internal void Check()
    {
        if (Mismatches is < 0 or > MostMismatches || ExactEnd < 0 || MaxProduct is < 1 or > LongestProduct)
        {
            throw new UsageException($"Give --mismatches from 0 to {MostMismatches}, --exact-end from 0, and --max-product from 1 to {LongestProduct}.");
        }
    }
}
