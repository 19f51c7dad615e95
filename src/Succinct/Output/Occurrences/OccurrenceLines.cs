using Succinct.Index;
using Succinct.Search;

namespace Succinct.Output.Occurrences;

/// <summary>An output format that lists where patterns occur. Implementations must be thread-safe.</summary>
internal abstract class OccurrenceLines
{
    public virtual void WriteHeader(OutputBuffer output)
    {
    }

    /// <summary>Roughly the bytes that a pattern's lines take, which sizes the batches.</summary>
    public abstract long EstimateBytes(in Locus locus);

    /// <summary>Writes the lines of the locator's current pattern.</summary>
    /// <param name="locator">The calling thread's own.</param>
    /// <param name="row">The pattern's number, from 1.</param>
    /// <param name="output">The calling thread's own.</param>
    /// <returns>Whether the format took the pattern.</returns>
    public abstract bool Write(Locator locator, long row, OutputBuffer output);
}
