using SlamBench.Scoring;

namespace SlamBench.Cli;

/// <summary>Scores an estimate against the truth, and says what was left out or projected on the way.</summary>
internal sealed record TruthComparison(bool Align = false, bool Planar = false, double? MaxSeconds = null)
{
    /// <summary>Whether the estimate is also scaled onto the truth, as a single camera's must be.</summary>
    public bool Scales { get; init; }

    /// <summary>The metres of route over which relative errors are taken; null for successive poses.</summary>
    public double? Distance { get; init; }

    /// <summary>The errors of heading and of motion mean nothing unless both sides have orientations.</summary>
    public (EstimateError Error, double Scale, bool HasOrientations) Run(
        Trajectory estimate, Trajectory truth, string truthName)
    {
        WarnOfAssumedHeading("estimate", estimate, truth, GraphInput.ColumnsOption);
        WarnOfAssumedHeading("truth", truth, estimate, GraphInput.TruthColumnsOption);
        WarnOfPositionsAlone("estimate", estimate);
        WarnOfPositionsAlone("truth", truth);
        var match = InputException.Blaming(truthName, () => new TrajectoryMatch(estimate, truth, MaxSeconds));
        if (match.Doubt is { } doubt)
        {
            Terminal.Warn(doubt);
        }

        var inPlane = Planar || estimate.Planar is not null || truth.Planar is not null;
        var fit = Align ? TrajectoryFit.Aligning(match, inPlane, Scales) : TrajectoryFit.Of(match, inPlane);
        if (inPlane)
        {
            NoteProjections(match, fit);
        }

        var hasOrientations = !estimate.IsPositionsAlone && !truth.IsPositionsAlone;
        var error = EstimateError.Of(fit.Estimate, new(fit.Truth));
        if (Distance is { } metres && hasOrientations)
        {
            error = error.OverDistance(fit.Estimate.InSpace, fit.Truth.InSpace, metres);
            if (error.RelativePosition is null)
            {
                var cause = Invariant($"the matched part of the route is shorter than twice {metres} m");
                throw InputException.In(truthName, $"{cause}, so there is no relative error over that distance");
            }
        }

        // A truth with real timestamps is usually sampled faster, and most of it goes unused.
        WarnOfUnmatched("poses", error.Poses, estimate.Poses.Count, truth.Poses.Count, mayBeDenser: truth.Ids is null);
        WarnOfUnmatched(
            "landmarks", error.Landmarks, estimate.Landmarks.Count, truth.Landmarks.Count, mayBeDenser: false);
        return (error, fit.Scale, hasOrientations);
    }

    private static void WarnOfAssumedHeading(string side, Trajectory trajectory, Trajectory other, string option)
    {
        if (trajectory.HasAssumedHeading && other.Planar is null)
        {
            var names = trajectory.Times is null ? "x,y,z" : "t,x,y,z";
            Terminal.Warn(
                $"the {side} is read as x y theta, but the other side is 3D; if theta is z, pass {option} {names}");
        }
    }

    private static void WarnOfPositionsAlone(string side, Trajectory trajectory)
    {
        if (trajectory.IsPositionsAlone)
        {
            var cause = trajectory.LacksOrientation
                ? "has no orientation (no such columns, or zero quaternions)"
                : "has the identity for every orientation";
            Terminal.Warn($"the {side} {cause}, so only positions are scored, with no heading or relative error");
        }
    }

    private void NoteProjections(TrajectoryMatch match, TrajectoryFit fit)
    {
        if (fit.Tilt is { } tilt)
        {
            var (spatial, planar) = match.Truth.Planar is null ? ("truth", "estimate") : ("estimate", "truth");
            var degrees = Invariant($"{tilt / Angle.Degree:0.#}°");
            Terminal.Warn($"the {spatial} is tilted by {degrees} onto the plane of the {planar}, then projected");
            return;
        }

        if (Align && match is { Estimate.Planar: null, Truth.Planar: null })
        {
            Terminal.Note("the estimate is aligned in space, then projected with the truth");
        }
        else
        {
            NoteProjection("estimate", match.Estimate);
        }

        NoteProjection("truth", match.Truth);
    }

    private static void NoteProjection(string side, Trajectory trajectory)
    {
        if (trajectory.Planar is not null)
        {
            return;
        }

        var plane = trajectory.HasCameraAxes
            ? "the ground plane of its camera axes (z forward, x right)"
            : "the x-y plane";
        Terminal.Note($"the {side} is projected onto {plane}");
        if (trajectory is { HasCameraAxes: false, LiesInXZ: true })
        {
            Terminal.Warn($"the {side} moves far more in z than in y, so the x-y plane may not be its ground");
        }
    }

    private static void WarnOfUnmatched(string kind, int matched, int estimated, int known, bool mayBeDenser)
    {
        var expected = mayBeDenser ? estimated : Math.Max(estimated, known);
        if (estimated > 0 && known > 0 && matched < expected)
        {
            Terminal.Warn(
                Invariant($"only {matched} {kind} are scored: the estimate has {estimated} and the truth {known}"));
        }
    }
}
