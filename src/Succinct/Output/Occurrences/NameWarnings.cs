using System.Globalization;
using System.Text;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Output.Occurrences;

/// <summary>Finds names that a format carries, but its usual readers would drop or misread.</summary>
internal static class NameWarnings
{
    public static IReadOnlyList<string> For(OutputFormat format, Corpus corpus)
    {
        Catalog catalog = corpus.Catalog;
        bool IsKept(int document) => corpus.DatabaseOfDocument[document] >= 0;
        string[] OfSamples(Func<ReadOnlySpan<byte>, bool> isAtRisk, string opening) => Warn(
            Enumerable.Range(0, catalog.DocumentCount).Where(document => IsKept(document) && isAtRisk(catalog.DocumentName(document)))
                .Select(document => Encoding.UTF8.GetString(catalog.DocumentName(document))),
            opening);
        string[] OfNumbers() => OfSamples(
            name => ChangesAsAValue(Encoding.UTF8.GetString(name)),
            "pyseer reads a name such as 007, 573.10 or NA as a value, drops any trailing or leading zeros and then counts the sample as absent, "
            + "so put a letter before these, here and in its phenotypes");
        return format switch
        {
            OutputFormat.Bed => Warn(
                Enumerable.Range(0, catalog.RecordCount)
                    .Where(record => IsKept(catalog.RecordDocuments[record]) && StartsLikeAHeader(catalog.RecordName(record)))
                    .Select(record => Encoding.UTF8.GetString(catalog.RecordName(record))),
                "Programs that read BED skip lines that start with '#', 'track' or 'browser', so rename these records"),
            OutputFormat.Rtab =>
            [
                .. OfSamples(name => !IsPlainWord(name), "pyseer splits an Rtab header at white space and does not decode escapes, so rename these samples"),
                .. OfNumbers(),
            ],
            OutputFormat.Pyseer => OfNumbers(),
            OutputFormat.Kinship =>
            [
                .. Warn(
                    catalog.DecodeDocumentNames().Where((_, document) => IsKept(document)).CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key),
                    "pyseer looks up the rows of a kinship table by name, so rename these samples that share one"),
                .. OfSamples(name => !TextField.Table.LeavesUnchanged(name), "pyseer does not decode the escapes in a kinship table, so rename these samples"),
                .. OfNumbers(),
            ],
            _ => [],
        };
    }

    private static string[] Warn(IEnumerable<string> names, string opening) => names.Any() ? [$"{opening}: {Wording.Some(names)}."] : [];

    /// <summary>Whether pandas, with which pyseer reads its tables, would print a name differently after taking it for a number or a missing value.</summary>
    private static bool ChangesAsAValue(string name)
    {
        if (name is "NA" or "N/A" or "n/a" or "NaN" or "NULL" or "null" or "None")
        {
            return true;
        }

        if (name.TrimStart('+', '-') is { Length: > 0 } digits && digits.All(char.IsAsciiDigit))
        {
            return name[0] == '+' || digits is ['0', _, ..];
        }

        return name.Any(char.IsAsciiDigit) && double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && name != number.ToString(CultureInfo.InvariantCulture) + (double.IsInteger(number) ? ".0" : "");
    }

    private static bool StartsLikeAHeader(ReadOnlySpan<byte> name) => name.StartsWith("#"u8) || StartsInAnyCase(name, "track"u8) || StartsInAnyCase(name, "browser"u8);

    private static bool StartsInAnyCase(ReadOnlySpan<byte> name, ReadOnlySpan<byte> word) => name.Length >= word.Length && Ascii.EqualsIgnoreCase(name[..word.Length], word);

    private static bool IsPlainWord(ReadOnlySpan<byte> name) => TextField.Table.LeavesUnchanged(name) && !HasWhiteSpace(name);

    private static bool HasWhiteSpace(ReadOnlySpan<byte> name)
    {
        for (int size; !name.IsEmpty; name = name[size..])
        {
            Rune.DecodeFromUtf8(name, out Rune character, out size);
            if (Rune.IsWhiteSpace(character))
            {
                return true;
            }
        }

        return false;
    }
}
