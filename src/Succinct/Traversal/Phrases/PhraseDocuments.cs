using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>The documents that use each segment of the dictionary, without those that are left out.</summary>
/// <remarks>
/// A phrase with many uses has a bitmap, and any other a list with an item for each use. Threads fill them from ranges of
/// 64 documents, so that no two share a word of a bitmap.
/// </remarks>
internal sealed unsafe class PhraseDocuments : IDisposable
{
    private const int HasBitmap = -1;
    private const int EntriesAtOnce = 1 << 10;
    private const int SegmentsPerTask = 1 << 14;

    private readonly AllocationGroup _memory = new();
    private readonly ParsedText _text;
    private readonly int[] _databaseOfDocument;
    private readonly int _words;
    private readonly NativeBuffer<Holders> _holders;
    private readonly NativeBuffer<ulong> _bitmaps;
    private readonly NativeBuffer<int> _lists;

    // What a bitmap cannot say: each use beyond a document's first, as its segment in the high bits and its document in the low.
    private readonly List<long> _furtherUses = [];

    public PhraseDocuments(ParsedText text, MiningTask task, Job job)
    {
        (_text, _databaseOfDocument, _words) = (text, task.DatabaseOfDocument, DocumentSet.WordsFor(task.DatabaseOfDocument.Length));
        FirstDatabase = DatabaseCounter.BitmapOfFirstDatabase(task.DatabaseOfDocument);
        PhraseDictionary dictionary = text.Dictionary;
        _holders = _memory.Allocate<Holders>(dictionary.Count);
        long bitmaps = 0, listed = 0;
        for (int segment = 0; segment < dictionary.Count; segment++)
        {
            int uses = dictionary.Records[segment].Uses;
            bool hasBitmap = sizeof(int) * (long)uses >= sizeof(ulong) * _words;
            _holders[segment] = new Holders { Index = hasBitmap ? bitmaps++ : listed, Listed = hasBitmap ? HasBitmap : 0 };
            listed += hasBitmap ? 0 : uses;
        }

        _bitmaps = _memory.Allocate<ulong>(bitmaps * _words);
        _lists = _memory.Allocate<int>(listed);
        try
        {
            Fill(task.CarriesDocuments, job);
            job.ForEach(job.Threads, share => FindRuledOut(task, share, job));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ulong[] FirstDatabase { get; }

    /// <summary>Further uses are listed by each thread and then together, in lists that double as they grow.</summary>
    public static long BytesFor(ParsedSizes sizes, bool carriesDocuments) =>
        (sizeof(Holders) * sizes.Parse.Phrases) + sizes.HolderBytes + (carriesDocuments ? 4 * sizeof(long) * sizes.RepeatedUses : 0);

    public bool IsRuledOut(int segment) => _holders[segment].IsRuledOut;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int segment) => Cache.Prefetch(_holders.Pointer + segment);

    /// <summary>Starts loading the first documents of a segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchDocuments(int segment)
    {
        Holders holders = _holders.Pointer[segment];
        long bitmap = (long)(_bitmaps.Pointer + (holders.Index * _words)), list = (long)(_lists.Pointer + holders.Index);
        byte* documents = (byte*)Branchless.Choose(Branchless.MaskIfNegative((long)holders.Listed), bitmap, list);
        Cache.Prefetch(documents);
        Cache.Prefetch(documents + 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(DocumentSet union, int segment)
    {
        Holders holders = _holders.Pointer[segment];
        if (holders.Listed == HasBitmap)
        {
            union.Add(BitmapOf(holders));
            return;
        }

        foreach (int document in ListOf(holders))
        {
            union.Add(document);
        }
    }

    /// <summary>Adds an occurrence for each use of a segment.</summary>
    public void AddTo(DocumentCounts counts, int segment)
    {
        Holders holders = _holders.Pointer[segment];
        if (holders.Listed != HasBitmap)
        {
            foreach (int document in ListOf(holders))
            {
                counts.Add(document);
            }

            return;
        }

        counts.Add(BitmapOf(holders));
        for (int i = holders.HasFurtherUses ? ~_furtherUses.BinarySearch(((long)segment << 32) - 1) : int.MaxValue;
            i < _furtherUses.Count && _furtherUses[i] >> 32 == segment; i++)
        {
            counts.Add((int)_furtherUses[i]);
        }
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<ulong> BitmapOf(in Holders holders) => new(_bitmaps.Pointer + (holders.Index * _words), _words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> ListOf(in Holders holders) => new(_lists.Pointer + holders.Index, holders.Listed);

    private void Fill(bool keepsFurtherUses, Job job)
    {
        SegmentMap segments = _text.EntrySegments;
        int DocumentOf(int segment) => segments.DocumentAt(segments.EndOf(segment));
        List<int> firstSegments = [.. Enumerable.Range(0, segments.ForwardCount).Where(segment => segment == 0 || DocumentOf(segment) >> 6 != DocumentOf(segment - 1) >> 6)];
        firstSegments.Add(segments.ForwardCount);
        job.ForEach(firstSegments.Count - 1, task =>
        {
            List<long>? furtherUses = keepsFurtherUses ? [] : null;
            for (int segment = firstSegments[task]; segment < firstSegments[task + 1]; segment++)
            {
                if (_databaseOfDocument[DocumentOf(segment)] >= 0)
                {
                    AddUses(segments.StartOf(segment), segments.EndOf(segment) + 1, DocumentOf(segment), furtherUses);
                }
            }

            lock (_furtherUses)
            {
                _furtherUses.AddRange(furtherUses ?? []);
            }
        });
        _furtherUses.Sort();
    }

    [MethodImpl(Kernel.Loop)]
    private void AddUses(long entry, long endEntry, int document, List<long>? furtherUses)
    {
        Span<int> phrases = stackalloc int[EntriesAtOnce];
        for (; entry < endEntry; entry += phrases.Length)
        {
            phrases = phrases[..(int)Math.Min(EntriesAtOnce, endEntry - entry)];
            _text.ReadPhrases(entry, phrases);
            AddUses(phrases, document, furtherUses);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void AddUses(ReadOnlySpan<int> phrases, int document, List<long>? furtherUses)
    {
        foreach (int phrase in phrases)
        {
            long segment = phrase >> 1;
            Holders* holders = _holders.Pointer + segment;
            if (holders->Listed != HasBitmap)
            {
                _lists.Pointer[holders->Index + Interlocked.Increment(ref holders->Listed) - 1] = document;
                continue;
            }

            ulong* word = _bitmaps.Pointer + (holders->Index * _words) + (document >> 6);
            if (furtherUses is not null && ((*word >> document) & 1) != 0)
            {
                furtherUses.Add((segment << 32) | (uint)document);
                holders->HasFurtherUses = true;
            }

            *word |= 1UL << document;
        }
    }

    private void FindRuledOut(MiningTask task, int share, Job job)
    {
        var documents = new DocumentSet(_databaseOfDocument.Length);
        var counter = new DatabaseCounter(task, FirstDatabase);
        for (long first = (long)share * SegmentsPerTask; first < _holders.Length; first += (long)job.Threads * SegmentsPerTask)
        {
            for (int segment = (int)first; segment < Math.Min(_holders.Length, first + SegmentsPerTask); segment++)
            {
                documents.Clear();
                AddTo(documents, segment);
                _holders[segment].IsRuledOut = !task.Test.MayPassWithMore(counter.Count(documents, occurrences: 0, leastTotal: 0).Frequencies);
            }
        }
    }

    /// <summary>The documents of one segment.</summary>
    private struct Holders
    {
        /// <summary>The number of its bitmap, or the start of its list.</summary>
        public long Index;
        public int Listed;
        public bool HasFurtherUses;

        /// <summary>Whether no string can pass that is in all these documents.</summary>
        public bool IsRuledOut;
    }
}
