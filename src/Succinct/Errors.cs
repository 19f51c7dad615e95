namespace Succinct;

/// <summary>An input cannot be used. The message names the file, the place and the mend, in a line or two.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The request itself is at fault: options that contradict each other or the data's shape.</summary>
internal sealed class UsageException(string message) : Exception(message);
