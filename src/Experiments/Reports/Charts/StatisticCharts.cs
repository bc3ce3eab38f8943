using ScottPlot;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Statistics;

namespace SlamBench.Reports.Charts;

/// <summary>The charts that are drawn from the rows alone.</summary>
internal sealed class StatisticCharts(Analysis analysis)
{
    /// <summary>More panels than this would be too many to read, and summary.csv has the rest.</summary>
    private const int MostPanels = 12;

    /// <summary>Characters that a map's title and the levels of the other axes share in a panel's title.</summary>
    private const int TitleRoom = 40;

    // An axis of percentages overshoots, so that curves at 0 and 100 stay clear of the frame.
    private const double PercentLow = -3;
    private const double PercentHigh = 103;

    /// <summary>Keeps ratios of times finite.</summary>
    private const double ShortestSeconds = 1e-9;

    private List<Series> SolverSeries => [.. analysis.Solvers.Select(Style)];

    /// <summary>The axis along which solvers are expected to start failing.</summary>
    private Axis LastAxis => analysis.Axes[^1];

    /// <summary>The paper's figures 5 and 6, with a panel for each level of the other axes.</summary>
    public Figure ErrorAlong(Axis along, MapEntry map, string fileStem)
    {
        var extent = analysis.Cells
            .Where(cell => cell.Cell.Map == map.Label)
            .SelectMany(PlottedErrors)
            .OfType<double>()
            .Where(double.IsFinite)
            .ToArray();
        var levels = along.Levels;
        var spacing = levels.Length > 1 ? levels.Zip(levels.Skip(1), (a, b) => b - a).Min() : levels[0];
        var lines = analysis.LinesAlong(along, map);
        var stride = (lines.Count - 1) / MostPanels + 1;
        var panels = lines.Where((_, i) => i % stride == 0).Select(line =>
        {
            var title = line.Key.Length == 0
                ? map.Title
                : $"{Figure.Shorten(map.Title, TitleRoom - line.Key.Length)}, {line.Key}";
            var panel = new Panel(title, LabelOf(along), ErrorLabel(map))
                .LogY(extent)
                .TicksX(levels, levels.Select(Words.Level), spacing / 3);
            (double Level, Cell Cell)[] cells = [.. line.Select(cell => (along.LevelOf(cell), cell))];
            DrawFloor(panel, cells, spacing);
            DrawErrors(panel, cells, spacing);
            return panel;
        });
        return new(
            $"rmse-vs-{along.Name}-{fileStem}",
            $"{map.Title}: mean {Words.ErrorName(map)} against {along.Meaning}, "
                + "with 95% intervals, on a logarithmic scale.",
            [.. panels],
            analysis.HasFloor(map) ? [.. SolverSeries, Series.Floor] : SolverSeries);

        static double?[] PlottedErrors(CellSummary cell) =>
            [cell.Floor?.Mean, cell.Tally.Rmse?.Low, cell.Tally.Rmse?.Value, cell.Tally.Rmse?.High];
    }

    public Figure Failures() => new(
        "failures",
        $"Catastrophic or unsolved runs at each level of {LastAxis.Meaning}.",
        [.. analysis.Maps.Select(FailureBars)],
        [.. SolverSeries.Select(series => series with { Marker = MarkerShape.None, Width = 10 })]);

    /// <summary>Dolan and Moré's performance profile.</summary>
    public Figure Profile()
    {
        var runs = analysis.Results.Records.GroupBy(record => record.Key).ToList();
        var ratios = runs.SelectMany(TimeRatios).ToLookup(entry => entry.Solver, entry => entry.Ratio);
        var widest = 1.3 * ratios.SelectMany(solver => solver).Append(2).Max();

        const string XLabel = "Time, as a multiple of the fastest on that run";
        const string YLabel = "Runs at the optimum in that time (%)";
        var panel = new Panel("Performance profile", XLabel, YLabel).LogX([1, widest]).RangeY(PercentLow, PercentHigh);
        foreach (var (index, solver) in analysis.Solvers.Index())
        {
            Point2[] steps = [new(1, 0), .. CumulativePercent(ratios[solver], runs.Count)];
            DrawSteps(panel, index, [.. steps, steps[^1] with { X = widest }]);
        }

        const string Caption = "The share of runs in which a solver reached the optimum "
            + "within a multiple of the fastest time that did. Higher and further left is better.";
        return new("profile", Caption, [panel], SolverSeries);
    }

