namespace Succinct.Input.Formats;

/// <summary>The formats that hold features beside their sequence.</summary>
internal enum AnnotatedFormat
{
    GenBank,
    Embl,
    Gff,
}

/// <summary>A stretch of a record, from 0 and with its end excluded.</summary>
internal readonly record struct Interval(long Start, long End, bool IsReverse)
{
    /// <summary>The record that it lies in, where that is not its feature's own.</summary>
    public string? Remote { get; init; }
}

/// <summary>A gene, or a transcript or product of one.</summary>
/// <param name="Type">Its key or type, as the file spells it.</param>
/// <param name="Parts">Where it lies. GenBank and EMBL give the parts from 5' to 3'; GFF3 gives a feature for each.</param>
/// <param name="Line">The line on which it starts.</param>
internal sealed record Feature(string Type, IReadOnlyList<Interval> Parts, long Line)
{
    public string? Gene { get; init; }

    public string? LocusTag { get; init; }

    public string? Id { get; init; }

    /// <summary>GFF3's <c>Name</c>.</summary>
    public string? DisplayName { get; init; }

    public string? ProteinId { get; init; }

    /// <summary>The <see cref="Id"/> of the feature that this is a part of, in GFF3. A line with several gives a feature for each.</summary>
    public string? Parent { get; init; }

    public string? Product { get; init; }

    /// <summary>The bases before its first whole codon.</summary>
    public int Phase { get; init; }

    /// <summary>The number of its genetic code, as the file spells it.</summary>
    public string? TranslationTable { get; init; }

    public bool IsCoding => Type.Equals("CDS", StringComparison.OrdinalIgnoreCase);

    public bool IsPeptide => IsPeptideType(Type);

    /// <summary>Whether it is a gene or a messenger, which other features may be the products of.</summary>
    public bool CanEnclose => EndsWithAny(Type, "gene", "mRNA", "transcript");

    /// <summary>Whether features of a type are read. Exons, repeats and the like are not.</summary>
    public static bool IsWanted(string type) =>
        type.Equals("CDS", StringComparison.OrdinalIgnoreCase) || IsPeptideType(type) || EndsWithAny(type, "gene", "RNA", "transcript");

    private static bool IsPeptideType(string type) =>
        type is "mat_peptide" or "mature_peptide" or "mature_protein_region" or "mature_protein_region_of_CDS";

    private static bool EndsWithAny(string type, params string[] endings) =>
        Array.Exists(endings, ending => type.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}

/// <summary>What a file says about its records beside their letters. A reader fills it as it goes.</summary>
internal sealed class FileFeatures
{
    /// <summary>In GFF3, the features by the names of their records. They wait there for a sequence, which may be in another file.</summary>
    public Dictionary<string, List<Feature>> Waiting { get; } = [];

    public HashSet<string> CircularRecords { get; } = [];

    /// <summary>The lines of features whose place could not be read.</summary>
    public List<long> Unreadable { get; } = [];
}
