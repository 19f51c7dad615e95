using Succinct.Input.Packing;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Input that has been read and measured. Where its letters were kept, it can become a <see cref="Corpus"/>.</summary>
internal sealed class StagedInput(FileStager stager) : IDisposable
{
    public required List<StagedSource> Sources { get; init; }

    public required TextKind Kind { get; init; }

    public required IReadOnlyList<Database> Databases { get; init; }

    public required ReadReport Report { get; init; }

    /// <summary>Each document's group, where a table overrides the samples' databases.</summary>
    public int[]? GroupOfDocument { get; init; }

    /// <summary>The memory that reading took beside the sequences.</summary>
    public ReadingCost Cost { get; init; }

    public TextShape Shape => TextShape.Sum(Sources.Select(sample => sample.Shape));

    public bool HoldsLetters => !stager.HasDiscarded;

    /// <summary>Drains the staged letters, so it works once.</summary>
    public Corpus ToCorpus()
    {
        if (!HoldsLetters)
        {
            throw new InvalidOperationException("The sequences were measured but not kept.");
        }

        using var parts = new CorpusAssembler(Sources, Kind.BothStrands);
        GroupOfDocument?.AsSpan(0, parts.DatabaseOfDocument.Length).CopyTo(parts.DatabaseOfDocument);
        return parts.ToCorpus(Kind.Alphabet, Databases, Report);
    }

    public void Dispose() => stager.Dispose();
}

/// <summary>What is wanted of one reading.</summary>
/// <param name="Allowance">The most bytes of sequences and names to keep. Past it, they are only measured.</param>
/// <param name="Hashes">Whether to work out the digests of records.</param>
/// <param name="OnPipe">Makes the exception for a file that cannot be read twice, where that is a fault.</param>
internal sealed record Staging(long Allowance = long.MaxValue, bool Hashes = false, Func<string, Exception>? OnPipe = null);
