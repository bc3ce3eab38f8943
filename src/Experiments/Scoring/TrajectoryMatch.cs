using System.Collections.Immutable;

namespace SlamBench.Scoring;

/// <summary>
/// Which pose of an estimate goes with which of the truth: by id, by nearest timestamp, or, where one has neither, by
/// order.
/// </summary>
internal sealed class TrajectoryMatch
{
    /// <summary>As in evo.</summary>
    public const double UsualMaxSeconds = 0.01;

    private readonly List<(int Estimated, int True)> pairs;

    /// <param name="estimate">What a solver found.</param>
    /// <param name="truth">What it should have found.</param>
    /// <param name="maxSeconds">
    /// How far apart matched timestamps may be. Giving it has whole numbers taken as timestamps too.
    /// </param>
    /// <exception cref="InputException">No pose can be matched.</exception>
    public TrajectoryMatch(Trajectory estimate, Trajectory truth, double? maxSeconds = null)
    {
        // Only a matrix file is known to follow KITTI, but what lies in the same plane as one has its axes too.
        Estimate = truth.HasCameraAxes && estimate.LiesInXZ ? estimate with { HasCameraAxes = true } : estimate;
        Truth = estimate.HasCameraAxes && truth.LiesInXZ ? truth with { HasCameraAxes = true } : truth;

        var seconds = maxSeconds ?? UsualMaxSeconds;
        var hasIndex = estimate.HasIndexBesideTime || truth.HasIndexBesideTime;

        // Each file counts its own rows, so where both have times an index says less than they do.
        var prefersTime = maxSeconds >= 1 || (hasIndex && estimate.HasNamedTime && truth.HasNamedTime);
        if (estimate.Times is not { } times || truth.Times is not { } trueTimes)
        {
            pairs = ByOrder(estimate.Poses.Count, truth.Poses.Count);
            return;
        }

        if (estimate.Ids is not { } ids || truth.Ids is not { } trueIds || prefersTime)
        {
            pairs = ByTime(times, trueTimes, seconds);
            if (pairs is [])
            {
                throw new InputException(
                    Invariant($"no timestamps match within --max-time-diff {seconds} s: the estimate runs from ")
                    + Invariant($"{times[0]} to {times[^1]}, and the truth from {trueTimes[0]} to {trueTimes[^1]}"));
            }

            if (MostlyRepeat(times) || MostlyRepeat(trueTimes))
            {
                Doubt = "most timestamps of one side are repeats, so its poses cannot be told apart by time";
            }

            return;
        }

        // The other side's whole numbers may be ids or seconds.
        var byId = ById(ids, trueIds);
        var byTime = hasIndex ? ByTime(times, trueTimes, seconds) : [];
        pairs = byId is [] ? byTime : byId;
        if (pairs is [])
        {
            throw new InputException("the estimate and the truth have no pose id in common");
        }

        if (byTime.Except(pairs).Any())
        {
            Doubt = "poses are matched by id, but their timestamps would match otherwise; "
                + "to go by time, name it t on both sides with --columns and --truth-columns";
        }
    }

    public Trajectory Estimate { get; }

    public Trajectory Truth { get; }

    /// <summary>Why another matching may have been meant; null if there is no reason.</summary>
    public string? Doubt { get; }

    /// <summary>The matched poses under one numbering, with both sides seen from above if that is asked.</summary>
    public (IEstimate Estimate, IEstimate Truth) Sides(bool inPlane) => inPlane
        ? (Planar(Estimate.Upright(), pair => pair.Estimated), Planar(Truth.Upright(), pair => pair.True))
        : (Spatial(Estimate, pair => pair.Estimated), Spatial(Truth, pair => pair.True));

    /// <summary>The matched poses in space, on axes whose z is up.</summary>
    public (IEstimate Estimate, IEstimate Truth) UprightSides() =>
        (Spatial(Estimate.Upright(), pair => pair.Estimated), Spatial(Truth.Upright(), pair => pair.True));

    private static bool MostlyRepeat(IReadOnlyList<double> times) => 2 * times.Distinct().Count() < times.Count;

    private static List<(int, int)> ById(IReadOnlyList<VertexId> ids, IReadOnlyList<VertexId> trueIds) =>
        EstimateError.Match([.. ids], Indices(ids.Count), [.. trueIds], Indices(trueIds.Count));

    private static ImmutableArray<int> Indices(int count) => [.. Enumerable.Range(0, count)];

    private static List<(int, int)> ByOrder(int count, int trueCount)
    {
        if (count != trueCount)
        {
            throw new InputException(
                "poses with no id or timestamp are matched by their order, "
                + Invariant($"but the estimate has {count} and the truth {trueCount}"));
        }

        return [.. Enumerable.Range(0, count).Select(i => (i, i))];
    }

    /// <summary>Each pose of the sparser side takes the nearest of the other.</summary>
    private static List<(int, int)> ByTime(
        IReadOnlyList<double> times, IReadOnlyList<double> trueTimes, double maxSeconds)
    {
        var truthIsSparser = trueTimes.Count < times.Count;
        var (sparse, dense) = truthIsSparser ? (trueTimes, times) : (times, trueTimes);
        var pairs = new List<(int, int)>();
        var nearest = 0;
        for (var i = 0; i < sparse.Count; i++)
        {
            for (var ahead = nearest + 1; ahead < dense.Count && dense[ahead - 1] < sparse[i]; ahead++)
            {
                if (Math.Abs(dense[ahead] - sparse[i]) < Math.Abs(dense[nearest] - sparse[i]))
                {
                    nearest = ahead;
                }
            }

            if (Math.Abs(dense[nearest] - sparse[i]) <= maxSeconds)
            {
                pairs.Add(truthIsSparser ? (nearest, i) : (i, nearest));
            }
        }

        return pairs;
    }

    private Estimate Planar(Trajectory side, Func<(int Estimated, int True), int> index)
    {
        var planar = side.FromAbove();
        var poses = pairs.Select(pair => planar[index(pair)]);
        var landmarks = side.Landmarks.Select(point => point.XY);
        return new(CommonIds(), [.. poses], [.. side.LandmarkIds], [.. landmarks]);
    }

    private Estimate3 Spatial(Trajectory side, Func<(int Estimated, int True), int> index)
    {
        var poses = pairs.Select(pair => side.Poses[index(pair)]);
        return new(CommonIds(), [.. poses], [.. side.LandmarkIds], [.. side.Landmarks]);
    }

    private ImmutableArray<VertexId> CommonIds() => [.. pairs.Select((_, i) => (VertexId)i)];
}
