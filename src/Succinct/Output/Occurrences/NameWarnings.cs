using System.Globalization;
using System.Text;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Output.Occurrences;

/// <summary>Finds names that a format carries, but its usual readers would drop or misread.</summary>
internal static class NameWarnings
{
    public static string[] OfRecordsLikeHeaders(Corpus corpus) => Warn(
        Enumerable.Range(0, corpus.Catalog.RecordCount)
            .Where(record => corpus.DatabaseOfDocument[corpus.Catalog.RecordDocuments[record]] >= 0 && StartsLikeAHeader(corpus.Catalog.RecordName(record)))
            .Select(record => Encoding.UTF8.GetString(corpus.Catalog.RecordName(record))),
        "Programs that read BED skip lines that start with '#', 'track' or 'browser', so rename these records");

    public static string[] OfSamplesLikeValues(Corpus corpus) => Warn(
        Samples(corpus, name => ChangesAsAValue(Encoding.UTF8.GetString(name))),
        "pyseer reads a name such as 007, 573.10 or NA as a value, drops any trailing or leading zeros and then counts the sample as absent, "
        + "so put a letter before these, here and in its phenotypes");

    public static string[] OfSamplesThatAreNoPlainWord(Corpus corpus, string opening) => Warn(Samples(corpus, name => !IsPlainWord(name)), opening);

    public static string[] OfEscapedSamples(Corpus corpus, string opening) => Warn(Samples(corpus, name => !TextField.Table.LeavesUnchanged(name)), opening);

    public static string[] OfRepeatedSamples(Corpus corpus, string opening) =>
        Warn(Samples(corpus, _ => true).CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key), opening);

    private static IEnumerable<string> Samples(Corpus corpus, Func<ReadOnlySpan<byte>, bool> isAtRisk) =>
        Enumerable.Range(0, corpus.Catalog.DocumentCount)
            .Where(document => corpus.DatabaseOfDocument[document] >= 0 && isAtRisk(corpus.Catalog.DocumentName(document)))
            .Select(document => Encoding.UTF8.GetString(corpus.Catalog.DocumentName(document)));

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
