namespace Succinct.Input.Tables;

/// <summary>Finds the column in which NCBI, BV-BRC and laboratory systems keep the <c>&lt;=</c> or <c>&gt;</c> of a measurement.</summary>
internal static class SignColumn
{
    private static readonly string[] SignWords = ["sign", "signs", "operator", "op", "qualifier", "modifier", "symbol", "comparator", "relation"];

    /// <summary>Whether most filled cells of a column are signs. A header that is repeated further down does not count.</summary>
    public static bool HoldsSigns(Table table, int column) =>
        table.Rows.Count(row => Measurement.IsSign(row[column])) > table.Rows.Count(row => IsStray(row[column]) && row[column] != table.Header[column]);

    /// <summary>Whether a cell holds something that is no sign.</summary>
    public static bool IsStray(string cell) => !Measurement.IsSign(cell) && !Labels.IsNotMeasured(cell);

    /// <summary>The column of signs whose heading names a column of numbers, or else the one beside it.</summary>
    /// <returns>That column or null, and a column of signs that may be meant if none clearly is.</returns>
    public static (int? Column, int? InDoubt) Of(Table table, int numbers, int samples)
    {
        List<int> signs = [.. table.Columns.Where(column => HoldsSigns(table, column))];
        bool HoldsNumbers(int column) => column != samples && table.Rows.Exists(row => Measurement.Parse(row[column]) is not null);
        int WordsShared(int sign, int column) => Table.WordsOf(table.Header[sign]).Except(SignWords).ToList() is var words
            && words.TrueForAll(Table.WordsOf(table.Header[column]).Contains) ? words.Count : 0;

        // Columns that are never filled together, as NCBI's MIC and disk diffusion, share the sign before them.
        bool ComesBetween(int column) => column != samples
            && table.Rows.Exists(row => Measurement.Parse(row[column]) is not null && Measurement.Parse(row[numbers]) is not null);
        bool IsBeside(int sign) => !table.Columns.Any(column => column > Math.Min(sign, numbers) && column < Math.Max(sign, numbers) && ComesBetween(column));

        List<int> named = signs.FindAll(sign => WordsShared(sign, numbers) > 0);
        if (named.Count > 0)
        {
            return (named.MaxBy(sign => (WordsShared(sign, numbers), -Math.Abs(sign - numbers))), null);
        }

        List<int> free = signs.FindAll(sign => !table.Columns.Any(column => WordsShared(sign, column) > 0 && HoldsNumbers(column)));
        List<int> beside = free.FindAll(IsBeside);
        if (beside.Count == 0)
        {
            return (null, free.Count == 1 ? free[0] : null);
        }

        // In a row of several drugs, the signs all come before their numbers or all after them. A drug may not have been measured at all.
        bool MayBeMeasured(int column) => column >= 0 && column < table.Header.Width
            && (HoldsNumbers(column) || table.Rows.TrueForAll(row => Labels.IsNotMeasured(row[column])));
        (bool mayLead, bool mayTrail) = (free.TrueForAll(sign => MayBeMeasured(sign + 1)), free.TrueForAll(sign => MayBeMeasured(sign - 1)));
        return free.Count == 1 ? (beside[0], null)
            : mayLead == mayTrail ? (null, beside[0])
            : (beside.Cast<int?>().FirstOrDefault(sign => sign > numbers == mayTrail), null);
    }
}
