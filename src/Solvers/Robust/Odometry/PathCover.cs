using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Finds odometry where ids say nothing of it. Steps point the way that the robot went, and each pose has one step in
/// and one out. So a pose with a single edge left in or out has found its step, which rules out other edges in turn:
/// Karp and Sipser's heuristic for a matching. It is exact if loop closures point from the earlier pose to the later.
/// </summary>
internal sealed class PathCover
{
    private readonly ILookup<int, int> sources, targets;
    private readonly bool[] hasPrevious;
    private readonly DisjointSets paths;
    private readonly Queue<int> mayHaveOneIn, mayHaveOneOut;

    public PathCover(Topology topology)
    {
        using var scope = Workspace.Open();
        var edges = topology.PoseEdges.Distinct().ToList();
        var poses = Enumerable.Range(0, topology.PoseCount);
        sources = edges.ToLookup(edge => edge.To, edge => edge.From);
        targets = edges.ToLookup(edge => edge.From, edge => edge.To);
        Next = [.. poses.Select(_ => Route.None)];
        hasPrevious = new bool[topology.PoseCount];
        paths = new(topology.PoseCount);
        mayHaveOneIn = new(poses);
        mayHaveOneOut = new(poses);
        foreach (var (from, to) in edges)
        {
            TakeForcedSteps();
            if (IsOpen(from, to))
            {
                Take(from, to);
            }
        }
    }

    /// <summary>By pose: the one after it, or <see cref="Route.None"/>.</summary>
    public int[] Next { get; }

    private bool IsOpen(int from, int to) =>
        Next[from] == Route.None && !hasPrevious[to] && paths.Find(from) != paths.Find(to);

    private void TakeForcedSteps()
    {
        while (mayHaveOneIn.Count + mayHaveOneOut.Count > 0)
        {
            if (mayHaveOneIn.TryDequeue(out var to))
            {
                if (sources[to].Where(from => IsOpen(from, to)).Take(2).ToList() is [var only])
                {
                    Take(only, to);
                }
            }
            else
            {
                var from = mayHaveOneOut.Dequeue();
                if (targets[from].Where(target => IsOpen(from, target)).Take(2).ToList() is [var only])
                {
                    Take(from, only);
                }
            }
        }
    }

    private void Take(int from, int to)
    {
        Next[from] = to;
        hasPrevious[to] = true;
        paths.Join(from, to);
        foreach (var target in targets[from])
        {
            mayHaveOneIn.Enqueue(target);
        }

        foreach (var source in sources[to])
        {
            mayHaveOneOut.Enqueue(source);
        }
    }
}
