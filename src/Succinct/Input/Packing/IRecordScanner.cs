using Succinct.Input.Sources;

namespace Succinct.Input.Packing;

/// <summary>Takes the DNA or protein that one thread reads, in place of a text that would hold it.</summary>
internal interface IRecordScanner
{
    void BeginFile(InputFile file);

    /// <summary>Takes the next positions of the open record as the file spells them: letters in either case, and what breaks the sequence.</summary>
    void Append(ReadOnlySpan<byte> letters);

    /// <param name="number">Its number among those of the file that are kept, from 0.</param>
    void EndRecord(int number);

    void EndFile();
}
