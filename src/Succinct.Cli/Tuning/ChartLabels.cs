using OxyPlot;
using OxyPlot.Annotations;

namespace Succinct.Cli.Tuning;

/// <summary>Names the points of a chart, each in the nearest free place. It works in pixels from the origin, with y upwards.</summary>
/// <param name="model">The chart, with both its axes.</param>
/// <param name="area">About the size of its plot area.</param>
/// <param name="points">All the points, which no label may cover.</param>
internal sealed class ChartLabels(PlotModel model, OxySize area, IEnumerable<DataPoint> points)
{
    private const double LetterWidth = 7;
    private const double LineHeight = 16;
    private const double Gap = 12;

    private readonly List<OxyRect> _labels = [];

    private double PixelsPerX => area.Width / model.Axes[0].Maximum;

    private double PixelsPerY => area.Height / model.Axes[1].Maximum;

    public void Add(string text, DataPoint point, bool prefersLeft)
    {
        (double x, double y, double width) = (point.X * PixelsPerX, point.Y * PixelsPerY, text.Length * LetterWidth);
        (int lines, bool left, OxyRect box) = (
            from raised in Enumerable.Range(0, int.MaxValue)
            from onLeft in new[] { prefersLeft, !prefersLeft }
            let tried = new OxyRect(onLeft ? x - Gap - width : x + Gap, y + ((raised - 0.5) * LineHeight), width, LineHeight)
            where tried.Left >= 0 && tried.Right <= area.Width && IsFree(tried)
            select (raised, onLeft, tried)).First();
        _labels.Add(box);

        var anchor = new DataPoint((left ? box.Right : box.Left) / PixelsPerX, box.Center.Y / PixelsPerY);
        if (lines > 0)
        {
            model.Annotations.Add(new PolylineAnnotation { Points = { point, anchor }, Color = OxyColors.Gray, LineStyle = LineStyle.Solid });
        }

        model.Annotations.Add(new TextAnnotation
        {
            Text = text,
            TextPosition = anchor,
            TextHorizontalAlignment = left ? HorizontalAlignment.Right : HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Middle,
            Padding = new OxyThickness(0),
            StrokeThickness = 0,
        });
    }

    private bool IsFree(OxyRect box) =>
        !_labels.Exists(other => other.Left < box.Right && box.Left < other.Right && other.Top < box.Bottom && box.Top < other.Bottom)
        && !points.Any(point => box.Inflate(3, 3).Contains(point.X * PixelsPerX, point.Y * PixelsPerY));
}
