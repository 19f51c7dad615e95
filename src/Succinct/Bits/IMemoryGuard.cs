namespace Succinct.Bits;

/// <summary>Checks the integrity of memory that is mapped from a file.</summary>
internal unsafe interface IMemoryGuard
{
    /// <summary>Throws unless the bytes lie in the file and are as they were written.</summary>
    void Verify(void* start, long bytes);
}
