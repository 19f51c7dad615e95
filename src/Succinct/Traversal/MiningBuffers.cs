using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Sizes that change no answer. Tests shrink them to reach every path on small inputs.</summary>
/// <param name="BlockRows">The rows decoded at a time.</param>
/// <param name="PlainNodes">How many of the deepest open nodes are kept in plain arrays. At least 64.</param>
/// <param name="SpoolBytes">The results kept in memory before they go to a temporary file.</param>
/// <param name="RowsWorthSkipping">The number of rows that take about as long to traverse as one lookup in the stored frequencies.</param>
internal sealed record MiningBuffers(int BlockRows = RowBlock.MostRows, int PlainNodes = 2048, int SpoolBytes = 4 << 20, int RowsWorthSkipping = 256);
