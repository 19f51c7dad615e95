namespace Succinct.Input;

/// <summary>An error in a file's content, thrown by code that does not know the file. The reader adds the name and the line.</summary>
/// <param name="message">What is wrong, and how to fix it.</param>
/// <param name="line">The line at fault, when it is not the one being read.</param>
internal sealed class LineFaultException(string message, long? line = null) : Exception(message)
{
    public InputException In(string file, long currentLine) => new($"{file}, line {line ?? currentLine}: {Message}");
}
