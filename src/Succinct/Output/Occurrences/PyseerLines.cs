using System.Buffers;
using System.Text;
using Succinct.Index;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output.Occurrences;

/// <summary><c>PATTERN | sample:occurrences ...</c>, which fsm-lite writes and pyseer reads.</summary>
internal sealed class PyseerLines : OccurrenceLines
{
    private const int ShortEntry = 256;

    private readonly Catalog _catalog;
    private readonly long _entryBytes;

    /// <exception cref="InputException">pyseer would misread a name.</exception>
    public PyseerLines(Corpus corpus)
    {
        CheckNames(corpus);
        _catalog = corpus.Catalog;
        _entryBytes = 4 + Enumerable.Range(0, _catalog.DocumentCount).Select(document => _catalog.DocumentName(document).Length).DefaultIfEmpty().Max();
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

    public override long EstimateBytes(in Locus locus) => locus.Length + (_entryBytes * Math.Min(locus.Occurrences, _catalog.DocumentCount));

    public override bool Write(Locator locator, long row, OutputBuffer output)
    {
        DocumentTally tally = locator.Tally();
        ReadOnlySpan<long> occurrences = tally.Occurrences;
        int halving = !PalindromesCountTwice && locator.IsOwnReverse ? 1 : 0;
        long least = (long)MinOccurrences << halving;
        if ((MinOccurrences == 1 ? tally.Documents.Length : CountListed(tally, least)) < MinDocuments)
        {
            return false;
        }

        TextField.Word.Write(locator.Text, locator.Current, output);
        output.Write(" |"u8);
        foreach (int document in tally.Documents)
        {
            if (occurrences[document] >= least)
            {
                WriteEntry(_catalog.DocumentName(document), occurrences[document] >> halving, output);
            }
        }

        output.Write('\n');
        return true;
    }

    private static void WriteEntry(ReadOnlySpan<byte> name, long occurrences, OutputBuffer output)
    {
        // This is the fast path: a cohort's output has billions of entries, and nearly all take it.
        if (occurrences <= 9 && name.Length + 3 <= ShortEntry)
        {
            Span<byte> entry = output.Room(ShortEntry);
            entry[0] = (byte)' ';
            name.CopyTo(entry[1..]);
            entry[name.Length + 1] = (byte)':';
            entry[name.Length + 2] = (byte)('0' + occurrences);
            output.Advance(name.Length + 3);
            return;
        }

        output.Write(' ');
        output.Write(name);
        output.Write(':');
        output.Write(occurrences);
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
