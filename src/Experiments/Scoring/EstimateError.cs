using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using SlamBench.Problems;

namespace SlamBench.Scoring;

/// <summary>
/// How far an estimate lies from the truth, over the vertices whose ids they share. Lengths are in metres.
/// </summary>
internal sealed record EstimateError
{
    public int Poses { get; private init; }

    public int Landmarks { get; private init; }

    public double RmsePosition { get; private init; }

    public double MaxPosition { get; private init; }

    public double RmseHeadingDegrees { get; private init; }

    public double? RmseLandmark { get; private init; }

    /// <summary>
    /// The RMS error of the motion between successive poses; null with only one pose, or if it was not asked for.
    /// </summary>
    public double? RelativePosition { get; private init; }

    public double? RelativeHeadingDegrees { get; private init; }

    /// <param name="estimate">What a solver found.</param>
    /// <param name="truth">What it should have found.</param>
    /// <param name="align">Whether to move the estimate rigidly onto the truth first, by its pose positions.</param>
    /// <param name="withRelative">
    /// Whether to measure the error of the motion too, which costs more than all the rest.
    /// </param>
    /// <exception cref="InputException">They share no pose.</exception>
    public static EstimateError Of(IEstimate estimate, GroundTruth truth, bool align = false, bool withRelative = true)
    {
        estimate = align ? Aligned(estimate, truth) : estimate;
        return (estimate, truth.Values) is (Estimate found, Estimate actual)
            ? InPlane(found, actual, withRelative)
            : InSpace(estimate.InSpace, truth.Values.InSpace, withRelative);
    }

    /// <summary>The estimate, moved rigidly so that its pose positions lie nearest to the truth's.</summary>
    public static IEstimate Aligned(IEstimate estimate, GroundTruth truth)
    {
        var found = estimate.InSpace;
        var positions = MatchPoses(found, truth.Values.InSpace)
            .ConvertAll(pose => (From: pose.Estimated.Position, To: pose.True.Position));
        return estimate is Estimate planar
            ? planar.MovedBy(RigidFit.Of(positions.ConvertAll(pair => (pair.From.XY, pair.To.XY))))
            : found.MovedBy(RigidFit.Of(positions));
    }

    /// <summary>
    /// The relative pose error over stretches that are as long as the distance. As in evo, they lie end to end along
    /// the estimated route, and the first is left out. Both are null if the route is too short for that.
    /// </summary>
    public EstimateError OverDistance(Estimate3 estimate, Estimate3 truth, double metres)
    {
        var poses = MatchPoses(estimate, truth);
        var ends = new List<(Pose3 Estimated, Pose3 True)>();
        var travelled = 0.0;
        for (var i = 1; i < poses.Count; i++)
        {
            travelled += (poses[i].Estimated.Position - poses[i - 1].Estimated.Position).Length;
            if (travelled >= metres)
            {
                ends.Add(poses[i]);
                travelled = 0;
            }
        }

        return WithRelative(RelativeErrors(ends));
    }

    /// <summary>The values whose ids are on both sides, in the truth's order.</summary>
    public static List<(T Estimated, T True)> Match<T>(
        ImmutableArray<VertexId> ids,
        ImmutableArray<T> values,
        ImmutableArray<VertexId> trueIds,
        ImmutableArray<T> trueValues)
        where T : struct
    {
        var found = ids.AsSpan().SequenceEqual(trueIds.AsSpan()) ? null : IdTable.LookUp(trueIds, ids, values);
        var pairs = new List<(T, T)>(trueValues.Length);
        for (var i = 0; i < trueValues.Length; i++)
        {
            if ((found is null ? values[i] : found[i]) is { } value)
            {
                pairs.Add((value, trueValues[i]));
            }
        }

        return pairs;
    }

    private static List<(Pose3 Estimated, Pose3 True)> MatchPoses(Estimate3 estimate, Estimate3 truth) =>
        Match(estimate.PoseIds, estimate.Poses, truth.PoseIds, truth.Poses);

    private static EstimateError InPlane(Estimate estimate, Estimate truth, bool withRelative)
    {
        var poses = Match(estimate.PoseIds, estimate.Poses, truth.PoseIds, truth.Poses);
        var landmarks = Match(estimate.LandmarkIds, estimate.Landmarks, truth.LandmarkIds, truth.Landmarks);
        var error = From(
            poses.ConvertAll(pose => AbsoluteError(pose.Estimated, pose.True)),
            landmarks.ConvertAll(landmark => (landmark.Estimated - landmark.True).Length));
        return withRelative ? error.WithRelative(RelativeErrors(poses)) : error;
    }

    private static EstimateError InSpace(Estimate3 estimate, Estimate3 truth, bool withRelative)
    {
        var poses = MatchPoses(estimate, truth);
        var landmarks = Match(estimate.LandmarkIds, estimate.Landmarks, truth.LandmarkIds, truth.Landmarks);
        var error = From(
            poses.ConvertAll(pose => AbsoluteError(pose.Estimated, pose.True)),
            landmarks.ConvertAll(landmark => (landmark.Estimated - landmark.True).Length));
        return withRelative ? error.WithRelative(RelativeErrors(poses)) : error;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Metres, double Radians) AbsoluteError(Pose2 estimated, Pose2 actual) =>
        ((estimated.Position - actual.Position).Length, Angle.Wrap(estimated.Theta - actual.Theta));

    /// <summary>The heading's error is here the whole angle between the two orientations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Metres, double Radians) AbsoluteError(Pose3 estimated, Pose3 actual) =>
        ((estimated.Position - actual.Position).Length, actual.Between(estimated).Rotation.Radians);

    private static List<(double Metres, double Radians)> RelativeErrors(List<(Pose2 Estimated, Pose2 True)> poses)
    {
        var errors = poses.Zip(
            poses.Skip(1),
            (from, to) => from.True.Between(to.True).Between(from.Estimated.Between(to.Estimated)));
        return [.. errors.Select(error => (error.Position.Length, error.Theta))];
    }

    private static List<(double Metres, double Radians)> RelativeErrors(List<(Pose3 Estimated, Pose3 True)> poses)
    {
        var errors = poses.Zip(
            poses.Skip(1),
            (from, to) => from.True.Between(to.True).Between(from.Estimated.Between(to.Estimated)));
        return [.. errors.Select(error => (error.Position.Length, error.Rotation.Radians))];
    }

    private static EstimateError From(List<(double Metres, double Radians)> poses, List<double> landmarks)
    {
        if (poses.Count == 0)
        {
            throw new InputException("the estimate and the truth have no pose id in common");
        }

        return new()
        {
            Poses = poses.Count,
            Landmarks = landmarks.Count,
            RmsePosition = Rms(poses, pose => pose.Metres)!.Value,
            MaxPosition = poses.Max(pose => pose.Metres),
            RmseHeadingDegrees = Rms(poses, pose => pose.Radians / Angle.Degree)!.Value,
            RmseLandmark = Rms(landmarks, metres => metres),
        };
    }

    private static double? Rms<T>(List<T> items, Func<T, double> measure)
    {
        var sum = 0.0;
        foreach (var item in items)
        {
            var value = measure(item);
            sum += value * value;
        }

        return items.Count > 0 ? Math.Sqrt(sum / items.Count) : null;
    }

    private EstimateError WithRelative(List<(double Metres, double Radians)> errors) => this with
    {
        RelativePosition = Rms(errors, error => error.Metres),
        RelativeHeadingDegrees = Rms(errors, error => error.Radians / Angle.Degree),
    };
}
