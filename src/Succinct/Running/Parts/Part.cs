using Succinct.Text;

namespace Succinct.Running.Parts;

/// <summary>Documents of one database, and where to read them.</summary>
/// <param name="Database">The database.</param>
/// <param name="Shape">Their size.</param>
/// <param name="Digest">The sum of their hashes, which depends on neither their names nor their order.</param>
/// <param name="Sources">Their files.</param>
internal sealed record Part(int Database, TextShape Shape, UInt128 Digest, IReadOnlyList<PartSource> Sources);

/// <summary>The files of one named document, or with no name, one file and some of its records.</summary>
/// <param name="Name">The document's name.</param>
/// <param name="Paths">The files.</param>
/// <param name="Records">The records, as ascending pairs of an inclusive start and an exclusive end. It is empty for a named document.</param>
internal sealed record PartSource(string? Name, string[] Paths, long[] Records);
