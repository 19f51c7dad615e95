using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>A stretch of a <see cref="LeftPath"/> over which the same rows stay together.</summary>
/// <param name="Fewest">The fewest letters before the trigger that the rows share.</param>
/// <param name="Most">The most. The rows may differ in the letter before those.</param>
/// <param name="HeavyLetter">The letter before those that most rows have, and that the path goes on with.</param>
internal readonly record struct PathStep(int Fewest, int Most, int HeavyLetter);

/// <summary>
/// Extends some rows of a block to the left, through the phrases before them. Wherever the phrases differ, the path
/// follows the letter that has the most rows, and the other rows leave it. It is not thread-safe.
/// </summary>
/// <remarks>The path stops short of the trigger before, since a string that holds that one belongs to its block.</remarks>
internal sealed unsafe class LeftPath(PhraseDictionary dictionary, Selection selection) : IDisposable
{
    /// <summary>What stands before a segment's start.</summary>
    public const int NoLetter = 4;

    private const int NeverLeaves = int.MaxValue;

    private readonly ScratchArray<PhraseState> _phrases = new();
    private readonly ScratchArray<int> _leavingRows = new();
    private readonly List<int> _present = [];
    private readonly List<int> _leavingEnds = [];
    private readonly int _mostLetters = selection.MaxLength - dictionary.Triggers.Length;
    private int* _phraseOfRow;

    public List<PathStep> Steps { get; } = [];

    public void StartBlock(ReadOnlySpan<int> phrasesBefore)
    {
        PhraseState* phrases = _phrases.Reserve(phrasesBefore.Length);
        for (int i = 0; i < phrasesBefore.Length; i++)
        {
            int letters = dictionary.LengthOf(phrasesBefore[i]) - dictionary.Triggers.Length;
            phrases[i] = new PhraseState
            {
                TriggerStart = dictionary.StartOf(phrasesBefore[i]) + letters,
                Letters = letters,
                Room = dictionary.IsFirst(phrasesBefore[i]) ? letters : letters - 1,
            };
        }
    }

    /// <summary>Finds the path of some rows that share a number of letters before the trigger.</summary>
    /// <returns>Whether any row leaves it.</returns>
    [MethodImpl(Kernel.Loop)]
    public bool Follow(int* phraseOfRow, int count, int shared)
    {
        Debug.Assert(shared <= _mostLetters);
        _phraseOfRow = phraseOfRow;
        PhraseState* phrases = _phrases.Pointer;
        _present.Clear();
        for (int row = 0, end; row < count; row = end)
        {
            int different = new ReadOnlySpan<int>(phraseOfRow + row, count - row).IndexOfAnyExcept(phraseOfRow[row]);
            end = different < 0 ? count : row + different;
            PhraseState* phrase = phrases + phraseOfRow[row];
            if (phrase->Rows == 0)
            {
                _present.Add(phraseOfRow[row]);
                phrase->Step = NeverLeaves;
            }

            phrase->Rows += end - row;
        }

        int leavingRows = FindSteps(CollectionsMarshal.AsSpan(_present), count, shared);
        foreach (int phrase in _present)
        {
            phrases[phrase].Rows = 0;
        }

        ListLeavingRows(leavingRows == 0 ? 0 : count, _leavingRows.Reserve(leavingRows));
        return leavingRows > 0;
    }

    /// <summary>The rows that leave at the end of a step, ascending.</summary>
    public ReadOnlySpan<int> Leaving(int step)
    {
        int first = step == 0 ? 0 : _leavingEnds[step - 1];
        return new ReadOnlySpan<int>(_leavingRows.Pointer + first, _leavingEnds[step] - first);
    }

    /// <summary>The letter that a row leaves with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LetterOf(int row) => PhraseOf(row)->Letter;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeavesAt(int row, int step) => PhraseOf(row)->Step == step;

    /// <summary>Whether a row is on the path during a step, and has a given letter before it. <see cref="NoLetter"/> stands for any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int row, int step, int letter)
    {
        PhraseState* phrase = PhraseOf(row);
        return phrase->Step >= step && (letter == NoLetter || letter == (phrase->Step == step ? phrase->Letter : Steps[step].HeavyLetter));
    }

