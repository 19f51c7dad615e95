using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>A header, and then a line for each row.</summary>
internal sealed class TsvFormat() : ResultFormat(OutputFormat.Tsv, RowParts.None)
{
    private static readonly TextField Listed = new("\\\",", "=+-@");

    public override double SizeOf(StringTotals patterns, LineSizes sizes) => patterns.Letters + (patterns.Strings * sizes.Figures);

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        var output = new OutputBuffer(stream);
        var cell = new CellWriter(output, TextField.Table, Listed, TextField.Table);
        Field<TRow>[] fields = [.. table.Fields];
        foreach ((int i, string heading) in Fields.Headings(fields).Index())
        {
            cell.Name(heading);
            output.Write(i < fields.Length - 1 ? '\t' : '\n');
        }

        long count = table.ForEach((row, _) =>
        {
            for (int i = 0; i < fields.Length; i++)
            {
                fields[i].Write(row, cell);
                output.Write(i < fields.Length - 1 ? '\t' : '\n');
            }
        });
        output.Flush();
        return count;
    }
}

/// <summary>A line for each gene, which ends with the columns of its best row.</summary>
internal sealed class GenesFormat() : ResultFormat(OutputFormat.Genes, RowParts.Genes)
{
    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        (ResultTable<GeneRow> genes, long rows) = table.ByGene!();
        new TsvFormat().Write(genes, stream);
        return rows;
    }
}
