using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>Stands for a set of documents. It is a 128-bit hash, so two sets never share one in practice.</summary>
internal readonly record struct SetKey(ulong Low, ulong High)
{
    /// <param name="packed">What <see cref="DocumentSet.Pack"/> gave.</param>
    /// <param name="variant">Tells apart sets that have the same members.</param>
    public static SetKey Of(ReadOnlySpan<byte> packed, long variant = 0) =>
        Unsafe.BitCast<UInt128, SetKey>(XxHash128.HashToUInt128(packed, seed: variant));

    public override int GetHashCode() => (int)Low;
}

/// <summary>Numbers the distinct sets of documents, and keeps a summary of each one's strings. Many threads may add at once.</summary>
/// <remarks>The numbers follow the order of arrival, so no result may depend on them unless one thread adds.</remarks>
/// <param name="join">Gives the summary of a set from its earlier one and that of a further string.</param>
/// <param name="mostSets">About how many sets it takes. Later ones get no number.</param>
internal sealed class DistinctSets<T>(Func<T, T, T> join, int mostSets = int.MaxValue)
    where T : struct
{
    public const int NoNumber = -1;

    private const int ShardBits = 6;

    private readonly Dictionary<SetKey, (int Number, T Summary)>[] _shards =
        [.. Enumerable.Range(0, 1 << ShardBits).Select(_ => new Dictionary<SetKey, (int, T)>())];

    private int _count;

    /// <summary>A table's entry and bucket, in a table that has just doubled.</summary>
    public static int BytesPerSet => 2 * (Unsafe.SizeOf<(SetKey, int, T)>() + (3 * sizeof(int)));

    public int Count => _count;

    /// <summary>Adds a string's summary to that of its set.</summary>
    public (int Number, T Summary, bool IsNew) Add(SetKey set, T summary)
    {
        Dictionary<SetKey, (int Number, T Summary)> shard = _shards[set.High >> (64 - ShardBits)];
        lock (shard)
        {
            ref (int Number, T Summary) known = ref CollectionsMarshal.GetValueRefOrNullRef(shard, set);
            if (!Unsafe.IsNullRef(ref known))
            {
                return (known.Number, known.Summary = join(known.Summary, summary), false);
            }

            if (_count >= mostSets)
            {
                return (NoNumber, summary, true);
            }

            int number = Interlocked.Increment(ref _count) - 1;
            shard.Add(set, (number, summary));
            return (number, summary, true);
        }
    }

    /// <summary>The summaries by number. It starts afresh, and keeps its room for other sets.</summary>
    public T[] TakeAll()
    {
        var summaries = new T[_count];
        foreach (Dictionary<SetKey, (int, T)> shard in _shards)
        {
            foreach ((int number, T summary) in shard.Values)
            {
                summaries[number] = summary;
            }

            shard.Clear();
        }

        _count = 0;
        return summaries;
    }
}