    /// <summary>Whether a row's strings still belong to this block with one more letter than this before the trigger.</summary>
    public bool HasRoomAfter(int row, int letters) => letters < Math.Min(_mostLetters, PhraseOf(row)->Room);

    /// <summary>The place some letters before a row's trigger.</summary>
    public ParsePlace PlaceBefore(int row, long entry, int letters) => new(entry - 1, PhraseOf(row)->Letters - letters);

    public void Dispose()
    {
        _phrases.Dispose();
        _leavingRows.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PhraseState* PhraseOf(int row) => _phrases.Pointer + _phraseOfRow[row];

    /// <summary>The phrases that are still on the path stay at the front of the list.</summary>
    /// <returns>The number of rows that leave.</returns>
    [MethodImpl(Kernel.Loop)]
    private int FindSteps(Span<int> present, int rows, int shared)
    {
        PhraseState* phrases = _phrases.Pointer;
        Span<int> rowsOfLetter = stackalloc int[NoLetter + 1];
        Steps.Clear();
        _leavingEnds.Clear();
        for (int leavingRows = 0; ; shared++)
        {
            int fewest = shared;
            shared = SharedLetters(present, shared);
            rowsOfLetter.Clear();
            foreach (int index in present)
            {
                PhraseState* phrase = phrases + index;
                phrase->Letter = shared < phrase->Letters ? dictionary.Text.CodeAt(phrase->TriggerStart - shared - 1) : NoLetter;
                rowsOfLetter[phrase->Letter] += phrase->Rows;
            }

            int heavy = 0, staying = 0;
            for (int letter = 1; letter < NoLetter; letter++)
            {
                heavy = rowsOfLetter[letter] > rowsOfLetter[heavy] ? letter : heavy;
            }

            for (int i = 0; i < present.Length; i++)
            {
                if (phrases[present[i]].Letter == heavy)
                {
                    (present[staying], present[i]) = (present[i], present[staying]);
                    staying++;
                }
                else
                {
                    phrases[present[i]].Step = Steps.Count;
                }
            }

            // Until the rows are listed, each entry is the start of its step's rows.
            _leavingEnds.Add(leavingRows);
            Steps.Add(new PathStep(fewest, shared, heavy));
            leavingRows += rows - rowsOfLetter[heavy];
            rows = rowsOfLetter[heavy];
            present = present[..staying];
            if (rows < selection.MinimumTotal || shared >= Math.Min(_mostLetters, phrases[present[0]].Room))
            {
                return leavingRows;
            }
        }
    }

    /// <summary>How many letters the phrases all share before the trigger, as far as the path may go.</summary>
    private int SharedLetters(ReadOnlySpan<int> present, int known)
    {
        PhraseState* phrases = _phrases.Pointer;
        PhraseState* first = phrases + present[0];
        int shared = Math.Min(_mostLetters, first->Room);
        foreach (int index in present[1..])
        {
            shared = Math.Min(shared, phrases[index].Letters);
            shared = known + dictionary.CommonSuffix(first->TriggerStart - known, phrases[index].TriggerStart - known, shared - known);
        }

        return shared;
    }

    private void ListLeavingRows(int count, int* leaving)
    {
        Span<int> ends = CollectionsMarshal.AsSpan(_leavingEnds);
        for (int row = 0; row < count; row++)
        {
            if (PhraseOf(row)->Step is not NeverLeaves and int step)
            {
                leaving[ends[step]++] = row;
            }
        }
    }

    private struct PhraseState
    {
        /// <summary>Where its last trigger starts in the dictionary.</summary>
        public long TriggerStart;

        /// <summary>Its letters before that.</summary>
        public int Letters;

        /// <summary>How many of them a string of this block may hold.</summary>
        public int Room;
        public int Rows;

        /// <summary>The step at whose end its rows leave, and the letter that they leave with.</summary>
        public int Step;
        public int Letter;
    }
}
