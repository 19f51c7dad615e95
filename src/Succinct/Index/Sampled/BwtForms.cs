using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Work that is compiled for each form of the transform.</summary>
internal interface IBwtUser
{
    /// <summary>Takes ownership of a transform.</summary>
    SampledIndex Use<TBwt>(TBwt bwt)
        where TBwt : struct, IBwt;
}

/// <summary>Chooses the form of the transform by the size of the alphabet.</summary>
internal static class BwtForms
{
    /// <summary>Hands an empty transform, or a saved one, to its user.</summary>
    public static SampledIndex Make(PackedText text, BwtArrays? saved, IBwtUser user) => text.Letters.Length <= DnaBwt.MostLetters
        ? user.Use<DnaBwt>(new DnaBwt(text.Length, text.Segments.Count, text.Letters.Length, saved))
        : Word.WidthOf(text.Letters.Length) switch
        {
            3 => MakeWide<ThreeBits>(text, saved, user),
            4 => MakeWide<FourBits>(text, saved, user),
            5 => MakeWide<FiveBits>(text, saved, user),
            6 => MakeWide<SixBits>(text, saved, user),
            7 => MakeWide<SevenBits>(text, saved, user),
            8 => MakeWide<EightBits>(text, saved, user),
            _ => MakeWide<NineBits>(text, saved, user),
        };

    private static SampledIndex MakeWide<TBits>(PackedText text, BwtArrays? saved, IBwtUser user)
        where TBits : struct, ISymbolBits =>
        user.Use<WideBwt<TBits>>(new WideBwt<TBits>(text.Length, text.Segments.Count, text.Letters.Length, saved));
}
