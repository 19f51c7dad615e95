using Succinct.Mining;
using Succinct.Output.Report;

namespace Succinct.Output;

/// <summary>Mined patterns as a table: each with its length, its frequencies, its scores and its genes.</summary>
internal static class PatternRows
{
    public static RowKind Kind { get; } =
        new("Patterns", 'p', RowParts.Letters | RowParts.Places | RowParts.Documents | RowParts.Genes | RowParts.Report);

    /// <returns>The number of patterns.</returns>
    public static long Write(Findings findings, ResultFormat format, Stream stream)
    {
        if (findings.AreGathered && format.NeedsWholeIndex)
        {
            throw new UsageException(
                $"Patterns that were mined part by part cannot be written as {format.Id}, which needs their occurrences. Mine them undivided.");
        }

        format.Check(Kind, isAnnotated: findings.Options.Annotation is not null);
        findings.WholeIndex?.Verify(findings.Job);
        long count = format.Write(TableOf(findings), stream);

        // A saved index that changed meanwhile may have given wrong rows.
        findings.WholeIndex?.Verify(findings.Job);
        return count;
    }

    /// <summary>The patterns in their order, with their numbers and their genes.</summary>
    public static IEnumerable<Numbered> Of(Findings findings)
    {
        long row = 0;
        foreach ((Match match, Text.Gene[]? genes) in findings.WithGenes())
        {
            yield return new Numbered(match, ++row) { Genes = genes };
        }
    }

    private static ResultTable<Numbered> TableOf(Findings findings)
    {
        Field<Numbered>[] fields =
        [
            new("pattern", (in row, cell) => cell.Letters(row.Match), FieldRole.Letters),
            new("length", (in row, cell) => cell.Count(row.Match.Length)),
            .. Fields.Frequencies<Numbered>(findings.Corpus.Databases, (row, database) => row.Match.Frequencies[database]),
            .. findings.Rule.Scores.Select(Fields.Of),
            .. findings.Options.Annotation is null ? [] : new[] { Fields.Genes<Numbered>(row => row.Genes!) },
        ];
        return new(Kind, fields, Of(findings), findings.Corpus, findings.Job)
        {
            Strings = findings,
            ByGene = () => GeneTable.Gather(Of(findings), fields, findings),
            WriteReport = stream => HtmlWriter.Write(findings, stream),
        };
    }
}
