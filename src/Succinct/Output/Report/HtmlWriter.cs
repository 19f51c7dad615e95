using System.Text.Json;
using System.Text.Json.Nodes;
using Succinct.Gwas;
using Succinct.Markers;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>One page that holds its style, its scripts and its data.</summary>
/// <remarks>
/// Users' text appears only in the data, whose JSON encoder escapes <c>&lt;</c>, <c>&gt;</c> and <c>&amp;</c>, and the
/// scripts put it only in text nodes.
/// </remarks>
internal static class HtmlWriter
{
    /// <returns>The number of patterns, shown or not.</returns>
    public static long Write(Findings findings, Stream stream)
    {
        var all = new Distributions(findings.Corpus.Databases);
        var kept = new BestPatterns(findings, ReportData.MostLocated);
        var genes = new GeneTable(findings);
        foreach (Numbered row in PatternRows.Of(findings))
        {
            all.Add(row.Match);
            kept.Add(row);
            genes.Add(row);
        }

        Write(new ReportData(findings, markers: null).Describe(all, kept.BestFirst(), genes), stream);
        return all.Count;
    }

    /// <returns>The number of regions.</returns>
    public static long Write(MarkerFindings markers, Stream stream)
    {
        (Findings windows, Corpus corpus) = (markers.Windows, markers.Corpus);
        var search = new PatternSearch(corpus.Alphabet, windows.Index);
        Numbered[] best = [.. markers.Regions.Take(ReportData.MostLocated).Select((region, index) =>
        {
            byte[] letters = corpus.Text.Print(region.TypicalWindow, markers.Window);
            var window = new Match(corpus.Text, search.Find(letters).Locus with { Position = region.TypicalWindow }, region.Frequencies);
            return new Numbered(window, index + 1) { Region = region, Genes = region.Genes };
        })];
        var genes = new GeneTable(windows);
        Array.ForEach(best, row => genes.Add(row));
        Write(new ReportData(windows, markers).Describe(new Distributions(corpus.Databases), best, genes), stream);
        return markers.Regions.Length;
    }

    /// <returns>The number of loci or tests.</returns>
    public static long Write(GwasFindings findings, Stream stream)
    {
        Write(new GwasData(findings).Describe(), "study.html", ["study.js", "manhattan.js", "tree.js"], stream);
        return findings.Rows == GwasRows.Loci ? findings.Loci.Length : findings.Passing.Length;
    }

    private static void Write(JsonObject data, Stream stream) =>
        Write(data, "body.html", ["heading.js", "charts.js", "association.js", "table.js", "tracks.js", "presence.js", "answer.js"], stream);

    private static void Write(JsonObject data, string body, string[] scripts, Stream stream)
    {
        Copy("head.html", stream);
        Copy("report.css", stream, "<style>\n"u8, "</style>\n"u8);
        Copy(body, stream);
        stream.Write("<script id=\"data\" type=\"application/json\">"u8);
        using (var json = new Utf8JsonWriter(stream))
        {
            data.WriteTo(json);
        }

        stream.Write("</script>\n"u8);
        foreach (string script in (string[])["page.js", "plots.js", "cells.js", .. scripts, "redraw.js"])
        {
            Copy(script, stream, "<script>\n"u8, "</script>\n"u8);
        }
    }

    private static void Copy(string asset, Stream stream, ReadOnlySpan<byte> before = default, ReadOnlySpan<byte> after = default)
    {
        using Stream content = typeof(HtmlWriter).Assembly.GetManifestResourceStream($"Succinct.Output.Report.Assets.{asset}")!;
        stream.Write(before);
        content.CopyTo(stream);
        stream.Write(after);
    }
}
