using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>A gene with the number of rows that name it, and the best of those.</summary>
internal readonly record struct GeneRow(Gene Gene, long Rows, Numbered Best);

/// <summary>Gathers rows by the names of their genes, in memory bounded by the annotation.</summary>
internal sealed class GeneTable(Findings findings)
{
    private readonly Dictionary<string, (GeneRow Row, Standing Standing, int Mention)> _genes = new(StringComparer.Ordinal);

    public long RowsWithoutGene { get; private set; }

    public long Rows { get; private set; }

    public void Add(in Numbered row)
    {
        Rows++;
        if (row.Genes is not [_, ..])
        {
            RowsWithoutGene++;
            return;
        }

        Standing standing = row.StandingAmong(findings);
        for (int mention = 0; mention < row.Genes.Length; mention++)
        {
            Gene gene = row.Genes[mention];
            bool isKnown = _genes.TryGetValue(gene.Name, out var known);
            _genes[gene.Name] = isKnown && known.Standing.CompareTo(standing) > 0
                ? known with { Row = known.Row with { Rows = known.Row.Rows + 1 } }
                : (new GeneRow(gene, known.Row.Rows + 1, row), standing, mention);
        }
    }

    /// <summary>By their best rows. Genes that share one come in the order in which it names them.</summary>
    public GeneRow[] BestFirst() => [.. _genes.Values.OrderByDescending(entry => entry.Standing).ThenBy(entry => entry.Mention).Select(entry => entry.Row)];

    /// <summary>Writes a line for each gene, which ends with its best row.</summary>
    /// <param name="writeHeader">Writes the header, starting with the columns that it is given.</param>
    /// <param name="writeRow">Writes a row.</param>
    /// <param name="stream">Where to write.</param>
    public void Write(Action<OutputBuffer, string[]> writeHeader, Action<Numbered, OutputBuffer> writeRow, Stream stream)
    {
        var output = new OutputBuffer(stream);
        writeHeader(output, ["gene", "product", "patterns"]);
        foreach ((Gene gene, long rows, Numbered best) in BestFirst())
        {
            TextField.Table.Write(gene.Name, output);
            output.Write('\t');
            TextField.Table.Write(gene.Product ?? "", output);
            output.Write('\t');
            output.Write(rows);
            output.Write('\t');
            writeRow(best, output);
        }

        output.Flush();
    }
}
