using System.Text;
using Succinct.Output.Occurrences;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Writes the answers to a query. Each method returns the number of patterns that hold a break.</summary>
internal static class QueryWriter
{
    public static long WriteCounts(
        IEnumerable<(byte[] Pattern, SearchHit Hit, PatternCount Answer)> counts, IReadOnlyList<Database> databases, IReadOnlyList<string?>? names, Stream stream)
    {
        var output = new OutputBuffer(stream);
        TsvWriter.WriteHeader(databases, ["occurrences"], output, names is null ? [] : ["name"]);
        long broken = 0, row = 0;
        foreach ((byte[] pattern, SearchHit hit, PatternCount count) in counts)
        {
            if (names is not null)
            {
                TextField.Table.Write(NameOf(++row, names), output);
                output.Write('\t');
            }

            TextField.Table.Write(pattern, output);
            foreach (long number in count.Frequencies.Select(frequency => (long)frequency).Prepend(hit.Locus.Length).Append(count.Occurrences))
            {
                output.Write('\t');
                output.Write(number);
            }

            output.Write('\n');
            broken += hit.HasBreak ? 1 : 0;
        }

        output.Flush();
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
            places.ForEach(place => BedLines.WriteLine(corpus, place, hit.Locus.Length, row, output, name));
            broken += hit.HasBreak ? 1 : 0;
        }

        output.Flush();
        return broken;
    }

    private static byte[] NameOf(long row, IReadOnlyList<string?>? names) => Encoding.UTF8.GetBytes((row <= names?.Count ? names[(int)row - 1] : null) ?? $"p{row}");
}
