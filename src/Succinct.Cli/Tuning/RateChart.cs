using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Succinct.Cli.Tuning;

/// <summary>Draws measured time against measured peak memory, a point for each trial. It shows no estimates.</summary>
internal static class RateChart
{
    private const int Width = 800;
    private const int Height = 500;

    private static readonly OxySize PlotArea = new(Width - 100, Height - 130);
    private static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    private static readonly OxyColor Orange = OxyColor.FromRgb(0xD5, 0x5E, 0x00);

    /// <param name="experiment">The figures.</param>
    /// <param name="standalone">False for a chart inside a page, since the page describes the excerpt itself.</param>
    public static string ToSvg(Experiment experiment, bool standalone)
    {
        var model = new PlotModel
        {
            Title = standalone ? experiment.Method[0] : null,
            Subtitle = experiment.BestParsed is null ? "Every point has the sampled form." : "Points with a phrase length have the parsed form, and any others the sampled form.",
            SubtitleFontSize = 11,
            TitleFontSize = 13,
            TitleFontWeight = FontWeights.Normal,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(16),
            Culture = CultureInfo.InvariantCulture,
        };
        model.Axes.Add(Axis(AxisPosition.Bottom, "Measured peak memory (MiB)", experiment.Rows.Max(row => Point(row).X)));
        model.Axes.Add(Axis(AxisPosition.Left, "Measured time to index and mine (s)", experiment.Rows.Max(row => Point(row).Y)));

        // If all peaks are similar, the curve lies at the right edge.
        LegendPosition corner = Point(experiment.Rows.MaxBy(row => row.Measured.Seconds)!).X > 0.6 * model.Axes[0].Maximum
            ? LegendPosition.TopLeft
            : LegendPosition.TopRight;
        model.Legends.Add(new Legend { LegendPosition = corner, LegendMargin = 24, LegendLineSpacing = 8 });

        Add(model, "unbeaten", experiment.Rows.Where(row => row.Unbeaten), new LineSeries { Color = Blue, MarkerFill = Blue, MarkerSize = 4 });
        Add(model, "beaten", experiment.Rows.Where(row => !row.Unbeaten),
            new LineSeries { Color = OxyColors.Transparent, MarkerFill = OxyColors.Gray, MarkerSize = 4 });
        Add(model, "recommended", experiment.Rows.Where(row => row == experiment.Recommended), new LineSeries
        {
            Color = OxyColors.Transparent,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = Orange,
            MarkerStrokeThickness = 2,
            MarkerSize = 8,
        });

        // The unbeaten points are the leftmost, so their labels have room on the left.
        var labels = new ChartLabels(model, PlotArea, [.. experiment.Rows.Select(Point)]);
        foreach (RateRow row in experiment.Rows.OrderBy(row => row.Measured.Seconds))
        {
            labels.Add(row.Setting.Label, Point(row), prefersLeft: row.Unbeaten);
        }

        // Not every viewer knows SVG's baselines.
        var exporter = new SvgExporter { Width = Width, Height = Height, IsDocument = false, UseVerticalTextAlignmentWorkaround = true };
        XElement svg = XDocument.Parse(exporter.ExportToString(model)).Root!;

        // The viewer's font may be wider than the one measured, and clipping would cut words short.
        svg.Descendants().Attributes("clip-path").Remove();
        foreach (XAttribute font in svg.Descendants().Attributes("font-family"))
        {
            font.Value += ", Helvetica, sans-serif";
        }

        // Without a view box a narrow window would crop the picture, not scale it.
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        svg.SetAttributeValue("width", Width);
        svg.SetAttributeValue("height", Height);
        return svg + "\n";
    }

    private static DataPoint Point(RateRow row) => new(Experiment.Mebibytes(row.Measured.PeakBytes), row.Measured.Seconds);

    private static LinearAxis Axis(AxisPosition position, string title, double largest) => new()
    {
        Position = position,
        Title = title,
        Minimum = 0,
        Maximum = largest * 1.15,
        AxisTitleDistance = 20,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColors.Gainsboro,
    };

    private static void Add(PlotModel model, string title, IEnumerable<RateRow> rows, LineSeries series)
    {
        (series.Title, series.MarkerType) = (title, MarkerType.Circle);
        series.Points.AddRange(rows.Select(Point).OrderBy(point => point.X));
        if (series.Points.Count > 0)
        {
            model.Series.Add(series);
        }
    }
}
