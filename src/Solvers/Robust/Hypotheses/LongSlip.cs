namespace SlamBench.Solvers;

/// <summary>
/// The hypothesis that a wheel slipped through several steps. No one of them can then take up the whole error and
/// leave the route smooth, but together they can.
/// </summary>
internal static class LongSlip
{
    /// <summary>Every stretch of a loop is tried, up to so many steps. Longer ones are found only as leaps.</summary>
    public const int MostSteps = 8;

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
        List<Repair> repairs = [];
        foreach (var step in steps.Where(IsSuspect))
        {
            // The gap as it looks from the start of these stretches.
            var start = poses[step.From];
            var opened = start.Between(gap.Compose(start));
            foreach (var stretch in step.Extensions(MostSteps).TakeWhile(IsSuspect))
            {
                AddRepairs(stretch, opened, repairs);
            }
        }

        return repairs.MaxBy(repair => repair.Gain) is { } best && IsRare(best, steps) ? best.Stretch : null;

        bool IsSuspect(Stretch stretch) => suspects.Contains(stretch.LastStep);
    }

    /// <summary>Among many suspects on a jerky route, some true stretch matches any small gap by chance.</summary>
    private static bool IsRare(Repair repair, List<Stretch> steps)
    {
        var length = repair.Stretch.Length;
        var asRough = steps.SelectMany(step => step.Extensions(length).Where(other => other.Length == length))
            .Where(other => RoughnessOf(other) > repair.Was - repair.Left);
        return asRough.Count(other => !other.Overlaps(repair.Stretch)) <= RareShare * steps.Count;

        static double RoughnessOf(Stretch one) =>
            Math.Min(Smoothness.Apart(one.AsBefore, one.Motion), Smoothness.Apart(one.AsAfter, one.Motion));
    }

    private static void AddRepairs(Stretch stretch, Pose3 opened, List<Repair> repairs)
    {
        var oneWay = opened.Compose(stretch.Motion);
        var otherWay = opened.Between(stretch.Motion);
        foreach (var usual in (ReadOnlySpan<Pose3>)[stretch.AsBefore, stretch.AsAfter])
        {
            var was = Smoothness.Apart(usual, stretch.Motion);
            var left = Math.Min(Smoothness.Apart(usual, oneWay), Smoothness.Apart(usual, otherWay));
            if (left < MostShareLeft * was)
            {
                repairs.Add(new(stretch, was, left));
            }
        }
    }

    /// <summary>How far a stretch was from steps like one beside it, and how far it is once repaired.</summary>
    private sealed record Repair(Stretch Stretch, double Was, double Left)
    {
        /// <summary>Any longer stretch around a slip is smoothed as much, so length counts against it.</summary>
        public double Gain => (Was - Left) / Math.Sqrt(Stretch.Length);
    }
}
