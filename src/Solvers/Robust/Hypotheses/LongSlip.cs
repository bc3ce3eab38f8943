namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a wheel slipped through several steps. No one of them can then take up the whole error and
/// leave the route smooth, but together they can.
/// </summary>
internal static class LongSlip
{
    /// <summary>A repair must take a stretch this much nearer to the steps beside it, or it shows nothing.</summary>
    private const double MostShareLeft = 0.5;

    /// <summary>At most this share of the other stretches may be as rough as what a repair takes away.</summary>
    private const double RareShare = 0.01;

    /// <summary>The stretch that closing a gap would make most like a step beside it; null if there is none.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="suspects">The steps that the loops cannot tell apart.</param>
    /// <param name="poses">The estimate without one of them.</param>
    /// <param name="gap">The motion of the world that opened there, either way round.</param>
    public static Stretch? Among(DoubtedGraph doubted, HashSet<int> suspects, IReadOnlyList<Pose3> poses, Pose3 gap)
    {
        List<Stretch> steps = [.. Stretch.StepsOf(doubted.Graph, doubted.Route)];
        var repairs = steps
            .SelectMany(step => step.Extensions.TakeWhile(stretch => suspects.IsSupersetOf(stretch.Steps)))
            .SelectMany(stretch => RepairsOf(stretch, poses[stretch.From], gap));
        var best = repairs.Where(repair => repair.Left < MostShareLeft * repair.Was).MaxBy(repair => repair.Gain);
        return best is not null && IsRare(best, steps) ? best.Stretch : null;
    }

    /// <summary>Among many suspects on a jerky route, some true stretch matches any small gap by chance.</summary>
    private static bool IsRare(Repair repair, List<Stretch> steps)
    {
        var asRough = steps.SelectMany(step => step.Extensions.Where(other => other.Length == repair.Stretch.Length))
            .Where(other => RoughnessOf(other) > repair.Was - repair.Left);
        return asRough.Count(other => !other.Overlaps(repair.Stretch)) <= RareShare * steps.Count;

        static double RoughnessOf(Stretch one) =>
            Math.Min(Smoothness.Apart(one.AsBefore, one.Motion), Smoothness.Apart(one.AsAfter, one.Motion));
    }

    private static IEnumerable<Repair> RepairsOf(Stretch stretch, Pose3 start, Pose3 gap)
    {
        var end = start.Compose(stretch.Motion);
        Pose3[] repaired = [start.Between(gap.Compose(end)), start.Between(gap.Inverse().Compose(end))];
        foreach (var usual in (Pose3[])[stretch.AsBefore, stretch.AsAfter])
        {
            var left = repaired.Min(motion => Smoothness.Apart(usual, motion));
            yield return new(stretch, Smoothness.Apart(usual, stretch.Motion), left);
        }
    }

    /// <summary>How far a stretch was from steps like one beside it, and how far it is once repaired.</summary>
    private sealed record Repair(Stretch Stretch, double Was, double Left)
    {
        /// <summary>Any longer stretch around a slip is smoothed as much, so length counts against it.</summary>
        public double Gain => (Was - Left) / Math.Sqrt(Stretch.Length);
    }
}
