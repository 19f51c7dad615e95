using Succinct.Bits;

namespace Succinct.Text;

/// <summary>A number for each document, record or segment, however it is stored. Any number of threads may read it.</summary>
internal abstract class Column<T> : IDisposable
    where T : unmanaged
{
    public abstract long Length { get; }

    public abstract long Bytes { get; }

    public abstract T this[long index] { get; }

    public IEnumerable<T> Values()
    {
        for (long index = 0; index < Length; index++)
        {
            yield return this[index];
        }
    }

    public abstract void Dispose();
}

/// <summary>A column as a saved index holds it, which is read in place.</summary>
internal sealed class PlainColumn<T>(NativeBuffer<T> values) : Column<T>
    where T : unmanaged
{
    public override long Length => values.Length;

    public override long Bytes => values.Bytes;

    public override T this[long index] => values[index];

    public override void Dispose() => values.Dispose();
}
