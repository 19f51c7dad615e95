namespace Succinct.Index.Sampled;

/// <summary>The bits per symbol as a type, so that the JIT unrolls the loops over bit planes.</summary>
internal interface ISymbolBits
{
    static abstract int Count { get; }
}

internal readonly struct ThreeBits : ISymbolBits
{
    public static int Count => 3;
}

internal readonly struct FourBits : ISymbolBits
{
    public static int Count => 4;
}

internal readonly struct FiveBits : ISymbolBits
{
    public static int Count => 5;
}

internal readonly struct SixBits : ISymbolBits
{
    public static int Count => 6;
}

internal readonly struct SevenBits : ISymbolBits
{
    public static int Count => 7;
}

internal readonly struct EightBits : ISymbolBits
{
    public static int Count => 8;
}

internal readonly struct NineBits : ISymbolBits
{
    public static int Count => 9;
}
