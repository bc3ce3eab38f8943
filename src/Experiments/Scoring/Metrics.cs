namespace SlamBench.Scoring;

/// <summary>The table of metrics. A new column of runs.csv comes last, so add at the end.</summary>
internal static class Metrics
{
    private static readonly List<Metric> Rows = [];

    public static IReadOnlyList<Metric> All => Rows;

    public static Metric RmsePosition { get; } = Add(new("rmse_position", run => run.Score.Error?.RmsePosition)
    {
        Gating = Gating.Length,
        CheckName = "rmse",
        AxisLabel = "Position RMSE (m)",
        HasMean = false,
    });

    public static Metric RmseHeading { get; } = Add(new("rmse_heading_deg", HeadingError)
    {
        Gating = Gating.Angle,
        CheckName = "rmse_heading",
        AxisLabel = "RMS difference in heading (°)",
    });

    public static Metric RmseLandmark { get; } =
        Add(new("rmse_landmark", run => run.Score.Error?.RmseLandmark) { Gating = Gating.Length });

    public static Metric Chi2 { get; } = Add(new("chi2", run => run.Score.Chi2) { HasMean = false });

    public static Metric Nees { get; } = Add(new("nees", run => run.Score.Nees));

    public static Metric Chi2Gap { get; } =
        Add(new("chi2_gap", run => run.Score.GapTo(run.Reference)) { Least = -1, HasMean = false });

    public static Metric Precision { get; } =
        Add(new("precision", run => run.Rejection?.Precision) { Gating = Gating.Share });

    public static Metric Recall { get; } = Add(new("recall", run => run.Rejection?.Recall) { Gating = Gating.Share });

    public static Metric Chi2Rounding { get; } =
        Add(new("chi2_rounding", run => run.Score.Chi2Rounding) { HasMean = false });

    public static Metric Chi2GapRounding { get; } =
        Add(new("chi2_gap_rounding", run => run.Score.RoundingOfGapTo(run.Reference)) { HasMean = false });

    public static Metric HeldPosition { get; } =
        Add(new("held_position", run => run.Score.Held?.Metres) { HasMean = false });

    public static Metric HeldHeading { get; } =
        Add(new("held_heading_deg", run => run.Score.Held?.Degrees) { HasMean = false });

    public static Metric Chi2LowerBound { get; } =
        Add(new("chi2_lower_bound", run => run.Optimum?.LowerBound) { HasMean = false });

    public static Metric OptimumRmse { get; } =
        Add(new("optimum_rmse_position", run => run.Optimum?.RmsePosition) { HasMean = false });

    private static double? HeadingError(ScoredRun run) =>
        run.Instance.Truth is { IsPositionsAlone: true } ? null : run.Score.Error?.RmseHeadingDegrees;

    private static Metric Add(Metric metric)
    {
        metric.Place = Rows.Count;
        Rows.Add(metric);
        return metric;
    }
}
