using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Algebra;

/// <summary>What <see cref="BandProduct"/> needs of a vector of doubles, so that it is written once for every width.</summary>
internal unsafe interface ILanes<TVector>
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    static abstract TVector Repeat(double number);

    static abstract TVector MultiplyAdd(TVector first, TVector second, TVector addend);

    static abstract void AddTo(double* target, TVector added);
}

/// <summary>The runtime's usual vectors, which it emulates where the processor has none.</summary>
internal readonly unsafe struct UsualLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(double* source) => Vector.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Repeat(double number) => new(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> first, Vector<double> second, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(first, second, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(double* target, Vector<double> added) => (Vector.Load(target) + added).Store(target);
}

/// <summary>Vectors of 512 bits, which the usual ones never are.</summary>
internal readonly unsafe struct WideLanes : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Repeat(double number) => Vector512.Create(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> first, Vector512<double> second, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(first, second, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(double* target, Vector512<double> added) => (Vector512.Load(target) + added).Store(target);
}
