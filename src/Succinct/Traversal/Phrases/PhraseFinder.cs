using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Leads from a position of the dictionary to all that the walk needs of its phrase, in one cache line.</summary>
/// <remarks>
/// The forward strand is cut into stretches of six mean phrases, and each has a line, so a phrase costs 11 bytes. The few
/// stretches whose phrases are too many, too long or too often used for a line are looked up in the dictionary itself.
/// Positions must lie in the dictionary, which only assertions check.
/// </remarks>
internal sealed unsafe class PhraseFinder : IDisposable
{
    public const int BytesPerPhrase = (Pages.CacheLine + MeanPhrases - 1) / MeanPhrases;

    private const int MeanPhrases = 6;
    private const int MostPhrases = 14;
    private const int LongestStretch = 1 << 13;
    private const int LinesPerTask = 1 << 10;
    private const int Overfull = -1;

    // A phrase's facts are its flags First and Last, then whether it is ruled out, and then its uses.
    private const int RuledOut = 4;
    private const int UsesShift = 3;

    private readonly PhraseDictionary _dictionary;
    private readonly PhraseDocuments _documents;
    private readonly SegmentMap _segments;
    private readonly NativeBuffer<Line> _lines;
    private readonly long _stretch;

    // 2^64 over the stretch, rounded up. The high word of its product with a position is the quotient.
    private readonly ulong _reciprocal;

    public PhraseFinder(PhraseDictionary dictionary, PhraseDocuments documents, Job job)
    {
        Debug.Assert(sizeof(Line) == Pages.CacheLine);
        (_dictionary, _documents, _segments) = (dictionary, documents, dictionary.Text.Segments);
        _stretch = Math.Clamp(MeanPhrases * _segments.ForwardLength / Math.Max(1, dictionary.Count), 2, LongestStretch);
        _reciprocal = (ulong.MaxValue / (ulong)_stretch) + 1;
        _lines = new NativeBuffer<Line>((_segments.ForwardLength + _stretch - 1) / _stretch);
        try
        {
            job.ForEachItem(_lines.Length, LinesPerTask, FillLine);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Fills a burst of rows, given their positions and the symbols before those.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Find(long* positions, short* symbols, long count, DictionaryRow* rows)
    {
        Line* lines = _lines.Pointer;
        (long forwardLength, long length, long stretch, ulong reciprocal) = (_segments.ForwardLength, _segments.Length, _stretch, _reciprocal);
        for (long i = 0; i < count; i++)
        {
            Debug.Assert((ulong)positions[i] < (ulong)length);
            long isReverse = Branchless.MaskIfLess(forwardLength - 1, positions[i]);
            Cache.Prefetch(lines + Quotient(SegmentMap.MirrorIf(isReverse, positions[i], length), reciprocal));
        }

        for (long i = 0; i < count; i++)
        {
            long position = positions[i], isReverse = Branchless.MaskIfLess(forwardLength - 1, position);
            long forward = SegmentMap.MirrorIf(isReverse, position, length), number = Quotient(forward, reciprocal);
            Line* line = lines + number;
            DictionaryRow* row = rows + i;
            (row->Position, row->Symbol) = (position, (byte)symbols[i]);
            if (line->FirstSegment == Overfull)
            {
                FindInDictionary(row, isReverse);
                continue;
            }

            // The reverse strand reads a phrase backwards, from the letter before this slot to the end mark before the phrase.
            long offset = forward - (number * stretch), phrase = EndsBefore(line, (short)offset) - 1;
            row->Remaining = (int)((line->Ends[phrase + 1 + isReverse] - offset) ^ isReverse);
            row->Segment = line->FirstSegment + (int)phrase;
            SetFacts(row, line->Facts[phrase], isReverse);
        }
    }

    public void Dispose() => _lines.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Quotient(long position, ulong reciprocal) => (long)Math.BigMul((ulong)position, reciprocal, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndsBefore(Line* line, short offset)
    {
        var offsets = Vector128.Create(offset);
        Vector128<short> first = Vector128.LessThan(Vector128.Load(line->Ends), offsets), second = Vector128.LessThan(Vector128.Load(line->Ends + 8), offsets);

        // The lanes are all ones or all zeros, so the low byte of each can stand for one half, and the high byte for the other.
        return BitOperations.PopCount(Vector128.ConditionalSelect(Vector128.Create((short)0xFF), first, second).AsByte().ExtractMostSignificantBits());
    }

    /// <summary>A phrase ends its segment of the text if it is the last one, or on the reverse strand the first. A true mask is -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetFacts(DictionaryRow* row, long facts, long isReverse)
    {
        (row->Uses, row->IsRuledOut) = ((int)(facts >> UsesShift), (facts & RuledOut) != 0);
        row->EndsTextSegment = (facts & ((long)PhraseFlags.Last + isReverse)) != 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindInDictionary(DictionaryRow* row, long isReverse)
    {
        (row->Segment, row->Remaining) = _segments.ForwardSegmentAndLettersFrom(row->Position);
        SetFacts(row, FactsOf(row->Segment), isReverse);
    }

    private long FactsOf(int segment)
    {
        ref readonly PhraseRecord record = ref _dictionary.Records[segment];
        return ((long)record.Uses << UsesShift) + (_documents.IsRuledOut(segment) ? RuledOut : 0)
            + (long)(record.Flags & (PhraseFlags.First | PhraseFlags.Last));
    }

    private void FillLine(int number)
    {
        Line* line = _lines.Pointer + number;
        long start = number * _stretch;
        int firstSegment = _segments.SegmentAt(start), count = _segments.SegmentAt(Math.Min(start + _stretch, _segments.ForwardLength) - 1) - firstSegment + 1;
        bool fits = count <= MostPhrases && _segments.EndOf(firstSegment - 1) - start >= short.MinValue && _segments.EndOf(firstSegment + count - 1) - start <= short.MaxValue;
        new Span<short>(line->Ends, Line.EndSlots).Fill(short.MaxValue);
        line->Ends[0] = (short)(_segments.EndOf(firstSegment - 1) - start);
        for (int phrase = 0; fits && phrase < count; phrase++)
        {
            long facts = FactsOf(firstSegment + phrase);
            line->Ends[phrase + 1] = (short)(_segments.EndOf(firstSegment + phrase) - start);
            line->Facts[phrase] = (ushort)facts;
            fits = facts <= ushort.MaxValue;
        }

        line->FirstSegment = fits ? firstSegment : Overfull;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Line
    {
        public const int EndSlots = 16;

        /// <summary>The end mark before its first phrase, and then each phrase's own, counted from the stretch's start.</summary>
        public fixed short Ends[EndSlots];
        public fixed ushort Facts[MostPhrases];
        public int FirstSegment;
    }
}
