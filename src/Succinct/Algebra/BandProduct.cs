using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Algebra;

/// <summary>Adds the product of two matrices to a band of rows. Nearly all the arithmetic of a mixed model happens here.</summary>
/// <remarks>
/// As in Goto's method, the right factor is packed into strips that are two vectors wide. A strip stays in the nearest cache
/// while tiles of six rows pass it, and a tile's twelve sums stay in registers.
/// </remarks>
internal sealed unsafe class BandProduct(bool isWide)
{
    /// <summary>A multiple of a tile's height and of every strip's width.</summary>
    public const int Rows = 48;

    private const int TileRows = 6;

    private readonly int _strip = 2 * (isWide ? WideLanes.Count : UsualLanes.Count);

    public static BandProduct Fastest { get; } = new(Vector512.IsHardwareAccelerated);

    /// <summary>Packs the transpose of some rows, times a factor. Packed bands that lie one after another make one right factor.</summary>
    /// <param name="rows">Whole bands, in rows of <paramref name="depth"/> numbers.</param>
    /// <param name="depth">The length of a row.</param>
    /// <param name="factor">Multiplies each number.</param>
    /// <param name="packed">As long as the rows.</param>
    [MethodImpl(Kernel.Loop)]
    public void Pack(ReadOnlySpan<double> rows, int depth, double factor, Span<double> packed)
    {
        for (int row = 0, strip = _strip; row * depth < rows.Length; row++)
        {
            ReadOnlySpan<double> own = rows.Slice(row * depth, depth);
            for (int i = 0, at = (row / strip * strip * depth) + (row % strip); i < own.Length; i++, at += strip)
            {
                packed[at] = factor * own[i];
            }
        }
    }

    /// <param name="band">The rows that are added to. Their length is a multiple of their number.</param>
    /// <param name="firstColumn">Where to start in each of them, which is such a multiple too.</param>
    /// <param name="left">As many rows, all of one depth.</param>
    /// <param name="packed">A packed row of that depth for each of the band's columns.</param>
    public void AddTo(Span<double> band, int firstColumn, ReadOnlySpan<double> left, ReadOnlySpan<double> packed)
    {
        (int width, int depth) = (band.Length / Rows, left.Length / Rows);
        if (width % Rows != 0 || firstColumn % Rows != 0 || firstColumn < 0 || packed.Length < width * depth)
        {
            throw new ArgumentException("The factors do not fit the band.");
        }

        fixed (double* target = band, rows = left, columns = packed)
        {
            for (int column = firstColumn; column < width; column += _strip)
            {
                for (int row = 0; row < Rows; row += TileRows)
                {
                    double* tile = target + (row * width) + column;
                    if (isWide)
                    {
                        AddTile<WideLanes, Vector512<double>>(tile, width, rows + (row * depth), columns + (column * depth), depth);
                    }
                    else
                    {
                        AddTile<UsualLanes, Vector<double>>(tile, width, rows + (row * depth), columns + (column * depth), depth);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private static void AddTile<TLanes, TVector>(double* tile, nint width, double* left, double* strip, nint depth)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        for (int row = 0; row < TileRows; row++)
        {
            Cache.Prefetch(tile + (row * width));
            Cache.Prefetch(tile + (row * width) + (2 * TLanes.Count) - 1);
        }

        TVector a0 = default, a1 = default, a2 = default, a3 = default, a4 = default, a5 = default;
        TVector b0 = default, b1 = default, b2 = default, b3 = default, b4 = default, b5 = default;
        for (double* end = left + depth, lower = left + (3 * depth); left < end; left++, lower++, strip += 2 * TLanes.Count)
        {
            TVector a = TLanes.Load(strip), b = TLanes.Load(strip + TLanes.Count), own = TLanes.Repeat(*left);
            a0 = TLanes.MultiplyAdd(own, a, a0);
            b0 = TLanes.MultiplyAdd(own, b, b0);
            own = TLanes.Repeat(left[depth]);
            a1 = TLanes.MultiplyAdd(own, a, a1);
            b1 = TLanes.MultiplyAdd(own, b, b1);
            own = TLanes.Repeat(left[2 * depth]);
            a2 = TLanes.MultiplyAdd(own, a, a2);
            b2 = TLanes.MultiplyAdd(own, b, b2);
            own = TLanes.Repeat(*lower);
            a3 = TLanes.MultiplyAdd(own, a, a3);
            b3 = TLanes.MultiplyAdd(own, b, b3);
            own = TLanes.Repeat(lower[depth]);
            a4 = TLanes.MultiplyAdd(own, a, a4);
            b4 = TLanes.MultiplyAdd(own, b, b4);
            own = TLanes.Repeat(lower[2 * depth]);
            a5 = TLanes.MultiplyAdd(own, a, a5);
            b5 = TLanes.MultiplyAdd(own, b, b5);
        }

        AddRow<TLanes, TVector>(tile, a0, b0);
        AddRow<TLanes, TVector>(tile + width, a1, b1);
        AddRow<TLanes, TVector>(tile + (2 * width), a2, b2);
        AddRow<TLanes, TVector>(tile + (3 * width), a3, b3);
        AddRow<TLanes, TVector>(tile + (4 * width), a4, b4);
        AddRow<TLanes, TVector>(tile + (5 * width), a5, b5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TLanes, TVector>(double* row, TVector first, TVector second)
        where TLanes : ILanes<TVector>
    {
        TLanes.AddTo(row, first);
        TLanes.AddTo(row + TLanes.Count, second);
    }
}
