using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Sorts the phrases that start with a trigger, on all threads. Those with the same trigger become neighbours.</summary>
internal static class PhraseOrder
{
    private const int BucketBits = 8;
    private const int Buckets = 1 << BucketBits;

    /// <param name="dictionary">The phrases.</param>
    /// <param name="job">The threads.</param>
    /// <param name="take">Is told each phrase in order, and whether its trigger differs from that of the one before.</param>
    public static NativeBuffer<int> Sort(PhraseDictionary dictionary, Job job, Action<int, bool> take)
    {
        // Each thread deals one share of the phrases, with a cursor of its own in every bucket.
        int shares = Math.Min(job.Threads, (dictionary.Count / BlockGraph.ItemsPerTask) + 1);
        int[] cursors = new int[shares * Buckets];
        job.ForEach(shares, share => ForEachPhrase(dictionary, share, shares, (_, key) => cursors[(share * Buckets) + BucketOf(key)]++));
        int[] starts = BucketCursors.FromCounts(cursors, stride: Buckets, Buckets);

        using var keys = new NativeBuffer<ulong>(starts[^1]);
        var phrases = new NativeBuffer<int>(starts[^1]);
        try
        {
            job.ForEach(shares, share => ForEachPhrase(dictionary, share, shares, (phrase, key) =>
            {
                int rank = cursors[(share * Buckets) + BucketOf(key)]++;
                (keys[rank], phrases[rank]) = (key, phrase);
            }));
            job.ForEach(Buckets, bucket =>
            {
                int count = starts[bucket + 1] - starts[bucket];
                SortBucket(dictionary, keys.Slice(starts[bucket], count), phrases.Slice(starts[bucket], count));
            });
            int length = dictionary.Triggers.Length, droppedBits = 64 - (2 * Math.Min(length, PackedText.BasesPerWindow));
            for (int rank = 0; rank < phrases.Length; rank++)
            {
                bool keysDiffer = rank == 0 || (keys[rank] ^ keys[rank - 1]) >> droppedBits != 0;
                take(phrases[rank], keysDiffer || (length > PackedText.BasesPerWindow && dictionary.CommonPrefix(phrases[rank - 1], phrases[rank]) < length));
            }

            return phrases;
        }
        catch
        {
            phrases.Dispose();
            throw;
        }
    }

    private static int BucketOf(ulong key) => (int)(key >> (64 - BucketBits));

    /// <summary>A key is a phrase's first letters, the first in the high bits.</summary>
    private static void ForEachPhrase(PhraseDictionary dictionary, int share, int shares, Action<int, ulong> take)
    {
        long phrases = 2L * dictionary.Count;
        for (int phrase = (int)(phrases * share / shares), end = (int)(phrases * (share + 1) / shares); phrase < end; phrase++)
        {
            if (dictionary.Exists(phrase) && !dictionary.IsFirst(phrase))
            {
                int letters = Math.Min(PackedText.BasesPerWindow, dictionary.LengthOf(phrase));
                take(phrase, Bases.Reverse(Bases.First(dictionary.Text.Window(dictionary.StartOf(phrase)), letters)));
            }
        }
    }

    private static void SortBucket(PhraseDictionary dictionary, Span<ulong> keys, Span<int> phrases)
    {
        keys.Sort(phrases);
        Comparison<int> byLetters = (first, second) => Compare(dictionary, first, second);
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end] == keys[start])
            {
                end++;
            }

            phrases[start..end].Sort(byLetters);
        }
    }

    private static int Compare(PhraseDictionary dictionary, int first, int second)
    {
        int agreed = dictionary.CommonPrefix(first, second);
        (int firstLength, int secondLength) = (dictionary.LengthOf(first), dictionary.LengthOf(second));
        return agreed == Math.Min(firstLength, secondLength)
            ? firstLength - secondLength
            : dictionary.Text.CodeAt(dictionary.StartOf(first) + agreed) - dictionary.Text.CodeAt(dictionary.StartOf(second) + agreed);
    }
}
