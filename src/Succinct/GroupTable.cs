namespace Succinct;

/// <summary>A phenotype table that sorts documents into one database for each label.</summary>
/// <param name="Path">The table's file.</param>
/// <param name="Column">The column of labels; the last when null.</param>
/// <param name="Positive">The label of the first database; worked out when null.</param>
public sealed record GroupTable(string Path, string? Column = null, string? Positive = null)
{
    /// <summary>Whether to throw if no label is clearly the positive one. Turn it off if the order of the databases does not matter.</summary>
    public bool RequirePositive { get; init; } = true;
}
