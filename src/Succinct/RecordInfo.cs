namespace Succinct;

/// <summary>A FASTA or FASTQ entry, or a line of text.</summary>
/// <param name="Name">Its name, which need not be unique.</param>
/// <param name="Document">Its document's index in <see cref="SequenceIndex.Documents"/>.</param>
/// <param name="Length">Its length as it was given, breaks included. For characters and words it counts code points.</param>
public readonly record struct RecordInfo(string Name, int Document, long Length);
