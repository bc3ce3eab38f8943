using SlamBench.Contestants;
using SlamBench.Problems;
using SlamBench.Scoring;

namespace SlamBench.Grid;

/// <summary>One solver's result on one run: a row of <c>runs.csv</c>. What was not measured is null.</summary>
public sealed record RunRecord
{
    internal RunRecord(RunKey key, string solver, string status) => (Key, Solver, Status) = (key, solver, status);

    /// <summary>The label of the map or dataset.</summary>
    public string Map => Key.Cell.Map;

    /// <summary>
    /// The sensor's noise level, α. On a dataset it is the level of all the noise, and 0 if none is redrawn.
    /// </summary>
    public double Sensor => Key.Cell.Levels.Sensor;

    /// <summary>Odometry's noise level, β. On a dataset it is the same as <see cref="Sensor"/>.</summary>
    public double Odometry => Key.Cell.Levels.Odometry;

    /// <summary>
    /// The share of its loop closures and sightings that were false. Chi2 is then of the true measurements alone.
    /// </summary>
    public double Outliers => Key.Cell.Outliers;

    /// <summary>The run's number within its cell, from 1.</summary>
    public int Run => Key.Run;

    /// <summary>The solver's name.</summary>
    public string Solver { get; internal init; }

    /// <summary>How the solve ended, such as <c>converged</c> or <c>crashed</c>.</summary>
    public string Status { get; internal init; }

    /// <summary>The RMS position error over all poses in metres; null if the run is unsolved or has no truth.</summary>
    public double? RmsePosition
    {
        get => Values[Metrics.RmsePosition];
        internal init => Values = Values.With(Metrics.RmsePosition, value);
    }

    /// <summary>The RMS heading error in degrees.</summary>
    public double? RmseHeadingDegrees
    {
        get => Values[Metrics.RmseHeading];
        internal init => Values = Values.With(Metrics.RmseHeading, value);
    }

    /// <summary>The RMS landmark error in metres.</summary>
    public double? RmseLandmark
    {
        get => Values[Metrics.RmseLandmark];
        internal init => Values = Values.With(Metrics.RmseLandmark, value);
    }

    /// <summary>See <see cref="ChiSquared"/>.</summary>
    public double? Chi2
    {
        get => Values[Metrics.Chi2];
        internal init => Values = Values.With(Metrics.Chi2, value);
    }

    /// <summary>
    /// Chi2 over the problem's reference optimum, less 1. It is negative if the solver beat the reference.
    /// </summary>
    public double? Chi2Gap
    {
        get => Values[Metrics.Chi2Gap];
        internal init => Values = Values.With(Metrics.Chi2Gap, value);
    }

    /// <summary>
    /// In a certified grid: the chi2 that no estimate gets below, if the optimum is proved.
    /// </summary>
    public double? Chi2LowerBound => Values[Metrics.Chi2LowerBound];

    /// <summary>In a certified grid: the position RMSE of the best minimum of this run.</summary>
    public double? OptimumRmsePosition => Values[Metrics.OptimumRmse];

    /// <summary>The part of <see cref="Chi2"/> that comes of an output with few digits, though six or more.</summary>
    public double? Chi2Rounding
    {
        get => Values[Metrics.Chi2Rounding];
        internal init => Values = Values.With(Metrics.Chi2Rounding, value);
    }

    /// <summary>The part of <see cref="Chi2Gap"/> that does.</summary>
    public double? Chi2GapRounding
    {
        get => Values[Metrics.Chi2GapRounding];
        internal init => Values = Values.With(Metrics.Chi2GapRounding, value);
    }

    /// <summary>The furthest that the solver moved a held vertex, in metres.</summary>
    public double? HeldPosition
    {
        get => Values[Metrics.HeldPosition];
        internal init => Values = Values.With(Metrics.HeldPosition, value);
    }

    /// <summary>The furthest that it turned a held pose, in degrees.</summary>
    public double? HeldHeadingDegrees
    {
        get => Values[Metrics.HeldHeading];
        internal init => Values = Values.With(Metrics.HeldHeading, value);
    }

    /// <summary>Accepted steps.</summary>
    public int? Iterations { get; internal init; }

    /// <summary>Numeric factorisations.</summary>
    public int? Factorizations { get; internal init; }

    /// <summary>The time of the solve.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Whether the position RMSE is above the failure threshold.</summary>
    public bool Catastrophic { get; internal init; }

    /// <summary>
    /// The mean over poses of eᵀ Σ⁻¹ e, which is about 3, or 6 in 3D, if the solver's covariances are honest.
    /// </summary>
    public double? Nees
    {
        get => Values[Metrics.Nees];
        internal init => Values = Values.With(Metrics.Nees, value);
    }

    /// <summary>
    /// The share of what the solver rejected that was false; 1 if it rejected nothing, and null if it does not say.
    /// </summary>
    public double? Precision
    {
        get => Values[Metrics.Precision];
        internal init => Values = Values.With(Metrics.Precision, value);
    }

    /// <summary>The share of the false measurements that it rejected; 1 if there were none.</summary>
    public double? Recall
    {
        get => Values[Metrics.Recall];
        internal init => Values = Values.With(Metrics.Recall, value);
    }

    /// <summary>The memory that the solve asked for on its thread.</summary>
    public long? AllocatedBytes { get; internal init; }

    /// <summary>The cause of a failure, or a warning.</summary>
    public string? Message { get; internal init; }

    internal RunKey Key { get; }

    internal MetricValues Values { get; init; } = MetricValues.None;

    internal string? Timing { get; init; }

    /// <summary>The time of the calibration workload, just before this run on the same thread.</summary>
    internal double? CalibrationSeconds { get; init; }

    internal bool IsSolved => RunStatus.HasEstimate(Status);

    internal string Outcome => Message is null ? Status : $"{Status} ({Message})";

    internal double? Chi2BeforeRounding => Chi2 - (Chi2Rounding ?? 0);

    /// <summary>The gap by which a run is judged.</summary>
    internal double? GapBeforeRounding => Chi2Gap - (Chi2GapRounding ?? 0);

    internal bool HasTooFewDigits =>
        IsSolved && Message?.Contains(OutputRounding.TooFewDigits, StringComparison.Ordinal) == true;

    internal bool ReachesOptimum => GapBeforeRounding <= Score.Reached;

    internal bool IsFailure => Catastrophic || !IsSolved;
}
