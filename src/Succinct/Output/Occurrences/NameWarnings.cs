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
        return format switch
        {
            OutputFormat.Bed => Warn(
                Enumerable.Range(0, catalog.RecordCount)
                    .Where(record => IsKept(catalog.RecordDocuments[record]) && StartsLikeAHeader(catalog.RecordName(record)))
                    .Select(record => Encoding.UTF8.GetString(catalog.RecordName(record))),
                "Readers of BED pass over lines that start with '#', 'track' or 'browser', so rename these records for them"),
            OutputFormat.Rtab => Warn(
                Enumerable.Range(0, catalog.DocumentCount).Where(document => IsKept(document) && !IsPlainWord(catalog.DocumentName(document)))
                    .Select(document => Encoding.UTF8.GetString(catalog.DocumentName(document))),
                "pyseer splits an Rtab header at white space and knows no escapes, so rename these samples for it"),
            OutputFormat.Kinship => Warn(
                catalog.DecodeDocumentNames().Where((_, document) => IsKept(document)).CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key),
                "pyseer looks up the rows of a kinship table by name, so rename these samples that share one"),
            _ => [],
        };
    }

    private static string[] Warn(IEnumerable<string> names, string opening) => names.Any() ? [$"{opening}: {Wording.Some(names)}."] : [];

    private static bool StartsLikeAHeader(ReadOnlySpan<byte> name) => name.StartsWith("#"u8) || name.StartsWith("track"u8) || name.StartsWith("browser"u8);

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