    /// <summary>One for each metric that is drawn and was measured.</summary>
    public IEnumerable<Figure> Distributions() => Metrics.All
        .Where(metric => metric.AxisLabel is not null)
        .Where(metric => analysis.Results.Records.Any(run => run.Values[metric] is not null))
        .Select(Distribution);

    private Figure Distribution(Metric metric)
    {
        // The position decides whether a run is catastrophic, so it alone has a threshold.
        var isPosition = metric == Metrics.RmsePosition;
        var threshold = Series.Floor with { Label = "failure threshold", Pattern = LinePattern.Dotted };
        return new(
            isPosition ? "distribution" : $"distribution-{metric.Column}",
            $"The share of all runs with at most a given {(isPosition ? "distance" : metric.AxisLabel)}. "
                + "A curve that stops short of 100% has unsolved runs.",
            [.. analysis.Maps.Select(Cumulative)],
            analysis.Maps.Any(map => ThresholdOf(map) is not null) ? [.. SolverSeries, threshold] : SolverSeries);

        Panel Cumulative(MapEntry map)
        {
            var solvers = analysis.SolversOn(map);
            var errors = solvers.SelectMany(ErrorsOf);
            var limit = ThresholdOf(map);
            var label = isPosition ? ErrorLabel(map) : metric.AxisLabel!;
            var panel = new Panel(map.Title, label, "Runs with at most this much (%)")
                .LogX(limit is null ? errors : errors.Append(limit.Value))
                .RangeY(PercentLow, PercentHigh);
            if (limit is { } x)
            {
                panel.Draw(threshold, [new(x, PercentLow), new(x, PercentHigh)]);
            }

            foreach (var (index, solver) in solvers.Index())
            {
                DrawSteps(panel, index, CumulativePercent(ErrorsOf(solver), solver.Tally.Runs));
            }

            return panel;
        }

        // One that follows the floor differs from cell to cell.
        double? ThresholdOf(MapEntry map) =>
            isPosition ? map.FailureThreshold ?? Manifest.ExtentToFailure * map.Extent : null;

        IEnumerable<double> ErrorsOf(SolverSummary solver) =>
            solver.Tally.Records.Select(record => record.Values[metric]).OfType<double>();
    }

    public Figure TimeAgainstAccuracy() => new(
        "time-vs-accuracy",
        "Median time per solve against mean RMSE as a multiple of the floor (geometric mean over cells). "
            + "Lower left is better.",
        [.. analysis.Maps.Where(analysis.HasFloor).Select(TradeOff)],
        [.. SolverSeries.Select(series => series with { Width = 0, MarkerSize = 11 }), Series.Floor]);

    private Series Style(string solver) => Series.OfSolver(solver, analysis.Solvers);

    private static string LabelOf(Axis axis) => $"{Words.Capitalised(axis.Meaning)} ({axis.Unit})";

    private static string ErrorLabel(MapEntry map) =>
        map.IsAgainstOptimum ? "From the clean optimum (m)" : Metrics.RmsePosition.AxisLabel!;

    /// <summary>For each solver that reached the optimum of one run, its time over the fastest of theirs.</summary>
    private static IEnumerable<(string Solver, double Ratio)> TimeRatios(IEnumerable<RunRecord> run)
    {
        var reached = run.Where(record => record.ReachesOptimum).ToList();
        return from record in reached
               let fastest = Math.Max(reached.Min(other => other.Seconds), ShortestSeconds)
               select (record.Solver, Math.Max(record.Seconds, ShortestSeconds) / fastest);
    }

    /// <summary>The empirical distribution function, which stops short of 100 if some runs have no value.</summary>
    private static Point2[] CumulativePercent(IEnumerable<double> values, int runs) =>
        [.. values.Order().Select((value, i) => new Point2(value, 100.0 * (i + 1) / runs))];

    /// <summary>A solver's cumulative curve, through the top of each of its steps.</summary>
    private void DrawSteps(Panel panel, int solver, Point2[] tops)
    {
        var style = Style(analysis.Solvers[solver]);
        var corners = tops.SelectMany((top, i) => new[] { top with { Y = i == 0 ? 0 : tops[i - 1].Y }, top });
        panel.Draw(style with { Marker = MarkerShape.None }, corners);

        // Staggered marks keep a curve visible where another lies on top of it.
        var stride = tops.Length / 5 + 1;
        var offset = stride * solver / analysis.Solvers.Count;
        panel.Draw(style with { Width = 0 }, tops.Where((_, i) => i % stride == offset));
    }

