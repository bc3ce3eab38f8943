using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Statistics;

namespace SlamBench.Reports;

/// <summary><c>summary.csv</c>: a row per cell and solver.</summary>
internal static class SummaryCsv
{
    public static string Of(Analysis analysis) => Csv.Table<CellSummary>(
        [
            new("map", s => s.Cell.Map), new("sensor", s => s.Cell.Levels.Sensor), new("odometry", s => s.Cell.Levels.Odometry), new("solver", s => s.Solver),
            new("runs", s => s.Tally.Runs), new("catastrophic", s => s.Tally.Catastrophic), new("unsolved", s => s.Tally.Unsolved),
            new("rmse_mean", s => s.Tally.Rmse?.Value), new("rmse_low", s => s.Tally.Rmse?.Low), new("rmse_high", s => s.Tally.Rmse?.High),
            new("rmse_median", s => s.Tally.Median(r => r.RmsePosition)),
            new("rmse_heading_deg_mean", s => s.Tally.Mean(r => r.RmseHeadingDegrees)), new("rmse_landmark_mean", s => s.Tally.Mean(r => r.RmseLandmark)),
            new("floor_mean", s => s.Floor?.Mean), new("floor_rms", s => s.Floor?.Rms),
            new("nees_mean", s => s.Tally.Mean(r => r.Nees)), new("nees_expected_low", s => NeesRange(analysis, s)?.Low), new("nees_expected_high", s => NeesRange(analysis, s)?.High),
            new("iterations_mean", s => s.Tally.Mean(r => r.Iterations)), new("factorizations_mean", s => s.Tally.Mean(r => r.Factorizations)),
            new("seconds_median", s => s.Tally.Median(r => r.Seconds)),
            new("paper_rmse", s => s.Published?.Rmse), new("paper_catastrophic", s => s.Published?.Catastrophic), new("paper_unsolved", s => s.Published?.Unsolved),
            new("map_kind", s => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(analysis.Manifest.MapOf(s.Cell.Map).Kind.ToString())),
            new("chi2_median", s => s.Tally.Median(r => r.Chi2)), new("chi2_gap_median", s => s.Tally.Median(r => r.GapBeforeRounding)),
            new("reached", s => analysis.HasGaps ? s.Tally.Reached : null),
            new("outliers", s => s.Cell.Outliers), new("precision_mean", s => s.Tally.Mean(r => r.Precision)), new("recall_mean", s => s.Tally.Mean(r => r.Recall)),
            new("reached_before_rounding", s => analysis.HasGaps ? s.Tally.ReachedBeforeRounding : null),
            new("errors_from", s => ErrorsFrom(analysis.Manifest.MapOf(s.Cell.Map))),
        ],
        analysis.Cells);

    private static string? ErrorsFrom(MapEntry map) => map switch
    {
        { IsAgainstOptimum: true } => "clean_optimum",
        { HasTruth: true } => "truth",
        _ => null,
    };

    private static (double Low, double High)? NeesRange(Analysis analysis, CellSummary summary) =>
        summary.Tally.NeesRuns > 0 ? Nees.ExpectedRange(summary.Tally.NeesRuns, analysis.Manifest.MapOf(summary.Cell.Map).PoseSize) : null;
}
