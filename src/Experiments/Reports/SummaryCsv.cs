using System.Text.Json;
using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Statistics;

namespace SlamBench.Reports;

/// <summary><c>summary.csv</c>: a row per cell and solver.</summary>
internal static class SummaryCsv
{
    public static string Of(Analysis analysis)
    {
        var means = Metrics.All.Where(metric => metric.HasMean).Select(MeanOf);
        return Csv.Table([.. Leading(analysis).Concat(means).DistinctBy(column => column.Name)], analysis.Cells);
    }

    /// <summary>Scripts may rely on this order.</summary>
    private static CsvColumn<CellSummary>[] Leading(Analysis analysis) =>
    [
        new("map", row => row.Cell.Map),
        new("sensor", row => row.Cell.Levels.Sensor),
        new("odometry", row => row.Cell.Levels.Odometry),
        new("solver", row => row.Solver),
        new("runs", row => row.Tally.Runs),
        new("catastrophic", row => row.Tally.Catastrophic),
        new("unsolved", row => row.Tally.Unsolved),
        new("rmse_mean", row => row.Tally.Rmse?.Value),
        new("rmse_low", row => row.Tally.Rmse?.Low),
        new("rmse_high", row => row.Tally.Rmse?.High),
        new("rmse_median", row => row.Tally.Median(run => run.RmsePosition)),
        MeanOf(Metrics.RmseHeading),
        MeanOf(Metrics.RmseLandmark),
        new("floor_mean", row => row.Floor?.Mean),
        new("floor_rms", row => row.Floor?.Rms),
        MeanOf(Metrics.Nees),
        new("nees_expected_low", row => NeesRange(analysis, row)?.Low),
        new("nees_expected_high", row => NeesRange(analysis, row)?.High),
        new("iterations_mean", row => row.Tally.Mean(run => run.Iterations)),
        new("factorizations_mean", row => row.Tally.Mean(run => run.Factorizations)),
        new("seconds_median", row => row.Tally.Median(run => run.Seconds)),
        new("paper_rmse", row => row.Published?.Rmse),
        new("paper_catastrophic", row => row.Published?.Catastrophic),
        new("paper_unsolved", row => row.Published?.Unsolved),
        new("map_kind", row => KindOf(analysis.Manifest.MapOf(row.Cell.Map))),
        new("chi2_median", row => row.Tally.Median(run => run.Chi2)),
        new("chi2_gap_median", row => row.Tally.Median(run => run.GapBeforeRounding)),
        new("reached", row => HasGaps(analysis) ? row.Tally.Reached : null),
        new("outliers", row => row.Cell.Outliers),
        MeanOf(Metrics.Precision),
        MeanOf(Metrics.Recall),
        new("reached_before_rounding", row => HasGaps(analysis) ? row.Tally.ReachedBeforeRounding : null),
        new("errors_from", row => ErrorsFrom(analysis.Manifest.MapOf(row.Cell.Map))),
    ];

    private static bool HasGaps(Analysis analysis) => analysis.Manifest.Grid.Maps.All(analysis.Manifest.HasGapsOn);

    private static CsvColumn<CellSummary> MeanOf(Metric metric) =>
        new($"{metric.Column}_mean", row => row.Tally.Mean(run => run.Values[metric]));

    private static string KindOf(MapEntry map) => JsonNamingPolicy.SnakeCaseLower.ConvertName(map.Kind.ToString());

    private static string? ErrorsFrom(MapEntry map) => map switch
    {
        { IsAgainstOptimum: true } => "clean_optimum",
        { HasTruth: true } => "truth",
        _ => null,
    };

    private static (double Low, double High)? NeesRange(Analysis analysis, CellSummary summary) =>
        summary.Tally.NeesRuns > 0
            ? Nees.ExpectedRange(summary.Tally.NeesRuns, analysis.Manifest.MapOf(summary.Cell.Map).PoseSize)
            : null;
}
