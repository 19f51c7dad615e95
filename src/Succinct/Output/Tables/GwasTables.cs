using Succinct.Genes;
using Succinct.Gwas;
using Succinct.Output.Report;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>The loci or the passing tests of a study as a table.</summary>
internal static class GwasTables
{
    private const RowParts Offered = RowParts.Letters | RowParts.Places | RowParts.Report;

    private static readonly RowKind Loci = new("Loci", 'l', Offered, ", or give --rows tests"), Tests = new("Tests", 't', Offered | RowParts.Documents);

    public static RowKind KindOf(GwasRows rows) => rows == GwasRows.Loci ? Loci : Tests;

    /// <returns>The number of rows.</returns>
    public static long Write(GwasFindings findings, ResultFormat format, Stream stream)
    {
        format.Check(KindOf(findings.Rows), isAnnotated: false);
        long count = findings.Rows == GwasRows.Loci ? format.Write(OfLoci(findings), stream) : format.Write(OfTests(findings), stream);

        // A saved index that changed meanwhile may have given wrong rows.
        findings.Run.Index.Verify(findings.Run.Job);
        return count;
    }

    private static RowPlace PlaceOf(TraitLocus locus) => new(new RecordPlace(locus.Best.Record, locus.Best.Start, IsReverse: false), locus.Best.Length);

    private static Field<TestRow>[] FieldsOf(GwasFindings findings) =>
    [
        new("window", (in row, cell) => cell.Letters(row.Window), FieldRole.Letters),
        new("windows", (in row, cell) => cell.Count(findings.Tests[row.Test].Windows)),
        new("carriers", (in row, cell) => cell.Count(findings.Tests[row.Test].Carriers)),
        .. Fields.Frequencies<TestRow>(findings.Study.IsMeasurement ? [] : findings.Corpus.Databases, (row, group) => row.Frequencies[group]),
        new("beta", (in row, cell) => cell.Number(findings.EffectOf(row.Test).Beta)),
        new("se", (in row, cell) => cell.Number(findings.EffectOf(row.Test).StandardError)),
        new("p", (in row, cell) => cell.P(findings.PValueOfTest(row.Test))),
        new("minus_log10_p", (in row, cell) => cell.Number(findings.PValueOfTest(row.Test).MinusLog10)),
    ];

    private static ResultTable<(TraitLocus Locus, TestRow Best)> OfLoci(GwasFindings findings)
    {
        Corpus corpus = findings.Corpus;
        Field<(TraitLocus Locus, TestRow Best)>[] fields =
        [
            new("locus", (in row, cell) => cell.Count(row.Locus.Number)),
            Fields.Genes<(TraitLocus Locus, TestRow)>(row => row.Locus.Genes),
            new("change", (in row, cell) => cell.Names(row.Locus.Change?.Items ?? [])),
            .. FieldsOf(findings).Select(field => field.Within<(TraitLocus, TestRow Best)>(row => row.Best)),
            new("r2", (in row, cell) => cell.Number(row.Locus.R2)),
            .. Fields.Place<(TraitLocus Locus, TestRow)>(corpus.Catalog, row => PlaceOf(row.Locus)),
        ];
        return new(Loci, fields, findings.Loci.Select(locus => (locus, TestRow.Of(locus.Test, findings))), corpus, findings.Run.Job)
        {
            PlaceOf = row => PlaceOf(row.Locus),
            Sequence = new("sequence", (in row, cell) => cell.Letters(row.Locus.Best.LettersIn(corpus))),
            WriteReport = stream => HtmlWriter.Write(findings, stream),
        };
    }

    private static ResultTable<TestRow> OfTests(GwasFindings findings)
    {
        GwasRun run = findings.Run;
        (Field<TestRow>[] fields, IEnumerable<TestRow> rows) = (FieldsOf(findings), findings.Passing.Select(test => TestRow.Of(test, findings)));
        if (run.Genes is { } genes)
        {
            fields = [.. fields, Fields.Genes<TestRow>(row => row.Genes!)];
            rows = GeneNaming.Name(rows, genes, run.Corpus.Alphabet, (finder, row) => finder.Find(row.Window), run.Job)
                .Select(named => named.Row with { Genes = named.Genes });
        }

        return new(Tests, fields, rows, run.Corpus, run.Job)
        {
            Strings = new TestStrings(findings),
            WriteReport = stream => HtmlWriter.Write(findings, stream),
        };
    }

    private sealed record TestRow(int Test, byte[] Window, int[] Frequencies, Gene[]? Genes = null)
    {
        public static TestRow Of(int test, GwasFindings findings) => new(test, findings.WindowOf(test), findings.FrequenciesOf(test));
    }
}
