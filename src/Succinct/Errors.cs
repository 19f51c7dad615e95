namespace Succinct;

/// <summary>An input cannot be used. The message names the file and the place, and says how to fix it.</summary>
/// <param name="message">What is wrong, for the user.</param>
/// <param name="cause">The failure behind it, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The request itself is at fault: options that contradict each other or the data's shape.</summary>
/// <param name="message">What is wrong, for the user. Options are named as on the command line.</param>
public sealed class UsageException(string message) : Exception(message);

/// <summary>A job cannot fit in the memory that it may use. No long work has been done.</summary>
/// <param name="message">What is needed and what is allowed, for the user.</param>
/// <param name="neededBytes">A limit under which the job would run.</param>
public sealed class MemoryLimitException(string message, long neededBytes) : Exception(message)
{
    /// <summary>A limit under which the job would run.</summary>
    public long NeededBytes => neededBytes;
}
