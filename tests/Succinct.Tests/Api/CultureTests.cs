using System.Globalization;
using System.Text;

namespace Succinct.Tests.Api;

public class CultureTests
{
    [Fact]
    public void TheHostsNumberFormatChangesNoOutputAndNoSentence()
    {
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        foreign.NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        string[] expected = EverythingIn(CultureInfo.InvariantCulture);
        Assert.Contains(expected, text => text.Contains("1.33333", StringComparison.Ordinal));
        Assert.Equal(expected, EverythingIn(foreign));
    }

    private static string[] EverythingIn(CultureInfo culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            using var sequences = SequenceSet.FromStrings([("a", ["ACGTTGCA", "ACGTTGGG", "TTTTT"]), ("b", ["ACGAA", new string('c', 2000)])], Alphabet.Dna);
            using var index = SequenceIndex.Build(sequences);
            Threshold half = Threshold.Parse("0.5");
            Criterion[] criteria = [Criterion.Emerging(half, 1.25m), Criterion.Significant(half, maxP: 0.5), Criterion.Significant(), Criterion.Entropy(half, 0.99)];
            return [.. sequences.Report.Notes, half.ToString(), .. criteria.SelectMany(criterion => Texts(index.Mine(criterion)))];
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string[] Texts(MiningResult result) =>
    [
        result.Description,
        .. result.ExplainEmpty(),
        .. Enum.GetValues<OutputFormat>().Except([OutputFormat.Genes, OutputFormat.Primer3]).Select(format =>
        {
            using var stream = new MemoryStream();
            result.WriteTo(stream, format);
            return Encoding.UTF8.GetString(stream.ToArray());
        }),
    ];
}
