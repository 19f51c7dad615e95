using System.Globalization;

namespace Succinct.Tests.Api;

public class ParsingTests
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    [Theory]
    [InlineData("3", "3")]
    [InlineData("0.9", "90%")]
    [InlineData("12.5%", "12.5%")]
    [InlineData("0,9", null)]
    [InlineData("101%", null)]
    [InlineData("-1", null)]
    [InlineData("", null)]
    public void ThresholdsParseAlikeInEveryCulture(string text, string? expected) => Check<Threshold>(text, expected);

    [Theory]
    [InlineData("5:20", "5:20")]
    [InlineData("0.9:", "90%:")]
    [InlineData(":2", "0:2")]
    [InlineData(":", "0:")]
    [InlineData("5", null)]
    [InlineData("1:2:3", null)]
    [InlineData("x:2", null)]
    [InlineData("1:1.5", null)]
    public void RangesParseAlikeInEveryCulture(string text, string? expected) => Check<FrequencyRange>(text, expected);

    [Fact]
    public void TryParseRefusesNull()
    {
        Assert.False(Threshold.TryParse(null, out _));
        Assert.False(FrequencyRange.TryParse(null, out _));
    }

    private static void Check<T>(string text, string? expected)
        where T : struct, IParsable<T>
    {
        Assert.Equal(expected is not null, T.TryParse(text, DecimalComma, out T result));
        if (expected is null)
        {
            Assert.Equal(default, result);
            Assert.Throws<FormatException>(() => T.Parse(text, DecimalComma));
        }
        else
        {
            Assert.Equal(expected, result.ToString());
            Assert.Equal(result, T.Parse(text, DecimalComma));
        }
    }
}