    private void DrawFloor(Panel panel, (double Level, Cell Cell)[] cells, double spacing)
    {
        Point2[] points =
        [
            .. from at in cells
               let floor = analysis.Manifest.FloorOf(at.Cell)
               where floor is not null
               select new Point2(at.Level, floor.Mean),
        ];

        // A line through one point would not show, so it is widened to a dash.
        var halfDash = new Point2(spacing / 3, 0);
        panel.Draw(Series.Floor, points is [var only] ? [only - halfDash, only + halfDash] : points);
    }

    private void DrawErrors(Panel panel, (double Level, Cell Cell)[] cells, double spacing)
    {
        foreach (var (index, solver) in analysis.Solvers.Index())
        {
            // Solvers that reach the same optimum would otherwise hide each other.
            var shift = spacing * 0.22 * (index - (analysis.Solvers.Count - 1) / 2.0) / analysis.Solvers.Count;
            var means = (from at in cells
                         let rmse = analysis.At(at.Cell, solver)?.Tally.Rmse
                         where rmse is not null
                         select (X: at.Level + shift, Rmse: rmse.Value)).ToList();
            foreach (var (x, rmse) in means.Where(mean => mean.Rmse.IsBounded))
            {
                panel.Whisker(Style(solver), x, rmse.Low, rmse.High);
            }

            panel.Draw(Style(solver), means.Select(mean => new Point2(mean.X, mean.Rmse.Value)));
        }
    }

    private Panel FailureBars(MapEntry map)
    {
        var levels = LastAxis.Levels;
        int[] runs = [.. levels.Select(level => TalliesAt(level, analysis.Solvers[0]).Sum(tally => tally.Runs))];
        var sameRuns = runs.Distinct().Count() == 1;
        var ticks = levels.Select((level, i) => Words.Level(level) + (sameRuns ? "" : Invariant($" (of {runs[i]})")));
        var label = sameRuns ? Invariant($"Failed runs of {runs[0]}") : "Failed runs";
        var panel = new Panel(map.Title, LabelOf(LastAxis), label)
            .TicksX([.. levels.Select((_, i) => (double)i)], ticks, 0.55);
        var width = 0.88 / analysis.Solvers.Count;

        // The axis reaches at least this far, so that a single failure does not fill the panel.
        var tallest = 4;
        foreach (var (position, level) in levels.Index())
        {
            foreach (var (index, solver) in analysis.Solvers.Index())
            {
                var failures = TalliesAt(level, solver).Sum(tally => tally.Failures);
                var x = position + width * (index - (analysis.Solvers.Count - 1) / 2.0);
                panel.Bar(Style(solver), x, width, failures);
                tallest = Math.Max(tallest, failures);
            }
        }

        return panel.RangeY(0, 1.15 * tallest);

        IEnumerable<Tally> TalliesAt(double level, string solver) => analysis.CellsOf(map)
            .Where(cell => LastAxis.LevelOf(cell) == level)
            .Select(cell => analysis.At(cell, solver)?.Tally)
            .OfType<Tally>();
    }

    private Panel TradeOff(MapEntry map)
    {
        var points = (from solver in analysis.SolversOn(map)
                      where solver is { FloorRatio: not null, MedianSeconds: not null }
                      let milliseconds = 1000 * solver.MedianSeconds!.Value
                      select (solver.Solver, At: new Point2(milliseconds, solver.FloorRatio!.Value))).ToList();
        var panel = new Panel(map.Title, "Median time per solve (ms)", "RMSE / floor")
            .LogX(points.Select(point => point.At.X))
            .LogY(points.Select(point => point.At.Y).Append(1));
        var left = Math.Pow(10, panel.Plot.Axes.Bottom.Min);
        var right = Math.Pow(10, panel.Plot.Axes.Bottom.Max);
        panel.Draw(Series.Floor, [new(left, 1), new(right, 1)]);
        points.ForEach(point => panel.Draw(Style(point.Solver) with { MarkerSize = 13 }, [point.At]));
        return panel;
    }
}
