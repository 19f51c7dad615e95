namespace Succinct.Input.Formats;

/// <summary>The formats that hold features beside their sequence.</summary>
internal enum AnnotatedFormat
{
    GenBank,
    Embl,
    Gff,
}

/// <summary>A stretch of a record, from 0 and with its end excluded.</summary>
internal readonly record struct Interval(long Start, long End, bool IsReverse);

/// <summary>A feature with a name, such as a gene or a CDS.</summary>
/// <param name="Type">Its key or type, as the file spells it.</param>
/// <param name="Parts">Where it lies. GenBank and EMBL give the parts from 5' to 3'; GFF3 gives a feature for each.</param>
internal sealed record Feature(string Type, IReadOnlyList<Interval> Parts)
{
    public string? Gene { get; init; }

    public string? LocusTag { get; init; }

    public string? Id { get; init; }

    /// <summary>The <see cref="Id"/> of the feature that this is a part of, in GFF3.</summary>
    public string? Parent { get; init; }

    public string? Product { get; init; }

    public string? Name => Gene ?? LocusTag ?? Id;
}
