using Succinct.Mining;

namespace Succinct.Markers;

/// <summary>The second database, where the index holds only the first.</summary>
internal interface IStreamedNegatives
{
    /// <summary>How many of them hold a window that enough positives hold. Any number of threads may ask.</summary>
    int FrequencyOf(ReadOnlySpan<byte> window);

    /// <summary>Does what <see cref="RegionNotes.WithChanges"/> does, by reading them again.</summary>
    Region[] WithChanges(Region[] regions, Findings windows);
}
