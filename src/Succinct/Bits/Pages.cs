using System.Runtime.InteropServices;

namespace Succinct.Bits;

/// <summary>Zeroed memory from the system, resident only once touched.</summary>
/// <remarks>
/// On Linux, large blocks bypass malloc, which would keep freed blocks of up to 32 MiB. They also ask for huge pages,
/// which spare random access most of its TLB misses. Pages that are never disposed are freed by the handle's finalizer.
/// </remarks>
internal sealed unsafe partial class Pages : SafeHandle
{
    public const int CacheLine = 64;
    public const long HugePage = 2 << 20;

    private const long SmallestMapping = 64 << 10;
    private const int ReadAndWrite = 0x3;
    private const int PrivateAnonymous = 0x22;
    private const int AdviseHugePages = 14;

    // Only glibc has it.
    private static readonly bool CanTrim = OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out _);

    private readonly NativeLedger? _ledger = NativeLedger.Current;
    private readonly long _bytes;
    private nuint _mappedBytes;

    /// <exception cref="OutOfMemoryException">The system refused the memory.</exception>
    public Pages(long bytes)
        : base(invalidHandleValue: 0, ownsHandle: true)
    {
        _bytes = bytes;
        _ledger?.Charge(bytes);
        try
        {
            Start = bytes >= SmallestMapping && OperatingSystem.IsLinux() ? MapAnonymous() : AllocateOnHeap();
        }
        catch
        {
            _ledger?.Credit(bytes);
            throw;
        }
    }

    /// <summary>The first byte, aligned to at least a cache line.</summary>
    public byte* Start { get; }

    public override bool IsInvalid => handle == 0;

    /// <summary>Rounds an address up to a multiple of a power of two.</summary>
    public static byte* AlignUp(void* address, long alignment) => (byte*)(((long)address + alignment - 1) & -alignment);

    /// <summary>Makes malloc return the free pages between its blocks to the system.</summary>
    public static void TrimHeap()
    {
        if (CanTrim)
        {
            _ = Trim(0);
        }
    }

    protected override bool ReleaseHandle()
    {
        if (_mappedBytes == 0)
        {
            NativeMemory.Free((void*)handle);
        }
        else
        {
            _ = Unmap((void*)handle, _mappedBytes);
        }

        _ledger?.Credit(_bytes);
        return true;
    }

    private byte* AllocateOnHeap()
    {
        void* block = NativeMemory.AllocZeroed((nuint)(_bytes + CacheLine));
        SetHandle((nint)block);
        return AlignUp(block, CacheLine);
    }

    private byte* MapAnonymous()
    {
        bool isHuge = _bytes >= HugePage;
        long alignment = isHuge ? HugePage : CacheLine;
        _mappedBytes = (nuint)(_bytes + alignment);
        void* block = Map(null, _mappedBytes, ReadAndWrite, PrivateAnonymous, -1, 0);
        if ((nint)block == -1)
        {
            throw new InsufficientMemoryException($"The system refused {_bytes >> 20} MiB of memory.");
        }

        SetHandle((nint)block);
        byte* start = AlignUp(block, alignment);
        if (isHuge)
        {
            // This is only advice: a kernel without huge pages declines it, and the memory works all the same.
            _ = Advise(start, (nuint)(_bytes & -HugePage), AdviseHugePages);
        }

        return start;
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial void* Map(void* address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int Trim(nuint keptBytes);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(void* address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
