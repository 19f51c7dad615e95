using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Algebra;

/// <summary>Arithmetic on rows of numbers. The order of each sum follows from the length alone, so every run rounds alike.</summary>
internal static class Vectors
{
    /// <param name="first">Its length decides how many products there are.</param>
    /// <param name="second">At least as long.</param>
    [MethodImpl(Kernel.Loop)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector<double>> own = MemoryMarshal.Cast<double, Vector<double>>(first), other = MemoryMarshal.Cast<double, Vector<double>>(second);
        Vector<double> sums = default;
        for (int i = 0; i < own.Length; i++)
        {
            sums += own[i] * other[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = own.Length * Vector<double>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a row to the start of a target.</summary>
    [MethodImpl(Kernel.Loop)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> added, double factor)
    {
        Span<Vector<double>> own = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> other = MemoryMarshal.Cast<double, Vector<double>>(added);
        for (int i = 0; i < other.Length; i++)
        {
            own[i] += other[i] * factor;
        }

        for (int i = other.Length * Vector<double>.Count; i < added.Length; i++)
        {
            target[i] += added[i] * factor;
        }
    }

    public static void Scale(Span<double> row, double factor)
    {
        foreach (ref double number in row)
        {
            number *= factor;
        }
    }
}
