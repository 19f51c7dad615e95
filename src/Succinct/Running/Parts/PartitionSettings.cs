using Succinct.Text;

namespace Succinct.Running.Parts;

/// <summary>All that a partition depends on beside the input and the thresholds. A work folder keeps it, so every machine divides alike.</summary>
/// <param name="Limit">The memory for one part.</param>
/// <param name="SampleRate">The rate, where the user chose it.</param>
/// <param name="Threads">The threads.</param>
/// <param name="Kind">The alphabet.</param>
/// <param name="Reading">What reading needs.</param>
/// <param name="AnchorDatabase">The database that the anchor is taken from.</param>
internal sealed record PartitionSettings(long Limit, int? SampleRate, int Threads, TextKind Kind, ReadingCost Reading, int AnchorDatabase);
