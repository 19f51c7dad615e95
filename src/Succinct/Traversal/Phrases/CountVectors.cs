using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Traversal.Phrases;

/// <summary>Hui's counters for one node: its documents, its rows, and its documents in each database, as whole vectors.</summary>
/// <remarks>With one or two databases they are a single vector. Pointers must have <see cref="Stride"/> numbers behind them.</remarks>
internal readonly unsafe struct CountVectors(int databases)
{
    private const int Lanes = 4;
    private const int FirstDatabase = 2;

    public int Stride { get; } = StrideFor(databases);

    public static int StrideFor(int databases) => (FirstDatabase + databases + Lanes - 1) & -Lanes;

    public static int TotalOf(int* counts) => counts[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Counts View(int* counts) => new(counts[0], counts[1], new ReadOnlySpan<int>(counts + FirstDatabase, databases));

    /// <summary>Sets the counts to those of one row, whose document is in a database or, at -1, in none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetRow(int* counts, int database)
    {
        (DocumentIn(database) + OneRow).Store(counts);
        if (Stride > Lanes)
        {
            new Span<int>(counts + Lanes, Stride - Lanes).Clear();
            AddBeyondFirstVector(counts, database, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRow(int* counts, int database)
    {
        (Vector128.Load(counts) + DocumentIn(database) + OneRow).Store(counts);
        AddBeyondFirstVector(counts, database, 1);
    }

    /// <summary>Takes back a document that was counted twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CountDuplicate(int* counts, int database)
    {
        (Vector128.Load(counts) - DocumentIn(database)).Store(counts);
        AddBeyondFirstVector(counts, database, -1);
    }

    /// <summary>Adds some neighbouring sets of counts to as many others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int* counts, int* added, int sets = 1)
    {
        for (int* end = counts + (sets * Stride); counts < end; counts += Lanes, added += Lanes)
        {
            (Vector128.Load(counts) + Vector128.Load(added)).Store(counts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(int* target, int* counts, int* taken)
    {
        for (int lane = 0; lane < Stride; lane += Lanes)
        {
            (Vector128.Load(counts + lane) - Vector128.Load(taken + lane)).Store(target + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int* target, int* counts)
    {
        for (int lane = 0; lane < Stride; lane += Lanes)
        {
            Vector128.Load(counts + lane).Store(target + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int* counts, int sets)
    {
        for (int* end = counts + (sets * Stride); counts < end; counts += Lanes)
        {
            Vector128<int>.Zero.Store(counts);
        }
    }

    private static Vector128<int> OneRow => Vector128.Create(0, 1, 0, 0);

    /// <summary>A one in the lane of the total, and in the database's lane if that lies in the first vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> DocumentIn(int database)
    {
        Vector128<int> databases = Vector128.Create(database);
        Vector128<int> isAtLeast = Vector128.GreaterThan(databases, Vector128.Create(-1, int.MaxValue, -1, 0));
        Vector128<int> isAtMost = Vector128.LessThan(databases, Vector128.Create(int.MaxValue, 0, 1, 2));
        return (isAtLeast & isAtMost) >>> 31;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBeyondFirstVector(int* counts, int database, int amount)
    {
        if (database >= Lanes - FirstDatabase)
        {
            counts[FirstDatabase + database] += amount;
        }
    }
}
