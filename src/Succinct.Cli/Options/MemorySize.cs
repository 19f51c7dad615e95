using System.Globalization;

namespace Succinct.Cli.Options;

/// <summary>Sizes such as <c>500M</c> and <c>1.5G</c>, in powers of 1,024.</summary>
internal static class MemorySize
{
    private const string Units = "KMGT";

    /// <exception cref="FormatException">The text is not a size.</exception>
    public static long Parse(string text)
    {
        string size = text.ToUpperInvariant();
        size = size.EndsWith("IB", StringComparison.Ordinal) ? size[..^2] : size.EndsWith('B') ? size[..^1] : size;
        int power = size.Length == 0 ? 0 : Units.IndexOf(size[^1], StringComparison.Ordinal) + 1;
        bool isNumber = double.TryParse(power == 0 ? size : size[..^1], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number);
        return isNumber && number * Math.Pow(1024, power) is >= 1 and < 1e18 and double bytes
            ? (long)bytes
            : throw new FormatException($"'{text}' is not a size. Write for example 500M or 8G.");
    }
}
