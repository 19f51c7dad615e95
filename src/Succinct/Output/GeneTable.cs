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

    /// <summary>Makes a table with a row for each gene, which ends with the columns of its best row.</summary>
    /// <returns>That table, and the number of rows that went into it.</returns>
    public static (ResultTable<GeneRow> Genes, long Rows) Gather(IEnumerable<Numbered> rows, IEnumerable<Field<Numbered>> fields, Findings findings)
    {
        var genes = new GeneTable(findings);
        foreach (Numbered row in rows)
        {
            genes.Add(row);
        }

        Field<GeneRow>[] all =
        [
            new("gene", (in row, cell) => cell.Name(row.Gene.Name)),
            new("product", (in row, cell) => cell.Name(row.Gene.Product ?? "")),
            new("patterns", (in row, cell) => cell.Count(row.Rows)),
            .. fields.Select(field => field.Within<GeneRow>(row => row.Best)),
        ];
        return (new(new RowKind("Genes", 'g', RowParts.None), all, genes.BestFirst(), findings.Corpus, findings.Job), genes.Rows);
    }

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
}
