using Succinct.Basics;
using Succinct.Bits;
using Succinct.Traversal;

namespace Succinct.Markers;

/// <summary>The windows that have the same positive documents and the same frequencies. Neighbouring windows mostly share a class.</summary>
/// <param name="Positives">Those documents, packed.</param>
/// <param name="Positive">Their number.</param>
/// <param name="Negative">The frequency among the negatives.</param>
/// <param name="Windows">How many windows it has.</param>
internal readonly record struct WindowClass(byte[] Positives, int Positive, int Negative, long Windows);

/// <summary>The classes of the windows that pass, by number. It is not thread-safe while it chooses their owners.</summary>
internal sealed class WindowClasses(WindowClass[] classes, int documents)
{
    private const int LongestNumber = 5;

    private readonly int[] _members = new int[documents];

    public long WindowsOf(int number) => classes[number].Windows;

    public (int Positive, int Negative) FrequenciesOf(int number) => (classes[number].Positive, classes[number].Negative);

    /// <summary>For each class, the document that places it: again and again, the first of those that hold most windows not yet placed.</summary>
    public int[] ChooseOwners(CancellationToken cancellation)
    {
        long[] unplaced = new long[documents];
        ForEachHolding((number, document, _) => unplaced[document] += WindowsOf(number));
        using NativeBuffer<byte> lists = ListByDocument(out long[] starts);
        int[] owners = new int[classes.Length];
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

    private void Place(int owner, ReadOnlySpan<byte> list, int[] owners, long[] unplaced)
    {
        for (int offset = 0, number = 0; offset < list.Length;)
        {
            number += (int)Leb128.Read(list, ref offset);
            if (owners[number] < 0)
            {
                owners[number] = owner;
                foreach (int document in PositivesOf(number))
                {
                    unplaced[document] -= WindowsOf(number);
                }
            }
        }
    }

    /// <summary>For each document, the gaps between the numbers of its classes.</summary>
    private NativeBuffer<byte> ListByDocument(out long[] starts)
    {
        long[] ends = new long[documents + 1];
        byte[] coded = new byte[LongestNumber];
        int Code(int gap)
        {
            int length = 0;
            Leb128.Write(gap, coded, ref length);
            return length;
        }

        ForEachHolding((_, document, gap) => ends[document + 1] += Code(gap));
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
            });
        return lists;
    }

    /// <summary>Calls back with each class, each of its documents, and the gap since that document's previous class.</summary>
    private void ForEachHolding(Action<int, int, int> visit)
    {
        int[] previous = new int[documents];
        for (int number = 0; number < classes.Length; number++)
        {
            foreach (int document in PositivesOf(number))
            {
                visit(number, document, number - previous[document]);
                previous[document] = number;
            }
        }
    }

    private ReadOnlySpan<int> PositivesOf(int number) => _members.AsSpan(0, DocumentSet.Unpack(classes[number].Positives, _members, out _));
}
