using ScottPlot;
using ScottPlot.TickGenerators;

namespace SlamBench.Reports.Charts;

/// <summary>One pair of axes in the house style. Callers give plain values, also on a logarithmic axis.</summary>
internal sealed class Panel
{
    private const int LongestTitle = 44;

    // In pixels, around the data area.
    private const int PaddingLeft = 76;
    private const int PaddingRight = 20;
    private const int PaddingBottom = 54;
    private const int PaddingTop = 42;

    /// <summary>A logarithmic axis draws anything smaller, such as zero, at this value.</summary>
    private const double SmallestOnLogAxis = 1e-9;

    private bool logX, logY;

    public Panel(string title, string xLabel, string yLabel)
    {
        Plot.Title(Figure.Shorten(title, LongestTitle), 15);
        Plot.XLabel(xLabel, 15);
        Plot.YLabel(yLabel, 15);
        foreach (var axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
        {
            axis.Label.Bold = false;
            axis.TickLabelStyle.FontSize = 14;
            axis.TickGenerator = new NumericAutomatic
            {
                LabelFormatter = Label,
                MinimumTickSpacing = 30,
                MinorTickGenerator = new EvenlySpacedMinorTickGenerator(1),
            };
        }

        Plot.Grid.MajorLineColor = Color.FromHex("#EAEAEA");
        Plot.Layout.Fixed(
            new PixelPadding(left: PaddingLeft, right: PaddingRight, bottom: PaddingBottom, top: PaddingTop));
    }

    public Plot Plot { get; } = ChartFont.NewPlot();

    public Panel LogX(IEnumerable<double> values)
    {
        logX = true;
        return LogAxis(Plot.Axes.Bottom, values, mostTicks: 7);
    }

    public Panel LogY(IEnumerable<double> values)
    {
        logY = true;
        return LogAxis(Plot.Axes.Left, values, mostTicks: 9);
    }

    public Panel TicksX(IReadOnlyList<double> positions, IEnumerable<string> labels, double margin)
    {
        Plot.Axes.Bottom.TickGenerator = new NumericManual([.. positions], [.. labels]);
        Plot.Axes.SetLimitsX(positions.Min() - margin, positions.Max() + margin);
        return this;
    }

    public Panel RangeY(double low, double high)
    {
        Plot.Axes.SetLimitsY(low, high);
        return this;
    }

    /// <summary>Frames the points with a metre as long on one axis as on the other.</summary>
    public Panel ToScale(IReadOnlyCollection<Point2> points)
    {
        const double Margin = 1.08;
        const double DataWidth = Figure.PanelWidth - PaddingLeft - PaddingRight;
        const double DataHeight = Figure.PanelHeight - PaddingBottom - PaddingTop;
        const double Aspect = DataWidth / DataHeight;

        var low = new Point2(points.Min(p => p.X), points.Min(p => p.Y));
        var high = new Point2(points.Max(p => p.X), points.Max(p => p.Y));
        var centre = 0.5 * (low + high);
        var heightToFit = Math.Max((high.X - low.X) / Aspect, high.Y - low.Y);
        var leastHeight = Math.Max(1, 1e-12 * centre.Length);
        var half = Margin / 2 * Math.Max(heightToFit, leastHeight);
        Plot.Axes.SetLimits(centre.X - Aspect * half, centre.X + Aspect * half, centre.Y - half, centre.Y + half);
        CountFrom(Plot.Axes.Bottom, centre.X, half);
        CountFrom(Plot.Axes.Left, centre.Y, half);
        return this;
    }

    /// <summary>Many separate lines, each given by its two ends.</summary>
    public void Segments(Series series, IEnumerable<(Point2 From, Point2 To)> segments) =>
        Draw(series, segments.SelectMany(segment => new[] { segment.From, segment.To, new(double.NaN, double.NaN) }));

    public void Draw(Series series, IEnumerable<Point2> points)
    {
        Coordinates[] coordinates = [.. points.Select(Place)];
        if (coordinates.Length > 0)
        {
            var line = Plot.Add.Scatter(coordinates, series.Colour);
            line.LineWidth = series.Width;
            line.LinePattern = series.Pattern;
            line.MarkerShape = series.Marker;
            line.MarkerSize = series.MarkerSize;
        }
    }

    /// <summary>A vertical interval.</summary>
    public void Whisker(Series series, double x, double low, double high)
    {
        var thinLine = series with { Marker = MarkerShape.None, Width = 1.2f, Pattern = LinePattern.Solid };
        Draw(thinLine, [new(x, low), new(x, high)]);
    }

    public void Bar(Series series, double x, double width, int count)
    {
        Plot.Add.Bar(new Bar { Position = x, Size = width, Value = count, FillColor = series.Colour, LineWidth = 0 });
        var label = Plot.Add.Text(Invariant($"{count}"), x, count);
        label.LabelAlignment = Alignment.LowerCenter;
        label.LabelFontSize = 12;
        label.LabelFontColor = Colors.Black;
    }

    /// <summary>
    /// Far from the origin, as in UTM, whole coordinates would crowd out the axis's name, so it counts from a round
    /// number.
    /// </summary>
    private static void CountFrom(IAxis axis, double centre, double half)
    {
        var step = Math.Pow(10, Math.Ceiling(Math.Log10(half)));
        var origin = Math.Abs(centre) > Math.Max(9000, 5 * half) ? step * Math.Round(centre / step) : 0;
        if (origin != 0 && axis.TickGenerator is NumericAutomatic ticks)
        {
            ticks.LabelFormatter = value => Label(Math.Round(value - origin, 4));
            var name = axis.Label.Text.Split(' ')[0];
            var sign = origin > 0 ? '−' : '+';
            axis.Label.Text = Invariant($"{name} {sign} {Math.Abs(origin):0} (m)");
        }
    }

    private Coordinates Place(Point2 point) => new(logX ? Log(point.X) : point.X, logY ? Log(point.Y) : point.Y);

    private static double Log(double value) => Math.Log10(Math.Max(value, SmallestOnLogAxis));

    /// <summary>Adding zero turns a negative zero into a plain one.</summary>
    private static string Label(double value) => Math.Abs(value) is 0 or (>= 1e-3 and < 1e7)
        ? Invariant($"{value + 0.0:0.####}")
        : Invariant($"{value:0.#e0}");

    private Panel LogAxis(IAxis axis, IEnumerable<double> values, int mostTicks)
    {
        double[] logs = [.. values.Select(Log).DefaultIfEmpty()];
        var margin = Math.Max(0.06 * (logs.Max() - logs.Min()), 0.12);
        var low = logs.Min() - margin;
        var high = logs.Max() + margin;

        // The densest ticks that fit; failing that, only some of the decades.
        double[][] choices = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], [1, 1.5, 2, 3, 4, 5, 7], [1, 2, 5], [1, 3], [1]];
        var ticks = choices.Select(TicksAt).FirstOrDefault(candidate => candidate.Length <= mostTicks)
            ?? [.. TicksAt([1]).Where((_, i) => i % (int)((high - low) / 4) == 0)];
        axis.TickGenerator = new NumericManual([.. ticks.Select(Math.Log10)], [.. ticks.Select(Label)]);
        axis.Range.Set(low, high);
        return this;

        double[] TicksAt(double[] multiples) =>
        [
            .. from decade in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
               from multiple in multiples
               let tick = multiple * Math.Pow(10, decade)
               where Math.Log10(tick) >= low && Math.Log10(tick) <= high
               select tick,
        ];
    }
}
