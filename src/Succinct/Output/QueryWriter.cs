using Succinct.Output.Occurrences;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Writes the answers to a query. Each method returns the number of patterns that hold a break.</summary>
internal static class QueryWriter
{
    public static long WriteCounts(
        IEnumerable<(byte[] Pattern, SearchHit Hit, PatternCount Answer)> counts, IReadOnlyList<Database> databases, Stream stream)
    {
        var output = new OutputBuffer(stream);
        TsvWriter.WriteHeader(databases, ["occurrences"], output);
        long broken = 0;
        foreach ((byte[] pattern, SearchHit hit, PatternCount count) in counts)
        {
            TextField.Table.Write(pattern, output);
            foreach (long number in count.Frequencies.Select(frequency => (long)frequency).Prepend(pattern.Length).Append(count.Occurrences))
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

    public static long WritePlaces(IEnumerable<(byte[] Pattern, SearchHit Hit, List<RecordPlace> Answer)> located, Catalog catalog, Stream stream)
    {
        var output = new OutputBuffer(stream);
        long broken = 0, row = 0;
        foreach ((byte[] pattern, SearchHit hit, List<RecordPlace> places) in located)
        {
            row++;
            places.ForEach(place => BedLines.WriteLine(catalog, place, pattern.Length, row, output));
            broken += hit.HasBreak ? 1 : 0;
        }

        output.Flush();
        return broken;
    }
}
