using System.Buffers;
using System.Text;
using Succinct.Index;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Occurrences;

/// <summary><c>PATTERN | sample:occurrences ...</c>, which fsm-lite writes and pyseer reads.</summary>
internal sealed class PyseerLines : OccurrenceLines
{
    private readonly PyseerEntries _entries;
    private readonly int _documents;

    /// <exception cref="InputException">pyseer would misread a name.</exception>
    public PyseerLines(Corpus corpus)
    {
        CheckNames(corpus);
        (_entries, _documents) = (new PyseerEntries(corpus.Catalog), corpus.Catalog.DocumentCount);
    }

    /// <summary>A document with fewer occurrences than this is not listed.</summary>
    public int MinOccurrences { get; init; } = 1;

    /// <summary>A pattern with fewer listed documents than this gets no line.</summary>
    public int MinDocuments { get; init; } = 1;

    public bool PalindromesCountTwice { get; init; }

    /// <exception cref="InputException">pyseer would misread a name.</exception>
    public static void CheckNames(Corpus corpus)
    {
        for (int document = 0; document < corpus.Catalog.DocumentCount; document++)
        {
            ReadOnlySpan<byte> name = corpus.Catalog.DocumentName(document);
            if (corpus.DatabaseOfDocument[document] >= 0 && !IsOneWord(name))
            {
                string shown = Encoding.UTF8.GetString(TextField.Key.Between("'", name, "'"));
                throw new InputException(
                    $"pyseer would misread the sample name {shown} in {corpus.Databases[corpus.DatabaseOfDocument[document]].Name}: a name is one word without ':' or '|'. "
                    + "Rename the file or record, or give the names in a sample list of NAME PATH lines.");
            }
        }
    }

    public override long EstimateBytes(in Locus locus) => locus.Length + ((4L + _entries.LongestName) * Math.Min(locus.Occurrences, _documents));

    public override bool Write(Locator locator, long row, OutputBuffer output)
    {
        DocumentTally tally = locator.Tally();
        int halving = !PalindromesCountTwice && locator.IsOwnReverse ? 1 : 0;
        long least = (long)MinOccurrences << halving;
        if ((MinOccurrences == 1 ? tally.Documents.Length : CountListed(tally, least)) < MinDocuments)
        {
            return false;
        }

        TextField.Word.Write(locator.Text, locator.Current, output);
        output.Write(" |"u8);
        _entries.Write(tally, least, halving, output);

        output.Write('\n');
        return true;
    }

    private static int CountListed(DocumentTally tally, long least)
    {
        int listed = 0;
        foreach (int document in tally.Documents)
        {
            listed += tally.Occurrences[document] >= least ? 1 : 0;
        }

        return listed;
    }

    /// <summary>pyseer decodes a line as UTF-8, and splits it at any white space that Unicode knows.</summary>
    private static bool IsOneWord(ReadOnlySpan<byte> name)
    {
        for (int done = 0, size; done < name.Length; done += size)
        {
            if (Rune.DecodeFromUtf8(name[done..], out Rune character, out size) != OperationStatus.Done
                || character.Value is ':' or '|' || Rune.IsWhiteSpace(character) || Rune.IsControl(character))
            {
                return false;
            }
        }

        return !name.IsEmpty;
    }
}
