using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>Where a string starts, and the number of its set of documents.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct NumberedString(Spot Spot, int Set);

/// <summary>Strings that wait in a spool, in no promised order, until it is known which of their sets matter.</summary>
internal sealed class SpooledStrings(int memoryBytes) : IDisposable
{
    private const int ChunkStrings = 4096;

    private readonly Spool _spool = new(memoryBytes);
    private readonly List<Writer> _writers = [];

    /// <summary>Gives one thread a writer of its own.</summary>
    public Writer Open()
    {
        lock (_writers)
        {
            _writers.Add(new Writer(_spool));
            return _writers[^1];
        }
    }

    /// <summary>Reads all the strings back. No writer may be in use.</summary>
    public void ForEach(Action<NumberedString> visit, CancellationToken cancellation)
    {
        byte[] buffer = new byte[ChunkStrings * Unsafe.SizeOf<NumberedString>()];
        foreach (Spool.Chunk chunk in _writers.SelectMany(writer => writer.Flush()))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (NumberedString item in MemoryMarshal.Cast<byte, NumberedString>(_spool.Read(chunk, buffer).AsSpan(0, chunk.Length)))
            {
                visit(item);
            }
        }
    }

    public void Dispose() => _spool.Dispose();

    internal sealed class Writer(Spool spool)
    {
        private readonly List<NumberedString> _waiting = [];
        private readonly List<Spool.Chunk> _chunks = [];

        public void Add(Spot spot, int set)
        {
            _waiting.Add(new NumberedString(spot, set));
            if (_waiting.Count == ChunkStrings)
            {
                Flush();
            }
        }

        /// <returns>All that it has written.</returns>
        public List<Spool.Chunk> Flush()
        {
            if (_waiting.Count > 0)
            {
                _chunks.Add(spool.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_waiting))));
                _waiting.Clear();
            }

            return _chunks;
        }
    }
}
