using Succinct.Bits;
using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Search;

/// <summary>Finds the documents and the places of one string after another, without those that a table left out. It is not thread-safe.</summary>
internal sealed class Locator(Corpus corpus, IIndex index, CancellationToken cancellation = default)
    : DocumentFinder(index, corpus.DatabaseOfDocument, cancellation)
{
    private const int FewKeys = 1 << 14;

    /// <summary>A list of places takes 24 bytes for each.</summary>
    private const int MostListed = 100_000_000;

    private long[] _keys = [];
    private bool? _isOwnReverse;

    public IText Text => Index.Text;

    /// <summary>Whether the string is its own reverse complement, so that each place is two occurrences.</summary>
    public bool IsOwnReverse => _isOwnReverse ??= Index.Text.IsOwnReverse(Current.Position, Current.Length);

    public override void MoveTo(params ReadOnlySpan<Locus> upcoming)
    {
        _isOwnReverse = null;
        base.MoveTo(upcoming);
    }

    /// <summary>Makes what a search found the current string.</summary>
    public void MoveTo(in SearchHit hit)
    {
        _isOwnReverse = hit.IsOwnReverse;
        Name(hit.Locus);
    }

    /// <summary>The places in the order of the input. Those of a string that is its own reverse complement are on the forward strand.</summary>
    public IEnumerable<RecordPlace> Places()
    {
        // Many places are marked in a bit vector and few are sorted in an array, so no string needs more than a bit per symbol.
        bool isDense = Current.Occurrences > Math.Max(FewKeys, Index.Text.Length / 64);
        foreach (long key in isDense ? MarkedKeys() : SortedKeys())
        {
            (long forwardStart, bool isReverse) = (key >> 1, (key & 1) != 0);
            yield return RecordPlace.Of(corpus, isReverse ? Opposite(forwardStart) : forwardStart, Current.Length);
        }
    }

    /// <exception cref="UsageException">There are too many to hold.</exception>
    public List<RecordPlace> ListPlaces()
    {
        CheckListable(Current.Occurrences / (IsOwnReverse ? 2 : 1));
        return [.. Places()];
    }

    public static void CheckListable(long places)
    {
        if (places > MostListed)
        {
            throw new UsageException($"A pattern has {places} occurrences, and at most {MostListed} can be located. Give a longer one.");
        }
    }

    private ArraySegment<long> SortedKeys()
    {
        int count = 0, most = checked((int)Current.Occurrences);
        _keys = _keys.Length >= most ? _keys : new long[Math.Max(most, Math.Min(2 * _keys.Length, FewKeys))];
        ForEachKey(key => _keys[count++] = key);
        Array.Sort(_keys, 0, count);
        return new ArraySegment<long>(_keys, 0, count);
    }

    private IEnumerable<long> MarkedKeys()
    {
        using var marks = new NativeBuffer<ulong>((Index.Text.Segments.ForwardLength / 32) + 1);
        ForEachKey(key => marks[key >> 6] |= 1UL << (int)key);
        for (long word = 0; word < marks.Length; word++)
        {
            Cancellation.ThrowIfCancellationRequested();
            for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                yield return (word << 6) + (long)ulong.TrailingZeroCount(bits);
            }
        }
    }

    /// <summary>A key's high bits are where the place starts on the forward strand, and its lowest bit is set for the reverse strand.</summary>
    private void ForEachKey(Action<long> take)
    {
        IOccurrenceReader occurrences = Rewind();
        while (occurrences.Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents))
        {
            Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < positions.Length; i++)
            {
                bool isReverse = positions[i] >= Index.Text.Segments.ForwardLength;
                if (corpus.DatabaseOfDocument[documents[i]] >= 0 && !(isReverse && IsOwnReverse))
                {
                    take(isReverse ? (Opposite(positions[i]) << 1) | 1 : positions[i] << 1);
                }
            }
        }
    }

    private long Opposite(long position) => Index.Text.Segments.Opposite(position, Current.Length);
}
