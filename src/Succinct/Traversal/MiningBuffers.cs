using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Sizes that change no answer. Tests shrink them to reach every path on small inputs.</summary>
/// <param name="BlockRows">The rows decoded at a time.</param>
/// <param name="PlainNodes">The open nodes kept plain, above the succinct ones. At least 64.</param>
/// <param name="SpoolBytes">The results kept in memory before they go to a temporary file.</param>
/// <param name="RowsWorthSkipping">The rows whose traversal costs about as much as one look at the stored frequencies.</param>
internal sealed record MiningBuffers(int BlockRows = RowBlock.MostRows, int PlainNodes = 2048, int SpoolBytes = 4 << 20, int RowsWorthSkipping = 256);
