namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a look-alike place was kept. Its closures agree, so none looks false while the others stay, and
/// the odometry that leads to them takes the strain. So they are left out together.
/// </summary>
internal static class KeptLookAlikes
{
    /// <summary>True closures on the same loop take the strain too, so several groups are tried.</summary>
    private const int MostTried = 4;

    /// <summary>More closures side by side than this are a region that is mapped densely, and no accident.</summary>
    private const int LargestGroup = 100;

    /// <summary>Of all chi2. A step that carries less is a long tail of the noise, and hardly bends the map.</summary>
    private const double LeastShare = 0.25;

    /// <summary>Each is grown again without one group of closures, of those beside the most strained steps.</summary>
    public static List<Selection> In(DoubtedGraph doubted, Selection selection)
    {
        // Unless other loops show what the noise is, the strain may only be understated odometry.
        var hasOtherLoops = doubted.Graph.DegreesOfFreedom >= OutlierModel.EnoughFreedom;
        if (!hasOtherLoops || doubted.Examine(selection).ShareOfWorstStep <= LeastShare)
        {
            return [];
        }

        var runs = new RejectedRuns(doubted, selection);
        var untried = ByStrain(doubted, selection);
        List<Selection> found = [];
        for (var tried = 0; tried < MostTried && untried.Count > 0; tried++)
        {
            if (runs.TakeGroup(untried, LargestGroup) is { Count: <= LargestGroup } group
                && Connections.Without(doubted, selection, group) is { } without)
            {
                found.Add(new Growth(doubted).From(without));
            }
        }

        return found.FindAll(one => one.Fit?.Freedom >= OutlierModel.EnoughFreedom);
    }

    /// <summary>The kept closures, first those with an end at the step that misfits most.</summary>
    private static List<int> ByStrain(DoubtedGraph doubted, Selection selection)
    {
        var edges = doubted.Graph.Topology.PoseEdges;
        var strainAt = new double[doubted.Graph.PoseCount];
        foreach (var step in doubted.Examine(selection).Inliers.Where(one => doubted.IsStep(one.Index)))
        {
            var (from, to) = edges[step.Index];
            strainAt[from] = Math.Max(strainAt[from], step.Distance);
            strainAt[to] = Math.Max(strainAt[to], step.Distance);
        }

        var kept = doubted.Closures.Where(index => selection.IsKept[index]);
        return [.. kept.OrderByDescending(index => Math.Max(strainAt[edges[index].From], strainAt[edges[index].To]))];
    }
}
