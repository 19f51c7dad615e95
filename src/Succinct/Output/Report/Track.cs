using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>A document's records laid end to end and cut into bins, with the letters of patterns that fall in each.</summary>
internal sealed class Track
{
    private const int MostBins = 400;

    public Track(Catalog catalog, int document)
    {
        Document = document;
        FirstRecord = catalog.RecordDocuments.Slice(0, catalog.RecordCount).IndexOf(document);
        for (int record = FirstRecord; record < catalog.RecordCount && catalog.RecordDocuments[record] == document; record++)
        {
            RecordStarts.Add(Length);
            Length += catalog.RecordLengths[record];
        }

        BinLength = (Length + MostBins - 1) / MostBins;
        Letters = new long[(Length + BinLength - 1) / BinLength];
    }

    public int Document { get; }

    public int FirstRecord { get; }

    public List<long> RecordStarts { get; } = [];

    public long Length { get; }

    public long BinLength { get; }

    public long[] Letters { get; }

    public void Add(RecordPlace place, int length)
    {
        long start = RecordStarts[place.Record - FirstRecord] + place.Start, end = start + length;
        for (long bin = start / BinLength; bin * BinLength < end; bin++)
        {
            Letters[bin] += Math.Min(end, (bin + 1) * BinLength) - Math.Max(start, bin * BinLength);
        }
    }

    /// <summary>The record in which a bin starts, and where in it.</summary>
    public (int Record, long Start) StartOf(int bin)
    {
        long start = bin * BinLength;
        int index = CollectionsMarshal.AsSpan(RecordStarts).CountBelow(start + 1) - 1;
        return (FirstRecord + index, start - RecordStarts[index]);
    }
}
