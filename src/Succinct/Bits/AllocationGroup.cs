namespace Succinct.Bits;

/// <summary>Owns the native memory of an object that needs several allocations. Not thread-safe.</summary>
/// <remarks>
/// When a constructor throws, its caller has no object to dispose. So when one allocation of a group fails, the group
/// frees the earlier ones before the exception leaves it, and the constructor needs no handler of its own.
/// </remarks>
internal sealed class AllocationGroup : IDisposable
{
    private readonly List<IDisposable> _members = [];

    public NativeBuffer<T> Allocate<T>(long length)
        where T : unmanaged => Add(() => new NativeBuffer<T>(length));

    public ScratchArray<T> Scratch<T>()
        where T : unmanaged => Add(() => new ScratchArray<T>());

    /// <summary>Creates an object that holds native memory, and disposes it with the group.</summary>
    public T Add<T>(Func<T> create)
        where T : IDisposable
    {
        try
        {
            T member = create();
            _members.Add(member);
            return member;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Disposes the members, the newest first.</summary>
    public void Dispose()
    {
        for (int i = _members.Count - 1; i >= 0; i--)
        {
            _members[i].Dispose();
        }

        _members.Clear();
    }
}
