namespace SlamBench.Solvers;

/// <summary>
/// Paths along kept pose edges that share no edge. By Menger's theorem there are as many between two places as edges
/// would have to go to part them.
/// </summary>
internal sealed class SeparatePaths(Topology topology, bool[] isKept)
{
    private const int Unreached = -1, AtStart = -2;

    /// <summary>By pose: its kept edges.</summary>
    private ILookup<int, int> EdgesAt => field ??= Enumerable.Range(0, topology.PoseEdges.Length)
        .Where(edge => isKept[edge])
        .SelectMany(edge => (int[])[topology.PoseEdges[edge].From, topology.PoseEdges[edge].To], ValueTuple.Create)
        .ToLookup(end => end.Item2, end => end.Item1);

    /// <summary>Whether so many join two sets of poses. A pose that is in both counts for neither.</summary>
    public bool AreAtLeast(int count, int[] these, int[] those)
    {
        int[] starts = [.. these.Except(those)];
        var goals = those.Except(these).ToHashSet();

        // By edge: 1 if a path runs along it, and -1 if against it.
        var flow = new int[topology.PoseEdges.Length];
        return Enumerable.Range(0, count).All(_ => AddPath(flow, starts, goals));
    }

    /// <summary>Ford and Fulkerson's step. It may run back along an earlier path, which reroutes that.</summary>
    private bool AddPath(int[] flow, int[] starts, HashSet<int> goals)
    {
        var reachedBy = new int[topology.PoseCount];
        Array.Fill(reachedBy, Unreached);
        Array.ForEach(starts, pose => reachedBy[pose] = AtStart);
        var waiting = new Queue<int>(starts);
        while (waiting.TryDequeue(out var pose))
        {
            if (goals.Contains(pose))
            {
                for (; reachedBy[pose] != AtStart; pose = Across(reachedBy[pose], pose))
                {
                    flow[reachedBy[pose]] -= DirectionFrom(reachedBy[pose], pose);
                }

                return true;
            }

            foreach (var edge in EdgesAt[pose])
            {
                if (reachedBy[Across(edge, pose)] == Unreached && flow[edge] != DirectionFrom(edge, pose))
                {
                    reachedBy[Across(edge, pose)] = edge;
                    waiting.Enqueue(Across(edge, pose));
                }
            }
        }

        return false;
    }

    private int DirectionFrom(int edge, int pose) => topology.PoseEdges[edge].From == pose ? 1 : -1;

    private int Across(int edge, int pose) => topology.PoseEdges[edge].Other(pose);
}
