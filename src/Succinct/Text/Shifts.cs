using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>From a position on, the text as given is this many code points further ahead of the text as indexed.</summary>
internal readonly record struct Shift(long Position, long Amount);

/// <summary>What dropping punctuation and composing letters did to places, in about a byte for each change. Any number of threads may use it.</summary>
/// <remarks>docs/index-format.md has the coding. The checkpoints for searching are made when a place is first asked for.</remarks>
internal sealed class Shifts : IDisposable
{
    public const int MostEntryBytes = 20;

    private const int CheckpointSpacing = 32;

    private readonly Lazy<List<Cursor>> _checkpoints;

    /// <summary>Takes over the coded entries.</summary>
    public Shifts(NativeBuffer<byte> entries) => (Entries, _checkpoints) = (entries, new(MakeCheckpoints));

    public NativeBuffer<byte> Entries { get; }

    /// <summary>About what the checkpoints of a text take, once a place is asked for.</summary>
    public static long CheckpointBytesFor(long slots) => slots / 16;

    /// <summary>Codes a shift that lies some letters after the previous one.</summary>
    public static ReadOnlySpan<byte> Code(long distance, long amount, Span<byte> room)
    {
        int bytes = 0;
        Leb128.Write((distance << 1) | (amount == 1 ? 0L : 1L), room, ref bytes);
        if (amount != 1)
        {
            Leb128.Write((amount << 1) ^ (amount >> 63), room, ref bytes);
        }

        return room[..bytes];
    }

    /// <summary>The sum of the shifts at and before a position.</summary>
    public long SumTo(long position) => LastBy(position).Sum;

    /// <summary>The shifts after one position, up to and including another.</summary>
    public IEnumerable<Shift> Between(long start, long last)
    {
        for (Cursor before = LastBy(start); Next(before) is var next && next.Position <= last; before = next)
        {
            yield return new Shift(next.Position, next.Sum - before.Sum);
        }
    }

    public void Dispose() => Entries.Dispose();

    private Cursor LastBy(long position)
    {
        ReadOnlySpan<Cursor> checkpoints = CollectionsMarshal.AsSpan(_checkpoints.Value);
        Cursor cursor = checkpoints[Math.Max(0, checkpoints.CountBelow(new Cursor(position + 1, 0, 0)) - 1)];
        while (Next(cursor) is var next && next.Position <= position)
        {
            cursor = next;
        }

        return cursor;
    }

    private Cursor Next(in Cursor cursor)
    {
        if (cursor.Offset == Entries.Length)
        {
            return cursor with { Position = long.MaxValue };
        }

        ReadOnlySpan<byte> bytes = Entries.Slice(cursor.Offset, (int)Math.Min(MostEntryBytes, Entries.Length - cursor.Offset));
        int read = 0;
        long head = Leb128.Read(bytes, ref read), folded = (head & 1) == 0 ? 2 : Leb128.Read(bytes, ref read);
        return new Cursor(cursor.Position + (head >>> 1), cursor.Sum + ((folded >>> 1) ^ -(folded & 1)), cursor.Offset + read);
    }

    private List<Cursor> MakeCheckpoints()
    {
        List<Cursor> checkpoints = [];
        long count = 0;
        for (Cursor cursor = default; cursor.Position != long.MaxValue; cursor = Next(cursor))
        {
            if (count++ % CheckpointSpacing == 0)
            {
                checkpoints.Add(cursor);
            }
        }

        return checkpoints;
    }

    /// <summary>An entry's position, the sum up to it, and where the next entry is coded.</summary>
    private readonly record struct Cursor(long Position, long Sum, long Offset) : IComparable<Cursor>
    {
        public int CompareTo(Cursor other) => Position.CompareTo(other.Position);
    }
}
