using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>A record for each row: its id and figures in the header, and its letters on one line.</summary>
internal sealed class FastaFormat() : ResultFormat(OutputFormat.Fasta, RowParts.Letters)
{
    /// <summary>A record's name keeps its bars, so that it can be given to <c>extract</c>.</summary>
    private static readonly TextField Names = new("\\ ", "");
    private static readonly TextField Listed = new("\\ ,", "");

    public override double SizeOf(StringTotals patterns, LineSizes sizes) =>
        patterns.Letters + (patterns.Strings * (sizes.Figures + sizes.Keys + sizes.Id + 9));

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        var output = new OutputBuffer(stream);
        var cell = new CellWriter(output, Names, Listed, TextField.Word);
        Field<TRow> letters = table.Sequence ?? table.Fields.Single(field => field.Role == FieldRole.Letters);
        Field<TRow>[] figures = [.. table.Fields.Where(field => field != letters)];
        byte[][] keys = Array.ConvertAll(Fields.Headings(figures, alsoFixed: Fields.GenesName), name => TextField.Word.Between(" ", name, "="));
        long count = table.ForEach((row, number) =>
        {
            output.Write('>');
            output.WriteId(table.Kind.IdLetter, number);
            for (int i = 0; i < figures.Length; i++)
            {
                output.Write(keys[i]);
                figures[i].Write(row, cell);
            }

            output.Write('\n');
            letters.Write(row, cell);
            output.Write('\n');
        });
        output.Flush();
        return count;
    }
}
