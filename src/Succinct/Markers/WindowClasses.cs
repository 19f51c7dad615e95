using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Markers;

/// <summary>Windows grouped by their frequencies and by the positive documents that hold them. Neighbouring windows mostly share a class.</summary>
/// <remarks>A class's key is its two frequencies, and then the gaps between its documents, all in <see cref="Leb128"/>.</remarks>
internal sealed class WindowClasses
{
    private const int LongestNumber = 5;
    private const int BytesPerClass = 128;

    private readonly Dictionary<byte[], int> _numbers = new(EqualityComparer<byte[]>.Create((first, second) => first.AsSpan().SequenceEqual(second), HashOf));
    private readonly List<byte[]> _keys = [];
    private readonly List<long> _windows = [];

    /// <summary>About what the classes take, and <see cref="ChooseOwners"/> beside them.</summary>
    public long Bytes { get; private set; }

    /// <param name="frequencies">A window's frequencies.</param>
    /// <param name="documents">The documents that hold it, ascending. Those that are not positive are passed over.</param>
    /// <param name="databaseOfDocument">Zero for a positive document.</param>
    public static byte[] KeyOf(ReadOnlySpan<int> frequencies, ReadOnlySpan<int> documents, int[] databaseOfDocument)
    {
        int most = LongestNumber * (2 + documents.Length), length = 0, previous = 0;
        Span<byte> key = most <= 4096 ? stackalloc byte[most] : new byte[most];
        Leb128.Write(frequencies[0], key, ref length);
        Leb128.Write(frequencies[1], key, ref length);
        foreach (int document in documents)
        {
            if (databaseOfDocument[document] == 0)
            {
                Leb128.Write(document - previous, key, ref length);
                previous = document;
            }
        }

        return key[..length].ToArray();
    }

    /// <summary>Counts a window, and returns the number of its class.</summary>
    public int Add(byte[] key)
    {
        if (!_numbers.TryGetValue(key, out int number))
        {
            _numbers[key] = number = _keys.Count;
            _keys.Add(key);
            _windows.Add(0);
            Bytes += BytesPerClass + (2L * key.Length);
        }

        _windows[number]++;
        return number;
    }

    public long WindowsOf(int number) => _windows[number];

    public (int Positive, int Negative) FrequenciesOf(int number)
    {
        int offset = 0;
        return ((int)Leb128.Read(_keys[number], ref offset), (int)Leb128.Read(_keys[number], ref offset));
    }

    /// <summary>For each class, the document that places it: again and again, the first of those that hold most windows not yet placed.</summary>
    public int[] ChooseOwners(int documents, CancellationToken cancellation)
    {
        long[] unplaced = new long[documents];
        ForEachHolding((number, document, _) => unplaced[document] += _windows[number], documents);
        using NativeBuffer<byte> lists = ListByDocument(documents, out long[] starts);
        int[] owners = new int[_keys.Count];
        Array.Fill(owners, -1);

        // Counts only fall, so a document whose count in the queue is still right is the best.
        var queue = new PriorityQueue<int, (long Negated, int Document)>(
            Enumerable.Range(0, documents).Where(document => unplaced[document] > 0).Select(document => (document, (-unplaced[document], document))));
        while (queue.TryDequeue(out int best, out (long Negated, int Document) queued))
        {
            cancellation.ThrowIfCancellationRequested();
            if (unplaced[best] == -queued.Negated)
            {
                Place(best, lists.Slice(starts[best], checked((int)(starts[best + 1] - starts[best]))), owners, unplaced);
            }
            else if (unplaced[best] > 0)
            {
                queue.Enqueue(best, (-unplaced[best], best));
            }
        }

        return owners;
    }

    private static int HashOf(byte[] key)
    {
        var hash = default(HashCode);
        hash.AddBytes(key);
        return hash.ToHashCode();
    }

    private void Place(int owner, ReadOnlySpan<byte> list, int[] owners, long[] unplaced)
    {
        for (int offset = 0, number = 0; offset < list.Length;)
        {
            number += (int)Leb128.Read(list, ref offset);
            if (owners[number] < 0)
            {
                owners[number] = owner;
                for (int at = FirstGapOf(number), document = 0; at < _keys[number].Length;)
                {
                    document += (int)Leb128.Read(_keys[number], ref at);
                    unplaced[document] -= _windows[number];
                }
            }
        }
    }

    /// <summary>For each document, the gaps between the numbers of its classes.</summary>
    private NativeBuffer<byte> ListByDocument(int documents, out long[] starts)
    {
        long[] ends = new long[documents + 1];
        byte[] coded = new byte[LongestNumber];
        int Code(int gap)
        {
            int length = 0;
            Leb128.Write(gap, coded, ref length);
            return length;
        }

        ForEachHolding((_, document, gap) => ends[document + 1] += Code(gap), documents);
        for (int document = 0; document < documents; document++)
        {
            ends[document + 1] += ends[document];
        }

        starts = [.. ends];
        var lists = new NativeBuffer<byte>(ends[documents]);
        ForEachHolding(
            (_, document, gap) =>
            {
                int length = Code(gap);
                coded.AsSpan(0, length).CopyTo(lists.Slice(ends[document], length));
                ends[document] += length;
            },
            documents);
        return lists;
    }

    /// <summary>Calls back with each class, each of its documents, and the gap since that document's previous class.</summary>
    private void ForEachHolding(Action<int, int, int> visit, int documents)
    {
        int[] previous = new int[documents];
        for (int number = 0; number < _keys.Count; number++)
        {
            for (int at = FirstGapOf(number), document = 0; at < _keys[number].Length;)
            {
                document += (int)Leb128.Read(_keys[number], ref at);
                visit(number, document, number - previous[document]);
                previous[document] = number;
            }
        }
    }

    private int FirstGapOf(int number)
    {
        int offset = 0;
        Leb128.Read(_keys[number], ref offset);
        Leb128.Read(_keys[number], ref offset);
        return offset;
    }
}
