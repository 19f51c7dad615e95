using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>The table of a parsed part: the edges that it keeps, in lexicographic order. docs/maintainers/parts.md has the format.</summary>
internal static class PatternTable
{
    public const int Version = 2;

    private const int MostNumberBytes = 10;

    public static void Write(IEnumerable<KeptEdge> edges, TableOutput output)
    {
        void Write(long number) => Leb128.Write(number, output.Buffer, ref output.Reserve(MostNumberBytes));
        foreach ((Edge edge, int[] frequencies) in edges)
        {
            foreach (long number in (ReadOnlySpan<long>)[edge.Position, edge.Shortest, edge.Longest - edge.Shortest, edge.Occurrences])
            {
                Write(number);
            }

            foreach (int frequency in frequencies)
            {
                Write(frequency);
            }
        }

        output.Finish();
    }

    /// <exception cref="InputException">An entry is no string of the text.</exception>
    public static IEnumerable<KeptEdge> Read(Table table, IText text, int databases)
    {
        Table.Reader reader = table.Open();
        long Next(long most) =>
            reader.Fill(MostNumberBytes) && Leb128.Read(reader.Buffer, ref reader.Offset) is >= 0 and long number && number <= most ? number : throw Table.Foreign();
        while (reader.Fill(1))
        {
            long position = Next(text.Length - 1);
            int letters = text.Segments.LettersFrom(position), shortest = (int)Next(letters), longest = shortest + (int)Next(letters - shortest);
            var edge = new Edge(Locus.Unknown, Next(long.MaxValue), position, shortest > 0 ? shortest : throw Table.Foreign(), longest);
            int[] frequencies = new int[databases];
            for (int database = 0; database < databases; database++)
            {
                frequencies[database] = (int)Next(int.MaxValue);
            }

            yield return new KeptEdge(edge, frequencies) { IsWantedStrand = shortest == longest };
        }
    }
}
