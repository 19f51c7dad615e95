namespace Succinct;

/// <summary>A place in a record.</summary>
/// <param name="Document">The document's index in <see cref="SequenceIndex.Documents"/>.</param>
/// <param name="Record">The record's index in <see cref="SequenceIndex.Records"/>.</param>
/// <param name="Start">The leftmost letter in the record as it was given, from 0.</param>
/// <param name="IsReverse">Whether the record holds the reverse complement there.</param>
public readonly record struct Occurrence(int Document, int Record, long Start, bool IsReverse);

/// <summary>A unit that is counted.</summary>
/// <param name="Name">Its name, which need not be unique.</param>
/// <param name="Database">Its index in <see cref="SequenceIndex.Databases"/>; -1 where a table left it out.</param>
public readonly record struct DocumentInfo(string Name, int Database);

/// <summary>A FASTA or FASTQ entry, or a line of text.</summary>
/// <param name="Name">Its name, which need not be unique.</param>
/// <param name="Document">Its document's index in <see cref="SequenceIndex.Documents"/>.</param>
/// <param name="Length">Its length as it was given, breaks included.</param>
public readonly record struct RecordInfo(string Name, int Document, long Length);
