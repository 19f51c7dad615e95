namespace Succinct.Input;

/// <summary>A fault in a file's content, from code that does not know the file. Its reader adds the name and line.</summary>
/// <param name="message">The fault and its mend.</param>
/// <param name="line">The line at fault, when it is not the one being read.</param>
internal sealed class LineFaultException(string message, long? line = null) : Exception(message)
{
    public InputException In(string file, long currentLine) => new($"{file}, line {line ?? currentLine}: {Message}");
}
