using System.Collections.Immutable;

namespace SlamBench.Scoring;

/// <summary>Which pose of an estimate goes with which of the truth: by id, by nearest timestamp, or, where one has neither, by order.</summary>
internal sealed class TrajectoryMatch
{
    /// <summary>As in evo.</summary>
    public const double UsualMaxSeconds = 0.01;

    private readonly Trajectory estimate, truth;
    private readonly List<(int Estimated, int True)> pairs;

    /// <param name="estimate">What a solver found.</param>
    /// <param name="truth">What it should have found.</param>
    /// <param name="maxSeconds">How far apart matched timestamps may be. Giving it has whole numbers taken as timestamps too.</param>
    /// <exception cref="InputException">No pose can be matched.</exception>
    public TrajectoryMatch(Trajectory estimate, Trajectory truth, double? maxSeconds = null)
    {
        (this.estimate, this.truth) = (estimate, truth);
        pairs = (estimate, truth) switch
        {
            ({ Ids: { } ids }, { Ids: { } trueIds }) when maxSeconds is null or < 1 => ById(ids, trueIds),
            ({ Times: { } times }, { Times: { } trueTimes }) => ByTime(times, trueTimes, maxSeconds ?? UsualMaxSeconds),
            _ => ByOrder(estimate.Poses.Count, truth.Poses.Count),
        };
    }

    /// <summary>The matched poses under one numbering, with both sides seen from above if that is asked.</summary>
    public (IEstimate Estimate, IEstimate Truth) Sides(bool inPlane) => (Side(estimate, pair => pair.Estimated, inPlane), Side(truth, pair => pair.True, inPlane));

    private static List<(int, int)> ById(IReadOnlyList<VertexId> ids, IReadOnlyList<VertexId> trueIds) =>
        EstimateError.Match([.. ids], [.. Enumerable.Range(0, ids.Count)], [.. trueIds], [.. Enumerable.Range(0, trueIds.Count)]) is [_, ..] pairs
            ? pairs
            : throw new InputException("the estimate and the truth have no pose id in common");

    private static List<(int, int)> ByOrder(int count, int trueCount) => count == trueCount
        ? [.. Enumerable.Range(0, count).Select(i => (i, i))]
        : throw new InputException(Invariant(
            $"poses with no id or timestamp are matched by their order, but the estimate has {count} and the truth {trueCount}"));

    /// <summary>Each pose of the sparser side takes the nearest of the other.</summary>
    private static List<(int, int)> ByTime(IReadOnlyList<double> times, IReadOnlyList<double> trueTimes, double maxSeconds)
    {
        var truthIsSparser = trueTimes.Count < times.Count;
        var (sparse, dense) = truthIsSparser ? (trueTimes, times) : (times, trueTimes);
        var pairs = new List<(int, int)>();
        for (int i = 0, nearest = 0; i < sparse.Count; i++)
        {
            for (var ahead = nearest + 1; ahead < dense.Count && dense[ahead - 1] < sparse[i]; ahead++)
            {
                nearest = Math.Abs(dense[ahead] - sparse[i]) < Math.Abs(dense[nearest] - sparse[i]) ? ahead : nearest;
            }

            if (Math.Abs(dense[nearest] - sparse[i]) <= maxSeconds)
            {
                pairs.Add(truthIsSparser ? (nearest, i) : (i, nearest));
            }
        }

        return pairs.Count > 0 ? pairs : throw new InputException(Invariant(
            $"no timestamps match within --max-time-diff {maxSeconds} s: the estimate runs from {times[0]} to {times[^1]}, and the truth from {trueTimes[0]} to {trueTimes[^1]}"));
    }

    private IEstimate Side(Trajectory side, Func<(int Estimated, int True), int> index, bool inPlane)
    {
        ImmutableArray<VertexId> ids = [.. pairs.Select((_, i) => (VertexId)i)];
        return inPlane && side.FromAbove() is var planar
            ? new Estimate(ids, [.. pairs.Select(pair => planar[index(pair)])], [.. side.LandmarkIds], [.. side.Landmarks.Select(point => point.XY)])
            : new Estimate3(ids, [.. pairs.Select(pair => side.Poses[index(pair)])], [.. side.LandmarkIds], [.. side.Landmarks]);
    }
}
