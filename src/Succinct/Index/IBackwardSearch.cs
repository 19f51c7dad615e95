namespace Succinct.Index;

/// <summary>The part of the Burrows–Wheeler transform that mining uses: the letter before each row's suffix, and the LF mapping.</summary>
/// <remarks>Symbol 0 is the end mark, and a letter's symbol is its code plus one. Rows are not checked.</remarks>
internal interface IBackwardSearch
{
    int LetterCount { get; }

    int SymbolAt(long row);

    void ReadSymbols(long firstRow, Span<short> symbols);

    /// <summary>
    /// One step of backward search: how many rows sort before a letter followed by this row's suffix. The row may be the
    /// one after the last.
    /// </summary>
    long Step(int symbol, long row);
}
