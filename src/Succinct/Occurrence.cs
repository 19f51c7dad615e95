namespace Succinct;

/// <summary>A place in a record.</summary>
/// <param name="Document">The document's index in <see cref="SequenceIndex.Documents"/>.</param>
/// <param name="Record">The record's index in <see cref="SequenceIndex.Records"/>.</param>
/// <param name="Start">The leftmost letter in the record as it was given, from 0. For characters and words it counts code points.</param>
/// <param name="IsReverse">Whether the record holds the reverse complement there.</param>
public readonly record struct Occurrence(int Document, int Record, long Start, bool IsReverse);
