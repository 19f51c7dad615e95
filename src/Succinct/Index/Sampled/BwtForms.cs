using System.Numerics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Work that is compiled for each form of the transform.</summary>
internal interface IBwtUser
{
    /// <summary>Takes ownership of a transform. <typeparamref name="TSymbol"/> is the narrowest integer for its symbols and three more values.</summary>
    SampledIndex Use<TBwt, TSymbol>(TBwt bwt)
        where TBwt : struct, IBwt
        where TSymbol : unmanaged, IBinaryInteger<TSymbol>;
}

/// <summary>Chooses the form of the transform by the size of the alphabet.</summary>
internal static class BwtForms
{
    /// <summary>Hands an empty transform, or a saved one, to its user.</summary>
    public static SampledIndex Make(PackedText text, BwtArrays? saved, IBwtUser user) => text.Letters.Length <= DnaBwt.MostLetters
        ? user.Use<DnaBwt, byte>(new DnaBwt(text.Length, text.Segments.Count, text.Letters.Length, saved))
        : Word.WidthOf(text.Letters.Length) switch
        {
            3 => MakeWide<ThreeBits, byte>(text, saved, user),
            4 => MakeWide<FourBits, byte>(text, saved, user),
            5 => MakeWide<FiveBits, byte>(text, saved, user),
            6 => MakeWide<SixBits, byte>(text, saved, user),
            7 => MakeWide<SevenBits, byte>(text, saved, user),
            8 => MakeWide<EightBits, ushort>(text, saved, user),
            _ => MakeWide<NineBits, ushort>(text, saved, user),
        };

    private static SampledIndex MakeWide<TBits, TSymbol>(PackedText text, BwtArrays? saved, IBwtUser user)
        where TBits : struct, ISymbolBits
        where TSymbol : unmanaged, IBinaryInteger<TSymbol> =>
        user.Use<WideBwt<TBits>, TSymbol>(new WideBwt<TBits>(text.Length, text.Segments.Count, text.Letters.Length, saved));
}
