using System.Text.Json;
using Succinct.Mining;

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
        var kept = new BestPatterns(findings, ReportData.MostPatterns);
        foreach (Match match in findings.Matches)
        {
            all.Add(match);
            kept.Add(match, all.Count);
        }

        Numbered[] best = kept.BestFirst();
        var where = new Whereabouts(findings, best);

        Copy("head.html", stream);
        Copy("report.css", stream, "<style>\n"u8, "</style>\n"u8);
        Copy("body.html", stream);
        stream.Write("<script id=\"data\" type=\"application/json\">"u8);
        using (var json = new Utf8JsonWriter(stream))
        {
            new ReportData(findings).Describe(all, best, where).WriteTo(json);
        }

        stream.Write("</script>\n"u8);
        foreach (string script in (string[])["page.js", "charts.js", "association.js", "table.js"])
        {
            Copy(script, stream, "<script>\n"u8, "</script>\n"u8);
        }

        return all.Count;
    }

    private static void Copy(string asset, Stream stream, ReadOnlySpan<byte> before = default, ReadOnlySpan<byte> after = default)
    {
        using Stream content = typeof(HtmlWriter).Assembly.GetManifestResourceStream($"Succinct.Output.Report.Assets.{asset}")!;
        stream.Write(before);
        content.CopyTo(stream);
        stream.Write(after);
    }
}
