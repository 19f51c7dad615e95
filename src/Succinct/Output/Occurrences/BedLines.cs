using System.Text;
using Succinct.Index;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output.Occurrences;

/// <summary>Every occurrence as BED6, with the document in a seventh column.</summary>
internal sealed class BedLines(Corpus corpus, char idLetter) : OccurrenceLines
{
    private const int FigureBytes = 32;

    private readonly long _lineBytes = FigureBytes + Enumerable.Range(0, corpus.Catalog.RecordCount)
        .Select(record => (long)corpus.Catalog.RecordName(record).Length + corpus.Catalog.DocumentName(corpus.Catalog.RecordDocuments[record]).Length)
        .DefaultIfEmpty().Max();

    public override long EstimateBytes(in Locus locus) => locus.Occurrences * _lineBytes;

    public override bool Write(Locator locator, long row, OutputBuffer output)
    {
        byte[] id = Encoding.ASCII.GetBytes($"{idLetter}{row}");
        foreach (RecordPlace place in locator.Places())
        {
            WriteLine(corpus, place, locator.Current.Length, id, output);
        }

        return true;
    }

    public static void WriteLine(Corpus corpus, RecordPlace place, int length, ReadOnlySpan<byte> name, OutputBuffer output)
    {
        Catalog catalog = corpus.Catalog;
        TextField.Key.Write(catalog.RecordName(place.Record), output);
        output.Write('\t');
        output.Write(place.Start);
        output.Write('\t');
        output.Write(place.Start + place.Covers(length));
        output.Write('\t');
        TextField.Table.Write(name, output);
        output.Write(corpus.Alphabet != Alphabet.Dna ? "\t0\t.\t"u8 : place.IsReverse ? "\t0\t-\t"u8 : "\t0\t+\t"u8);
        TextField.Table.Write(catalog.DocumentName(catalog.RecordDocuments[place.Record]), output);
        output.Write('\n');
    }
}
