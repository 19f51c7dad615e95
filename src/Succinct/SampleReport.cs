namespace Succinct;

/// <summary>What <see cref="SequenceSet.WriteSample"/> took.</summary>
/// <param name="Symbols">The sample's indexed length.</param>
/// <param name="Documents">Its documents, in all databases together.</param>
/// <param name="WholeDocuments">False where it holds only the start of each.</param>
public sealed record SampleReport(long Symbols, int Documents, bool WholeDocuments);
