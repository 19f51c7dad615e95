using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Sizes that change no answer. Tests shrink them to reach every path on small inputs.</summary>
/// <param name="BlockRows">The rows decoded at a time.</param>
/// <param name="PlainNodes">How many of the deepest open nodes are kept in plain arrays. At least 64.</param>
/// <param name="SpoolBytes">The results kept in memory before they go to a temporary file.</param>
/// <param name="RowsWorthSkipping">The number of rows that take about as long to traverse as one lookup in the stored frequencies.</param>
/// <param name="RunBytes">The results that one thread of a parsed index sorts at a time.</param>
/// <param name="MostRunsMerged">A bound on the sorted runs that are merged at once.</param>
internal sealed record MiningBuffers(
    int BlockRows = RowBlock.MostRows,
    int PlainNodes = 2048,
    int SpoolBytes = 4 << 20,
    int RowsWorthSkipping = 256,
    int RunBytes = 2 << 20,
    int MostRunsMerged = int.MaxValue)
{
    /// <summary>A row of a parsed index's dictionary takes twice the space of another.</summary>
    public int DictionaryRows => (BlockRows + 1) / 2;
}
