using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Lists the entries of the stored blocks in the order of the text. Each starts a leg, which runs up to the next.</summary>
/// <remarks>A task reads some forward entries for both strands, and the legs of the reverse strand fill a list from its end.</remarks>
internal sealed unsafe class LegLister : IDisposable
{
    private const int EntriesPerTask = 1 << 18;
    private const int EntriesAtOnce = 1 << 10;

    private readonly ParsedText _text;
    private readonly Job _job;
    private readonly long _count;

    // For each phrase, whether its block is stored. This is small enough to stay in cache.
    private readonly NativeBuffer<byte> _isStored;
    private readonly (long Forward, long Reverse)[] _legsBefore;

    public LegLister(BlockGraph graph, Job job)
    {
        (_text, _job, _count) = (graph.Text, job, graph.StoredRows);
        _legsBefore = new (long, long)[((_text.ForwardEntries + EntriesPerTask - 1) / EntriesPerTask) + 1];
        _isStored = new NativeBuffer<byte>(graph.Links.Length);
        try
        {
            job.ForEachItem(_isStored.Length, BlockGraph.ItemsPerTask, phrase =>
                _isStored[phrase] = graph.Links[phrase].StartBlock != BlockGraph.NoBlock && !graph.IsDerived(phrase) ? (byte)1 : (byte)0);
            job.ForEach(_legsBefore.Length - 1, task => _legsBefore[task + 1] = Visit(task, default, findsRemaining: false, visit: null));
        }
        catch
        {
            Dispose();
            throw;
        }

        for (int task = 1; task < _legsBefore.Length; task++)
        {
            _legsBefore[task] = (_legsBefore[task].Forward + _legsBefore[task - 1].Forward, _legsBefore[task].Reverse + _legsBefore[task - 1].Reverse);
        }

        Debug.Assert(_legsBefore[^1].Forward + _legsBefore[^1].Reverse == _count);
    }

    /// <summary>Takes some neighbouring legs. Many threads call it at once.</summary>
    public delegate void Visitor(long firstLeg, ReadOnlySpan<long> entries, ReadOnlySpan<int> remaining);

    /// <param name="findsRemaining">Whether to give the letters from each leg's start to its segment's end, which doubles the time.</param>
    /// <param name="visit">Gets every leg once.</param>
    public void List(bool findsRemaining, Visitor visit) =>
        _job.ForEach(_legsBefore.Length - 1, task => Visit(task, _legsBefore[task], findsRemaining, visit));

    public void Dispose() => _isStored.Dispose();

    /// <returns>The counts of each strand, with the task's legs added.</returns>
    [MethodImpl(Kernel.Loop)]
    private (long Forward, long Reverse) Visit(int task, (long Forward, long Reverse) legs, bool findsRemaining, Visitor? visit)
    {
        (PhraseDictionary dictionary, SegmentMap segments) = (_text.Dictionary, _text.Segments);
        byte* isStored = _isStored.Pointer;
        Span<int> phrases = stackalloc int[EntriesAtOnce];

        // The forward strand's legs fill these from the start, and the reverse strand's from the end.
        Span<long> entries = stackalloc long[2 * EntriesAtOnce];
        Span<int> remaining = stackalloc int[2 * EntriesAtOnce];
        long entry = (long)task * EntriesPerTask, end = Math.Min(_text.ForwardEntries, entry + EntriesPerTask), position = _text.StartOf(entry);
        for (int mirrors = segments.BothStrands ? 1 : 0; entry < end;)
        {
            phrases = phrases[..(int)Math.Min(EntriesAtOnce, end - entry)];
            _text.ReadPhrases(entry, phrases);
            int forward = 0, reverse = 0;
            foreach (int phrase in phrases)
            {
                if (isStored[phrase] != 0)
                {
                    entries[forward] = entry;
                    remaining[forward++] = findsRemaining ? segments.LettersFrom(position) : 0;
                }

                if ((isStored[dictionary.Mirror(phrase)] & mirrors) != 0)
                {
                    entries[^++reverse] = _text.Entries - 1 - entry;
                    remaining[^reverse] = findsRemaining ? segments.LettersFrom(segments.Opposite(position, dictionary.LengthOf(phrase))) : 0;
                }

                position += findsRemaining ? dictionary.AdvanceOf(phrase) : 0;
                entry++;
            }

            visit?.Invoke(legs.Forward, entries[..forward], remaining[..forward]);
            legs = (legs.Forward + forward, legs.Reverse + reverse);
            visit?.Invoke(_count - legs.Reverse, entries[^reverse..], remaining[^reverse..]);
        }

        return legs;
    }
}
