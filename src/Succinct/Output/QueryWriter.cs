using System.Text;
using Succinct.Basics;
using Succinct.Output.Occurrences;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Writes the answers to a query. Each method returns the number of patterns that hold a break.</summary>
internal static class QueryWriter
{
    public static long WriteCounts(
        IEnumerable<(byte[] Pattern, SearchHit Hit, PatternCount Answer)> counts, Corpus corpus, IReadOnlyList<string?>? names, Job job, Stream stream)
    {
        long broken = 0, rows = 0;
        Counted Number((byte[] Pattern, SearchHit Hit, PatternCount Answer) found)
        {
            broken += found.Hit.HasBreak ? 1 : 0;
            return new Counted(++rows, found.Pattern, found.Hit.Locus.Length, found.Answer);
        }

        Field<Counted>[] fields =
        [
            .. names is null ? [] : new Field<Counted>[] { new("name", (in row, cell) => cell.Name(NameOf(row.Row, names))) },
            new("pattern", (in row, cell) => cell.Letters(row.Pattern)),
            new("length", (in row, cell) => cell.Count(row.Length)),
            .. Fields.Frequencies<Counted>(corpus.Databases, (row, database) => row.Count.Frequencies[database]),
            new("occurrences", (in row, cell) => cell.Count(row.Count.Occurrences)),
        ];
        new TsvFormat().Write(new ResultTable<Counted>(new RowKind("Counts", 'p', RowParts.None), fields, counts.Select(Number), corpus, job), stream);
        return broken;
    }

    public static long WritePlaces(
        IEnumerable<(byte[] Pattern, SearchHit Hit, List<RecordPlace> Answer)> located, Corpus corpus, IReadOnlyList<string?>? names, Stream stream)
    {
        var output = new OutputBuffer(stream);
        long broken = 0, row = 0;
        foreach ((_, SearchHit hit, List<RecordPlace> places) in located)
        {
            byte[] name = NameOf(++row, names);
            places.ForEach(place => BedLines.WriteLine(corpus, place, hit.Locus.Length, name, output));
            broken += hit.HasBreak ? 1 : 0;
        }

        output.Flush();
        return broken;
    }

    private static byte[] NameOf(long row, IReadOnlyList<string?>? names) => Encoding.UTF8.GetBytes((row <= names?.Count ? names[(int)row - 1] : null) ?? $"p{row}");

    private readonly record struct Counted(long Row, byte[] Pattern, int Length, PatternCount Count);
}
