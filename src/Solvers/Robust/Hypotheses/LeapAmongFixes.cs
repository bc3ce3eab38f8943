using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>The outcome of giving a leap the motion of the step before it.</summary>
/// <param name="Leap">It has one step.</param>
/// <param name="Edges">The pose edges that state that step.</param>
/// <param name="Graph">All measurements, with those edges repaired.</param>
/// <param name="Choice">Of the fixes, after the repair.</param>
/// <param name="LogOdds">Of the repair over what was measured.</param>
/// <param name="IsClear">Whether the step may be overruled.</param>
internal sealed record RepairedLeap(
    Stretch Leap, int[] Edges, FactorGraph Graph, FixChoice Choice, double LogOdds, bool IsClear);

/// <summary>
/// The hypothesis that a leap of one step is false, where priors or ranges check it in place of a loop. It bends the
/// map, or true fixes are rejected for it. Such a step may be all that holds the route together, so it is tried by its
/// repair: the motion of the step before it.
/// </summary>
/// <param name="doubted">The graph.</param>
/// <param name="falseEdges">The pose edges and sightings that have been rejected.</param>
/// <param name="choice">Of the fixes, with every leap as it was measured.</param>
internal sealed class LeapAmongFixes(DoubtedGraph doubted, IReadOnlyList<int> falseEdges, FixChoice choice)
{
    /// <summary>Fewer rejected fixes do not outvote a step, as a receiver may coast on past a corner.</summary>
    private const int FewestOutvoting = 4;

    /// <summary>A repair starts far from its minimum, but only its chi2 is wanted.</summary>
    private static readonly LmOptions Rough = LmOptions.Quick with { Tolerance = 1e-3, MaxIterations = 20 };

    private readonly FactorGraph graph = doubted.Graph;

    public SolveResult Work { get; private set; } = new(SolveStatus.Failed, null);

    /// <summary>Null unless some repair is likely enough to be worth a warning.</summary>
    public RepairedLeap? FindLikeliest() => doubted.Leaps
        .Where(leap => leap.Length == 1 && !falseEdges.Contains(leap.LastStep))
        .Select(Tried)
        .OfType<RepairedLeap>()
        .Where(one => one.LogOdds >= RepairOdds.Doubtful)
        .MaxBy(one => one.LogOdds);

    private RepairedLeap? Tried(Stretch leap)
    {
        // Odometry may be written twice, and either way round.
        int[] edges = [.. doubted.Indices.Where(IsOfLeap)];
        var whole = edges.Aggregate(graph, (soFar, edge) => soFar.WithMotion(edge, RepairOf(edge)));
        var repaired = whole.Without(falseEdges);

        // Most leaps are true corners. Their repair costs the kept fixes more than the rejected ones could repay.
        var ofKept = LocalMinimum.Near(repaired.Without(choice.RejectedIn(repaired)), choice.Estimate, Rough);
        Work = ofKept.After(Work);
        if (ofKept.Answer is not { } start || ofKept.Cost >= choice.Cost)
        {
            return null;
        }

        var fixes = new FalseFixes(repaired);
        var other = fixes.From(start);
        Work = fixes.Work.After(Work);
        var logOdds = LogOddsOf(choice.Cost - other.Cost);
        var isOutvoted = other.KeptBeyond(choice).Count >= FewestOutvoting;

        // A repair that leaves a poor fit, or costs other fixes, may only make up for some other fault.
        var explainsAll = other.NoiseScale < HypothesisSearch.Understated && choice.KeptBeyond(other).Count == 0;
        var isClear = explainsAll && (isOutvoted ? logOdds : LogOddsOf(choice.Chi2 - ofKept.Cost)) >= RepairOdds.Clear;
        return new(leap, edges, whole, other, logOdds, isClear);

        double LogOddsOf(double relief) => relief / (2 * Math.Max(other.NoiseScale, 1));

        bool IsOfLeap(int index) => doubted.IsStep(index) && doubted.InRouteOrder(index) == (leap.From, leap.To);

        Pose3 RepairOf(int edge) =>
            graph.Topology.PoseEdges[edge].From == leap.From ? leap.AsBefore : leap.AsBefore.Inverse();
    }
}
