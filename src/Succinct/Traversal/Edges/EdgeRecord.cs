using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>An edge and its frequencies as bytes, for a <see cref="Spool"/>.</summary>
internal static class EdgeRecord
{
    public static int Bytes(int databases) => Unsafe.SizeOf<Edge>() + (sizeof(int) * databases);

    /// <summary>The size of as many whole records as fit in some bytes, and of at least one.</summary>
    public static int ChunkBytes(int databases, int most) => Math.Max(1, most / Bytes(databases)) * Bytes(databases);

    public static void Write(in Edge edge, ReadOnlySpan<int> frequencies, Span<byte> record)
    {
        MemoryMarshal.Write(record, edge);
        MemoryMarshal.AsBytes(frequencies).CopyTo(record[Unsafe.SizeOf<Edge>()..]);
    }

    public static Edge EdgeOf(ReadOnlySpan<byte> record) => MemoryMarshal.Read<Edge>(record);

    public static ReadOnlySpan<int> FrequenciesOf(ReadOnlySpan<byte> record) => MemoryMarshal.Cast<byte, int>(record[Unsafe.SizeOf<Edge>()..]);
}
