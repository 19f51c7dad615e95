using Succinct.Index.Sampled;
using Succinct.Mining.Rules;

namespace Succinct.Mining;

/// <summary>One question put to an index.</summary>
/// <param name="Index">The index.</param>
/// <param name="DatabaseOfDocument">Each document's database, or -1 where it is left out.</param>
/// <param name="Databases">The number of databases.</param>
/// <param name="Rule">What passes.</param>
/// <param name="Options">What is kept of that.</param>
internal sealed record MiningTask(SampledIndex Index, int[] DatabaseOfDocument, int Databases, Rule Rule, MiningOptions Options);
