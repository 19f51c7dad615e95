using System.Net;

namespace Succinct.Cli.Tuning;

/// <summary>An experiment as text: aligned for a terminal, tab-separated for programs, or a page with the chart.</summary>
internal static class RateTable
{
    private const string Measured = "measured on the sample";
    private const string Estimated = "whole input";
    private const string Key = "Unbeaten: no other trial was both faster and smaller on the sample. The last two figures are estimates.";
    private const int Width = 10;
    private const int SettingColumns = 3;
    private const int MeasuredColumns = 5;
    private const int EstimatedColumns = 2;

    private static readonly string[] Headings = ["rate", "form", "phrase", "index s", "mine s", "total s", "peak MiB", "index MiB", "total s", "peak MiB"];

    public static string ToText(Experiment experiment) => Lines(
    [
        .. experiment.Method,
        "",
        new string(' ', SettingColumns * Width) + Banner(Measured, MeasuredColumns) + Banner(Estimated, EstimatedColumns),
        Aligned(Headings),
        .. experiment.Rows.Select(row => $"{Aligned(Cells(row))}  {Marks(experiment, row)}".TrimEnd()),
        "",
        Key,
        experiment.Advice,
    ]);

    public static string ToTsv(Experiment experiment) => Lines(
    [
        "rate\tsample_symbols\tindex_seconds\tmine_seconds\tseconds\tpeak_bytes\tindex_bytes\tunbeaten\tinput_symbols\testimated_seconds\testimated_peak_bytes\trecommended"
            + "\tindex_form\tphrase_length\tsample_dictionary_symbols\tsample_parse_entries\tinput_dictionary_symbols\tinput_parse_entries",
        .. experiment.Rows.Select(row => FormattableString.Invariant(
            $"{row.Setting.Rate}\t{experiment.Workload.Excerpt.Symbols}\t{row.Measured.IndexSeconds:F3}\t{row.Measured.MineSeconds:F3}\t{row.Measured.Seconds:F3}\t")
            + FormattableString.Invariant($"{row.Measured.PeakBytes}\t{row.Measured.IndexBytes}\t{(row.Unbeaten ? 1 : 0)}\t{experiment.Workload.Symbols}\t")
            + FormattableString.Invariant($"{row.EstimatedSeconds:F3}\t{row.EstimatedPeakBytes}\t{(row == experiment.Recommended ? 1 : 0)}\t")
            + FormattableString.Invariant($"{row.Setting.FormName}\t{row.Setting.PhraseLength ?? 0}\t{Fields(row.Measured.Parse)}\t{Fields(row.Whole.Parse)}")),
    ]);

    public static string ToHtml(Experiment experiment) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Time against memory</title>
        <style>
        body { font-family: sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; color: #222; background: #fff; }
        svg { max-width: 100%; height: auto; }
        table { border-collapse: collapse; }
        th, td { padding: .3rem .6rem; text-align: right; border-bottom: 1px solid #ddd; }
        th + th[colspan] { text-align: center; border-left: 1px solid #ddd; }
        td:last-child { text-align: left; }
        </style>
        </head>
        <body>
        <h1>Time against memory</h1>
        <p><strong>{{WebUtility.HtmlEncode(experiment.Advice)}}</strong></p>
        {{Elements("p", experiment.Method)}}
        {{RateChart.ToSvg(experiment, standalone: false)}}
        <table>
        <tr><th colspan="{{SettingColumns}}"></th><th colspan="{{MeasuredColumns}}">{{Measured}}</th><th colspan="{{EstimatedColumns}}">{{Estimated}}</th><th></th></tr>
        <tr>{{Elements("th", [.. Headings, ""])}}</tr>
        {{Lines(experiment.Rows.Select(row => $"<tr>{Elements("td", [.. Cells(row), Marks(experiment, row)])}</tr>"))}}</table>
        <p>{{Key}}</p>
        </body>
        </html>

        """;

    private static string[] Cells(RateRow row) =>
    [
        $"{row.Setting.Rate}", row.Setting.FormName, row.Setting.PhraseLength is int length ? $"{length}" : "-",
        $"{row.Measured.IndexSeconds:N2}", $"{row.Measured.MineSeconds:N2}", $"{row.Measured.Seconds:N2}",
        $"{Experiment.Mebibytes(row.Measured.PeakBytes):N1}", $"{Experiment.Mebibytes(row.Measured.IndexBytes):N1}",
        $"{row.EstimatedSeconds:N1}", $"{Experiment.WholeMebibytes(row):N0}",
    ];

    private static string Fields(ParseSize parse) => FormattableString.Invariant($"{parse.DictionarySymbols}\t{parse.Entries}");

    private static string Marks(Experiment experiment, RateRow row) =>
        string.Join(", ", new[] { row.Unbeaten ? "unbeaten" : null, row == experiment.Recommended ? "recommended" : null }.OfType<string>());

    private static string Banner(string title, int columns) => "  " + (title + " ").PadRight((columns * Width) - 2, '-');

    private static string Aligned(string[] cells) => string.Concat(cells.Select(cell => (" " + cell).PadLeft(Width)));

    private static string Elements(string tag, string[] texts) => string.Concat(texts.Select(text => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>"));

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}
