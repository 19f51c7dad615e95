using MathNet.Numerics;

namespace Succinct.Mining.Rules;

/// <summary>Fisher's exact test for two databases. p is the total chance of the tables with the same margins that are no likelier.</summary>
/// <remarks>Chances are kept relative to that of the observed table, so that a p too small for a double keeps its digits.</remarks>
internal sealed class FisherTest(int first, int second) : PearsonTest([first, second])
{
    /// <summary>Tables whose logarithms of chance are this close are equally likely, but for rounding.</summary>
    private const double Tie = 1e-7;

    private readonly double[] _logFactorials = [.. Enumerable.Range(0, Math.Min(first + second, 1 << 15) + 1).Select(SpecialFunctions.FactorialLn)];

    public override string Name => "Fisher's exact test";

    public override bool HasSmallCounts(ReadOnlySpan<int> cells) => false;

    /// <summary>The chance of the table itself, which is quick to find and no more than p.</summary>
    public double Log10Chance(ReadOnlySpan<int> cells) =>
        (LogWays(cells[0], cells[0] + cells[1]) - LogChoose(first + second, cells[0] + cells[1])) / Math.Log(10);

    public override double Log10P(ReadOnlySpan<int> cells)
    {
        int holding = cells[0] + cells[1], mode = (int)((holding + 1L) * (first + 1) / (first + second + 2L));
        double observed = LogWays(cells[0], holding);
        if (LogWays(mode, holding) <= observed + Tie)
        {
            return 0;
        }

        double tails = Tail(mode, Math.Max(0, holding - second), holding, observed) + Tail(mode, Math.Min(holding, first), holding, observed);
        return Math.Min(0, Log10Chance(cells) + Math.Log10(tails));
    }

    /// <summary>Sums the tables on one side of the mode that are no likelier than the observed one, in units of its chance.</summary>
    private double Tail(int mode, int end, int holding, double observed)
    {
        int step = end < mode ? -1 : 1, likelier = mode, start = end + step;
        while (Math.Abs(start - likelier) > 1)
        {
            int middle = likelier + ((start - likelier) / 2);
            (likelier, start) = LogWays(middle, holding) > observed + Tie ? (middle, start) : (likelier, middle);
        }

        double sum = 0, term = start == end + step ? 0 : Math.Exp(LogWays(start, holding) - observed);
        for (double inFirst = start; term > 1e-17 * sum; inFirst += step)
        {
            // The next table moves one document along each diagonal. Past the end a factor is zero.
            double inSecond = holding - inFirst, notInFirst = first - inFirst, notInSecond = second - inSecond;
            sum += term;
            term *= step > 0 ? notInFirst * inSecond / ((inFirst + 1) * (notInSecond + 1)) : inFirst * notInSecond / ((notInFirst + 1) * (inSecond + 1));
        }

        return sum;
    }

    private double LogWays(int inFirst, int holding) => LogChoose(first, inFirst) + LogChoose(second, holding - inFirst);

    private double LogChoose(int all, int chosen) => LogFactorial(all) - LogFactorial(chosen) - LogFactorial(all - chosen);

    private double LogFactorial(int number) => number < _logFactorials.Length ? _logFactorials[number] : SpecialFunctions.FactorialLn(number);
}
