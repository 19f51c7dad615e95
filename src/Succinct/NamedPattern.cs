namespace Succinct;

/// <summary>A pattern as a file gave it.</summary>
public sealed class NamedPattern
{
    private readonly byte[] _letters;

    internal NamedPattern(string? name, byte[] letters) => (Name, _letters) = (name, letters);

    /// <summary>The first word of its FASTA header; null where it has none.</summary>
    public string? Name { get; }

    /// <summary>Its letters, for <see cref="SequenceIndex.Query"/>.</summary>
    public byte[] ToBytes() => [.. _letters];
}
