namespace Succinct.Bits;

/// <summary>Counts the native memory that one piece of work allocates, so that tests can hold it to a bound.</summary>
/// <remarks>
/// A ledger follows the execution context. It sees the thread that opened it and the tasks started from there, such as a
/// job's workers, but not unrelated work in the same process. Pages are credited to the ledger that they were charged to,
/// whichever thread frees them. It counts the bytes requested, whether or not they have been touched.
/// </remarks>
internal sealed class NativeLedger : IDisposable
{
    private static readonly AsyncLocal<NativeLedger?> Ambient = new();

    private readonly Lock _gate = new();
    private readonly NativeLedger? _outer = Ambient.Value;
    private readonly long? _failingAllocation;

    private NativeLedger(long? failingAllocation) => _failingAllocation = failingAllocation;

    /// <summary>The innermost open ledger. Outside tests there is none.</summary>
    public static NativeLedger? Current => Ambient.Value;

    public long LiveBytes { get; private set; }

    public long PeakBytes { get; private set; }

    /// <summary>The allocations attempted so far.</summary>
    public long Allocations { get; private set; }

    /// <summary>Charges allocations to a new ledger until it is disposed.</summary>
    /// <param name="failingAllocation">The allocation, counted from zero, that fails as if the system had refused it.</param>
    public static NativeLedger Open(long? failingAllocation = null) => Ambient.Value = new NativeLedger(failingAllocation);

    /// <exception cref="InsufficientMemoryException">This is the allocation that was chosen to fail.</exception>
    public void Charge(long bytes)
    {
        lock (_gate)
        {
            if (Allocations++ == _failingAllocation)
            {
                throw new InsufficientMemoryException($"Allocation {_failingAllocation} was made to fail.");
            }

            LiveBytes += bytes;
            PeakBytes = Math.Max(PeakBytes, LiveBytes);
        }
    }

    public void Credit(long bytes)
    {
        lock (_gate)
        {
            LiveBytes -= bytes;
        }
    }

    public void Dispose() => Ambient.Value = _outer;
}
