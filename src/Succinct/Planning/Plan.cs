using Succinct.Index;
using Succinct.Text;

namespace Succinct.Planning;

/// <summary>How one index is built, and the peak of the process that builds and uses it.</summary>
/// <param name="Symbols">The symbols that it indexes.</param>
/// <param name="Layout">How it is built.</param>
/// <param name="Bytes">The peak resident memory.</param>
internal readonly record struct Sizing(long Symbols, IndexLayout Layout, long Bytes);

/// <summary>How a job will be run. It holds only numbers, and never changes.</summary>
/// <param name="Kind">The alphabet.</param>
/// <param name="Symbols">The symbols of the whole input.</param>
/// <param name="Threads">The threads of every phase.</param>
/// <param name="Parts">The parts. In the sampled form the anchor is the first. An undivided run is its own only part.</param>
/// <param name="Gathering">The process that gathers the parts' tables; null for an undivided run.</param>
internal sealed record Plan(TextKind Kind, long Symbols, int Threads, IReadOnlyList<Sizing> Parts, Sizing? Gathering = null)
{
    /// <summary>The form of every index of the run.</summary>
    public IndexForm Form => Parts[0].Layout.Form;

    public long PeakBytes => Math.Max(Gathering?.Bytes ?? 0, Parts.Max(part => part.Bytes));
}
