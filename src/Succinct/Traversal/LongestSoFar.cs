namespace Succinct.Traversal;

/// <summary>The length of the longest string that the threads of one traversal have seen, so that they can skip shorter ones.</summary>
/// <param name="highestTotal">A separate length is kept for each total frequency up to this. With zero, one length is shared by all.</param>
internal sealed class LongestSoFar(int highestTotal)
{
    private readonly int[] _lengths = new int[highestTotal + 1];

    /// <summary>Notes a string, and tells whether it is as long as any before it.</summary>
    public bool Admits(int total, int length)
    {
        ref int longest = ref _lengths[Math.Min(total, highestTotal)];
        int seen;
        while (length > (seen = Volatile.Read(ref longest)))
        {
            Interlocked.CompareExchange(ref longest, length, seen);
        }

        return length == seen;
    }
}
