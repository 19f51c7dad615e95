using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Input.Scanning;

/// <summary>Turns positions as a file spells them into the letters that an index gives back.</summary>
internal static class LetterFolding
{
    private const byte WithoutCase = 0xDF;

    /// <param name="letters">They become capitals, U becomes T in DNA, and whatever breaks the sequence becomes N or X.</param>
    /// <param name="isDna">Whether they are bases and not residues.</param>
    /// <param name="vectorized">Tests turn this off to check the scalar path.</param>
    [MethodImpl(Kernel.Loop)]
    public static void Fold(Span<byte> letters, bool isDna, bool vectorized = true)
    {
        int done = 0;
        for (; vectorized && Vector128.IsHardwareAccelerated && done + Vector128<byte>.Count <= letters.Length; done += Vector128<byte>.Count)
        {
            Vector128<byte> upper = Vector128.Create(letters[done..]) & Vector128.Create(WithoutCase);
            (isDna ? Bases(upper) : Residues(upper)).CopyTo(letters[done..]);
        }

        foreach (ref byte letter in letters[done..])
        {
            letter = (byte)((char)(letter & WithoutCase) switch
            {
                'U' when isDna => 'T',
                ('A' or 'C' or 'G' or 'T') and var upper => upper,
                >= 'A' and <= 'Z' and var upper when !isDna => upper,
                _ => isDna ? 'N' : 'X',
            });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Bases(Vector128<byte> upper)
    {
        // Adding the mask of a comparison subtracts one, and T comes just before U.
        upper += Vector128.Equals(upper, Each('U'));
        Vector128<byte> isBase = Vector128.Equals(upper, Each('A')) | Vector128.Equals(upper, Each('C'))
            | Vector128.Equals(upper, Each('G')) | Vector128.Equals(upper, Each('T'));
        return Vector128.ConditionalSelect(isBase, upper, Each('N'));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Residues(Vector128<byte> upper) =>
        Vector128.ConditionalSelect(Vector128.LessThanOrEqual(upper - Each('A'), Vector128.Create((byte)('Z' - 'A'))), upper, Each('X'));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Each(char letter) => Vector128.Create((byte)letter);
}
