using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>The documents in order of their latest row.</summary>
/// <remarks>
/// When a node closes, its k documents are the k most recent. So with more than two databases the stack still needs only
/// one counter per node, and the split by database is worked out just for the nodes that are frequent enough to matter.
/// The order is a log of the rows' documents, in which only a document's latest entry is live. Unlike the links of a list,
/// its entries can be read without waiting for each other. Dead entries are dropped when they outnumber the live ones.
/// </remarks>
internal sealed unsafe class RecentDocuments : IDisposable
{
    /// <summary>The block's margin holds this many documents before its first row.</summary>
    private const int PrefetchDistance = 16;

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<State> _states;
    private readonly NativeBuffer<int> _log;
    private int _logged;
    private int _caughtUp;

    public RecentDocuments(int[] databaseOfDocument)
    {
        _states = _memory.Allocate<State>(databaseOfDocument.Length);
        _log = _memory.Allocate<int>(Math.Min(int.MaxValue, (2L * databaseOfDocument.Length) + 64));
        for (int document = 0; document < databaseOfDocument.Length; document++)
        {
            _states[document].Database = databaseOfDocument[document];
        }
    }

    public static long BytesFor(long documents) => (sizeof(State) + (2 * sizeof(int))) * documents;

    /// <summary>Forgets the rows so far. No node may be open.</summary>
    public void Clear() => _logged = 0;

    /// <summary>Starts on a block whose rows are visited from the last to the first.</summary>
    public void StartBlock(int rows) => _caughtUp = rows;

    /// <summary>Logs the document of each newly visited row, down to an index in the block, unless it is in no database.</summary>
    [MethodImpl(Kernel.Loop)]
    public void CatchUp(int* documents, int index)
    {
        Debug.Assert(index >= 0 && index <= _caughtUp);
        State* states = _states.Pointer;
        int* log = _log.Pointer;
        long logged = _logged, capacity = _log.Length;
        for (long i = _caughtUp - 1; i >= index; i--)
        {
            Cache.Hint(states + documents[i - PrefetchDistance]);
            Debug.Assert((uint)documents[i] < _states.Length);
            State* state = states + (log[logged] = documents[i]);
            state->LatestEntry = (int)logged;
            logged += 1 + Branchless.MaskIfNegative(state->Database);
            if (logged == capacity)
            {
                logged = DropDeadEntries(0, logged);
            }
        }

        (_logged, _caughtUp) = ((int)logged, index);
    }

    /// <summary>Counts the <paramref name="total"/> most recent documents by database. That many must have been logged.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Split(int total, Span<int> frequencies)
    {
        frequencies.Clear();
        State* states = _states.Pointer;
        int* log = _log.Pointer;
        long entry = _logged;
        for (long missing = total; missing > 0;)
        {
            Debug.Assert(entry > 0, "The log has too few documents.");
            State* state = states + log[--entry];
            long oneIfLive = OneIfLive(state, entry);
            frequencies[state->Database] += (int)oneIfLive;
            missing -= oneIfLive;
        }

        TidyFrom(entry, total);
    }

    /// <summary>Makes a set the <paramref name="total"/> most recent documents. That many must have been logged.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Collect(int total, DocumentSet documents)
    {
        documents.Clear();
        long entry = _logged;
        for (int missing = total; missing > 0;)
        {
            missing -= documents.Add(_log[--entry]) ? 1 : 0;
        }

        TidyFrom(entry, total);
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>No entry comes after its document's latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OneIfLive(State* state, long entry) => Branchless.OneIfLess(state->LatestEntry, entry + 1);

    /// <summary>Closes up the stretch that was just read if it was mostly dead, so that the next reading is short.</summary>
    private void TidyFrom(long entry, int live)
    {
        if (_logged - entry > 2L * live)
        {
            _logged = (int)DropDeadEntries(entry, _logged);
        }
    }

    /// <summary>Closes up the live entries of the log's last stretch, and returns the log's new length.</summary>
    [MethodImpl(Kernel.Loop)]
    private long DropDeadEntries(long first, long end)
    {
        State* states = _states.Pointer;
        int* log = _log.Pointer;
        long kept = first;
        for (long entry = first; entry < end; entry++)
        {
            // A dead entry is overwritten by the next one, and leaves its document's state as it is.
            State* state = states + (log[kept] = log[entry]);
            long oneIfLive = OneIfLive(state, entry);
            state->LatestEntry = (int)Branchless.Choose(-oneIfLive, kept, state->LatestEntry);
            kept += oneIfLive;
        }

        return kept;
    }

    private struct State
    {
        public int LatestEntry;
        public int Database;
    }
}
