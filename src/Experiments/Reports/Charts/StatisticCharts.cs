using ScottPlot;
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

    private List<Series> SolverSeries => [.. analysis.Solvers.Select(Style)];

    /// <summary>The axis along which solvers are expected to start failing.</summary>
    private Axis LastAxis => analysis.Axes[^1];

    /// <summary>The paper's figures 5 and 6, with a panel for each level of the other axes.</summary>
    public Figure ErrorAlong(Axis along, MapEntry map, string fileStem)
    {
        double[] extent =
        [
            .. analysis.Cells.Where(cell => cell.Cell.Map == map.Label)
                .SelectMany(cell => new[] { cell.Floor?.Mean, cell.Tally.Rmse?.Low, cell.Tally.Rmse?.Value, cell.Tally.Rmse?.High }).OfType<double>().Where(double.IsFinite),
        ];
        var levels = along.Levels;
        var gap = levels.Length > 1 ? levels.Zip(levels.Skip(1), (a, b) => b - a).Min() : levels[0];
        var lines = analysis.LinesAlong(along, map);
        var panels = lines.Where((_, i) => i % ((lines.Count - 1) / MostPanels + 1) == 0).Select(line =>
        {
            var title = line.Key.Length == 0 ? map.Title : $"{Figure.Shorten(map.Title, 40 - line.Key.Length)}, {line.Key}";
            var panel = new Panel(title, LabelOf(along), ErrorLabel(map)).LogY(extent).TicksX(levels, levels.Select(Words.Level), gap / 3);
            DrawErrors(panel, [.. line.Select(cell => (along.LevelOf(cell), cell))], gap);
            return panel;
        });
        return new(
            $"rmse-vs-{along.Name}-{fileStem}",
            $"{map.Title}: mean {Words.ErrorName(map)} against {along.Meaning}, with 95% intervals, on a logarithmic scale.",
            [.. panels],
            analysis.HasFloor(map) ? [.. SolverSeries, Series.Floor] : SolverSeries);
    }

    public Figure Failures() => new(
        "failures",
        $"Catastrophic or unsolved runs at each level of {LastAxis.Meaning}.",
        [.. analysis.Maps.Select(FailureBars)],
        [.. SolverSeries.Select(series => series with { Marker = MarkerShape.None, Width = 10 })]);

    /// <summary>Dolan and Moré's performance profile.</summary>
    public Figure Profile()
    {
        var runs = analysis.Results.Records.GroupBy(record => record.Key, record => record).ToList();
        var ratios = (from run in runs
                      let reached = run.Where(record => record.ReachesOptimum).ToList()
                      from record in reached
                      select (record.Solver, Ratio: Math.Max(record.Seconds, 1e-9) / Math.Max(reached.Min(other => other.Seconds), 1e-9))).ToLookup(entry => entry.Solver, entry => entry.Ratio);
        var widest = 1.3 * ratios.SelectMany(solver => solver).Append(2).Max();
        var panel = new Panel("Performance profile", "Time, as a multiple of the fastest on that run", "Runs at the optimum in that time (%)").LogX([1, widest]).RangeY(-3, 103);
        foreach (var (index, solver) in analysis.Solvers.Index())
        {
            Point2[] steps = [new(1, 0), .. ratios[solver].Order().Select((ratio, i) => new Point2(ratio, 100.0 * (i + 1) / runs.Count))];
            DrawSteps(panel, index, [.. steps, steps[^1] with { X = widest }]);
        }

        const string Caption = "The share of runs in which a solver reached the optimum within a multiple of the fastest time that did. Higher and further left is better.";
        return new("profile", Caption, [panel], SolverSeries);
    }

    /// <summary>One for each metric that is drawn and was measured.</summary>
    public IEnumerable<Figure> Distributions() => Metrics.All
        .Where(metric => metric.AxisLabel is not null && analysis.Results.Records.Any(run => run.Values[metric] is not null))
        .Select(Distribution);

    private Figure Distribution(Metric metric)
    {
        // The position decides whether a run is catastrophic, so it alone has a threshold.
        var isPosition = metric == Metrics.RmsePosition;
        var threshold = Series.Floor with { Label = "failure threshold", Pattern = LinePattern.Dotted };
        return new(
            isPosition ? "distribution" : $"distribution-{metric.Column}",
            "The share of all runs that end within a given value. A curve that stops short of 100% has unsolved runs.",
            [.. analysis.Maps.Select(Cumulative)],
            analysis.Maps.Any(map => ThresholdOf(map) is not null) ? [.. SolverSeries, threshold] : SolverSeries);

        Panel Cumulative(MapEntry map)
        {
            var solvers = analysis.SolversOn(map);
            var errors = solvers.SelectMany(ErrorsOf);
            var panel = new Panel(map.Title, isPosition ? ErrorLabel(map) : metric.AxisLabel!, "Runs with at most this much (%)")
                .LogX(ThresholdOf(map) is { } limit ? errors.Append(limit) : errors).RangeY(-3, 103);
            panel.Draw(threshold, ThresholdOf(map) is { } x ? [new(x, -3), new(x, 103)] : []);
            foreach (var (index, solver) in solvers.Index())
            {
                DrawSteps(panel, index, [.. ErrorsOf(solver).Order().Select((error, i) => new Point2(error, 100.0 * (i + 1) / solver.Tally.Runs))]);
            }

            return panel;
        }

        // One that follows the floor differs from cell to cell.
        double? ThresholdOf(MapEntry map) => isPosition ? map.FailureThreshold ?? Manifest.ExtentToFailure * map.Extent : null;

        IEnumerable<double> ErrorsOf(SolverSummary solver) => solver.Tally.Records.Select(record => record.Values[metric]).OfType<double>();
    }

    public Figure TimeAgainstAccuracy() => new(
        "time-vs-accuracy",
        "Median time per solve against mean RMSE as a multiple of the floor (geometric mean over cells). Lower left is better.",
        [.. analysis.Maps.Where(analysis.HasFloor).Select(TradeOff)],
        [.. SolverSeries.Select(series => series with { Width = 0, MarkerSize = 11 }), Series.Floor]);

    private Series Style(string solver) => Series.OfSolver(solver, analysis.Solvers);

    private static string LabelOf(Axis axis) => $"{Words.Capitalised(axis.Meaning)} ({axis.Unit})";

    private static string ErrorLabel(MapEntry map) => map.IsAgainstOptimum ? "From the clean optimum (m)" : Metrics.RmsePosition.AxisLabel!;

    /// <summary>A solver's cumulative curve, through the top of each of its steps.</summary>
    private void DrawSteps(Panel panel, int solver, Point2[] tops)
    {
        var style = Style(analysis.Solvers[solver]);
        panel.Draw(style with { Marker = MarkerShape.None }, tops.SelectMany((top, i) => new[] { top with { Y = i == 0 ? 0 : tops[i - 1].Y }, top }));

        // Staggered marks keep a curve visible where another lies on top of it.
        var stride = tops.Length / 5 + 1;
        panel.Draw(style with { Width = 0 }, tops.Where((_, i) => i % stride == stride * solver / analysis.Solvers.Count));
    }

    private void DrawErrors(Panel panel, (double Level, Cell Cell)[] cells, double gap)
    {
        Point2[] floor = [.. cells.Where(at => analysis.Manifest.FloorOf(at.Cell) is not null).Select(at => new Point2(at.Level, analysis.Manifest.FloorOf(at.Cell)!.Mean))];
        panel.Draw(Series.Floor, floor is [var only] ? [only - new Point2(gap / 3, 0), only + new Point2(gap / 3, 0)] : floor);
        foreach (var (index, solver) in analysis.Solvers.Index())
        {
            // Solvers that reach the same optimum would otherwise hide each other.
            var shift = gap * 0.22 * (index - (analysis.Solvers.Count - 1) / 2.0) / analysis.Solvers.Count;
            var means = (from at in cells let rmse = analysis.At(at.Cell, solver)?.Tally.Rmse where rmse is not null select (X: at.Level + shift, Rmse: rmse.Value)).ToList();
            means.FindAll(mean => mean.Rmse.IsBounded).ForEach(mean => panel.Whisker(Style(solver), mean.X, mean.Rmse.Low, mean.Rmse.High));
            panel.Draw(Style(solver), means.Select(mean => new Point2(mean.X, mean.Rmse.Value)));
        }
    }

    private Panel FailureBars(MapEntry map)
    {
        var levels = LastAxis.Levels;
        int[] runs = [.. levels.Select(level => TalliesAt(level, analysis.Solvers[0]).Sum(tally => tally.Runs))];
        var isEven = runs.Distinct().Count() == 1;
        var ticks = levels.Zip(runs, (level, count) => Words.Level(level) + (isEven ? "" : Invariant($" (of {count})")));
        var panel = new Panel(map.Title, LabelOf(LastAxis), isEven ? Invariant($"Failed runs of {runs[0]}") : "Failed runs")
            .TicksX([.. levels.Select((_, i) => (double)i)], ticks, 0.55);
        var (width, most) = (0.88 / analysis.Solvers.Count, 4);
        foreach (var (position, level) in levels.Index())
        {
            foreach (var (index, solver) in analysis.Solvers.Index())
            {
                var failures = TalliesAt(level, solver).Sum(tally => tally.Failures);
                panel.Bar(Style(solver), position + width * (index - (analysis.Solvers.Count - 1) / 2.0), width, failures);
                most = Math.Max(most, failures);
            }
        }

        return panel.RangeY(0, 1.15 * most);

        IEnumerable<Tally> TalliesAt(double level, string solver) =>
            analysis.CellsOf(map).Where(cell => LastAxis.LevelOf(cell) == level).Select(cell => analysis.At(cell, solver)?.Tally).OfType<Tally>();
    }

    private Panel TradeOff(MapEntry map)
    {
        var points = (from solver in analysis.SolversOn(map)
                      where solver is { FloorRatio: not null, MedianSeconds: not null }
                      select (solver.Solver, At: new Point2(1000 * solver.MedianSeconds!.Value, solver.FloorRatio!.Value))).ToList();
        var panel = new Panel(map.Title, "Median time per solve (ms)", "RMSE / floor").LogX(points.Select(point => point.At.X)).LogY(points.Select(point => point.At.Y).Append(1));
        panel.Draw(Series.Floor, [new(Math.Pow(10, panel.Plot.Axes.Bottom.Min), 1), new(Math.Pow(10, panel.Plot.Axes.Bottom.Max), 1)]);
        points.ForEach(point => panel.Draw(Style(point.Solver) with { MarkerSize = 13 }, [point.At]));
        return panel;
    }
}
