using SlamBench.Certificates;
using SlamBench.LmGraphSlam;
using SlamBench.Memory;
using static System.FormattableString;

namespace SlamBench.Solvers;

/// <summary>Looks for an estimate at which the <see cref="LowerBound"/> holds, the cheapest first.</summary>
internal sealed class Prover
{
    /// <summary>Above this, nothing that <see cref="FactorGraph.NegligibleChi2"/> could be would matter.</summary>
    private const double NearZero = 1e-3;

    /// <summary>From this chi2 for each degree of freedom on, false measurements are the likely obstacle.</summary>
    private const double PoorFit = 10;

    /// <summary>The multipliers come from the pulls, which need a minimum to more digits than its cost does.</summary>
    private static readonly LmOptions Polishing = new() { Tolerance = 1e-13, MaxIterations = 30, CostUnit = 0 };

    private readonly FactorGraph graph;
    private readonly LowerBound bound;
    private readonly List<Measurement> leftOut;
    private Certificate found;

    private Prover(FactorGraph graph, IEstimate estimate)
    {
        this.graph = graph;
        bound = new(graph);
        leftOut = [.. graph.Others.Where(other => !LowerBound.Takes(other))];
        found = new() { Chi2 = graph.Chi2(estimate) };
    }

    /// <param name="graph">The measurements.</param>
    /// <param name="estimate">With every vertex of the graph.</param>
    /// <param name="asksAuto">False if the estimate is <c>auto</c>'s already.</param>
    public static Certificate Run(FactorGraph graph, IEstimate estimate, bool asksAuto = true)
    {
        using var scope = Workspace.Open();
        var prover = new Prover(graph, estimate);
        var start = graph.Pinned(FreeFrame.AtFixedPose(graph, estimate.ArrangedFor(graph)));
        var isProved = prover.Try(start);
        prover.found = prover.found with { PinnedChi2 = prover.found.BestChi2 };
        if (isProved)
        {
            return prover.found;
        }

        // Gross outliers fill the factor in, and a search would then take minutes only to prove nothing.
        isProved = NothingFalse.IsAffordable(graph)
            && (prover.TryNear(start) || (asksAuto && prover.TryNear(AutoOf(graph))));
        return isProved ? prover.found : prover.found with { Obstacle = prover.Obstacle() };
    }

    /// <summary>Of the best minimum that <c>auto</c> or a descent from a hint finds; null if there is none.</summary>
    public static Certificate? OfOptimum(FactorGraph graph, IEstimate? hint)
    {
        var ofAuto = AutoOf(graph) is { } estimate ? Run(graph, estimate, asksAuto: false) : null;
        if (ofAuto?.OptimumChi2 is not null || hint is null || !hint.Covers(graph))
        {
            return ofAuto;
        }

        var ofHint = Run(graph, hint, asksAuto: false);
        return ofAuto?.BestChi2 <= ofHint.BestChi2 ? ofAuto : ofHint;
    }

    private static IEstimate? AutoOf(FactorGraph graph) => SolverCatalog.Find(SolverCatalog.Auto).Solve(graph).Answer;

    /// <summary>This and the other tries return whether an optimum has been proved.</summary>
    private bool Try(IEstimate estimate)
    {
        var chi2 = graph.Chi2(estimate);
        if (chi2 < found.BestChi2)
        {
            found = found with { Best = estimate, BestChi2 = chi2 };
        }

        // No chi2 is negative, which is all the proof that exact data needs.
        if (chi2 <= NearZero)
        {
            var isExact = chi2 <= graph.NegligibleChi2;
            found = found with { Negligible = graph.NegligibleChi2, LowerBound = isExact ? 0 : found.LowerBound };
        }

        if (bound.At(estimate) is { } proved)
        {
            found = found with { LowerBound = Math.Max(proved, found.LowerBound ?? 0) };
        }

        return found.OptimumChi2 is not null;
    }

    private bool TryNear(IEstimate? start)
    {
        if (start is null || Polish(graph, start) is not { } minimum)
        {
            return false;
        }

        // What is left out pulls the estimate off the minimum of the rest, which is where the bound is tightest.
        return Try(minimum) || (leftOut.Count > 0 && Polish(WithoutLeftOut(), minimum) is { } other && Try(other));
    }

    private static IEstimate? Polish(FactorGraph graph, IEstimate start)
    {
        using var scope = Workspace.Open();
        return IRefiner.For(graph, keepsBits: false).Minimize(start, Polishing).Answer;
    }

    private FactorGraph WithoutLeftOut() => graph.Keeping(
    [
        .. Enumerable.Repeat(true, graph.Topology.EdgeAndSightingCount),
        .. graph.Others.Select(LowerBound.Takes),
    ]);

    private string Obstacle()
    {
        if (leftOut.Count > 0)
        {
            return $"the bound leaves out {MeasurementKinds.Count(leftOut)}";
        }

        if (bound.LacksDigits)
        {
            return "the graph is too large for the digits that its proof needs";
        }

        if (found.BestChi2 > PoorFit * Math.Max(graph.DegreesOfFreedom, 1))
        {
            return "the fit is too poor for the proof; false measurements are one cause of that";
        }

        // A prior may leave the whole position or the whole rotation free, but not a part of the position.
        var positions =
            graph.Ties.Select(tie => tie.Information.Resized(graph.PointSize)).Where(block => !block.IsZero);
        var singular = graph.SingularRelatives + positions.Count(matrix => matrix.Rank < matrix.Size);
        return singular > 0
            ? Invariant($"the bound loses the stiffness of {singular} measurements whose information is singular")
            : "the errors are too large for the proof or too unequally weighted, or this is a local minimum";
    }
}
