namespace SlamBench.Solvers;

/// <summary>
/// Which pose edges are steps of odometry, which no file says. They form one or more paths, called parts: a gap in
/// odometry or another robot starts a new one. All other pose edges are loop closures.
/// </summary>
internal sealed class Route
{
    public const int None = -1;

    /// <summary>If ids explain less than this share of a route, they are taken to be in no order.</summary>
    private const double LeastShareByIds = 0.5;

    public Route(Topology topology)
    {
        var edges = topology.PoseEdges;
        var next = NextPoses(topology);
        IsStep = [.. edges.Select(edge => next[edge.From] == edge.To || next[edge.To] == edge.From)];
        StepAfter = [.. next.Select(_ => None)];
        for (var index = edges.Length - 1; index >= 0; index--)
        {
            var (from, to) = edges[index];
            if (IsStep[index])
            {
                StepAfter[next[from] == to ? from : to] = index;
            }
        }

        PartOf = new int[next.Length];
        PlaceOf = new int[next.Length];
        foreach (var first in Enumerable.Range(0, next.Length).Except(next))
        {
            List<int> part = [];
            for (var pose = first; pose != None; pose = next[pose])
            {
                PartOf[pose] = Parts.Count;
                PlaceOf[pose] = part.Count;
                part.Add(pose);
            }

            Parts.Add(part);
        }
    }

    /// <summary>By pose edge. There can be several between the same two poses.</summary>
    public bool[] IsStep { get; }

    /// <summary>By pose: the first step that joins it to the next pose of its part, or <see cref="None"/>.</summary>
    public int[] StepAfter { get; }

    /// <summary>The poses of each, in order of travel.</summary>
    public List<List<int>> Parts { get; } = [];

    public int[] PartOf { get; }

    /// <summary>By pose: how many steps it lies from the start of its part.</summary>
    public int[] PlaceOf { get; }

    /// <summary>Sorts poses along the route, one part after another.</summary>
    public (int Part, int Place) RankOf(int pose) => (PartOf[pose], PlaceOf[pose]);

    /// <summary>The steps between two poses; null if they lie in different parts.</summary>
    public int? StepsBetween(int a, int b) => PartOf[a] == PartOf[b] ? Math.Abs(PlaceOf[a] - PlaceOf[b]) : null;

    private static int[] NextPoses(Topology topology)
    {
        var successive = Following(topology, (earlier, later) => later == earlier + 1);
        if (StepCount(successive) == topology.PoseCount - 1 || topology.PoseEdges.IsEmpty)
        {
            return successive;
        }

        // Robots that take turns at one counter number their poses with a stride.
        var ids = topology.PoseIds;
        var stride = topology.PoseEdges.CountBy(edge => Int128.Abs(ids[edge.To].Exact - ids[edge.From].Exact))
            .MaxBy(count => count.Value).Key;
        var strided = Following(
            topology, (earlier, later) => stride > 0 && ids[later].Exact - ids[earlier].Exact == stride);
        var byIds = StepCount(strided) > StepCount(successive) ? strided : successive;
        if (StepCount(byIds) >= LeastShareByIds * (topology.PoseCount - 1))
        {
            return byIds;
        }

        var byDirection = new PathCover(topology).Next;
        return StepCount(byDirection) > StepCount(byIds) ? byDirection : byIds;
    }

    private static int[] Following(Topology topology, Func<int, int, bool> isNext)
    {
        int[] next = [.. topology.PoseIds.Select(_ => None)];
        var hasPrevious = new bool[next.Length];
        foreach (var (from, to) in topology.PoseEdges)
        {
            var (earlier, later) = (Math.Min(from, to), Math.Max(from, to));
            if (next[earlier] == None && !hasPrevious[later] && isNext(earlier, later))
            {
                next[earlier] = later;
                hasPrevious[later] = true;
            }
        }

        return next;
    }

    private static int StepCount(int[] next) => next.Count(pose => pose != None);
}
