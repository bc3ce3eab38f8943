using SlamBench.Certificates;
using SlamBench.LmGraphSlam;
using SlamBench.Memory;
using static System.FormattableString;

namespace SlamBench.Solvers;

/// <summary>Looks for an estimate at which the <see cref="LowerBound"/> holds, the cheapest first.</summary>
internal sealed class Prover
{
    /// <summary>
    /// In metres or radians. Exact data has an optimum of zero, and errors of this size count as reaching it.
    /// </summary>
    private const double NegligibleError = 1e-6;

    /// <summary>However tight the measurements are, no more than this is negligible.</summary>
    private const double MostNegligible = 1e-6;

    /// <summary>From this chi2 for each degree of freedom on, false measurements are the likely obstacle.</summary>
    private const double PoorFit = 10;

    /// <summary>The multipliers come from the pulls at the estimate, so they need a minimum to more than its cost.</summary>
    private static readonly LmOptions Polishing = new() { Tolerance = 1e-13, MaxIterations = 30, IgnoresScale = true };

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
        if (prover.Try(start))
        {
            return prover.found;
        }

        // Gross outliers fill the factor in, and a search would then take minutes only to prove nothing.
        var isProved = NothingFalse.IsAffordable(graph)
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
        var isNearZero = chi2 <= MostNegligible / Certificate.Tolerance;
        if (isNearZero)
        {
            found = found with { LowerBound = found.LowerBound ?? 0, Negligible = Negligible() };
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

    /// <summary>It scales with the weakest measurement, so that overstated noise makes no real error negligible.</summary>
    private double Negligible()
    {
        var weakest = graph.Informations.Select(matrix => matrix.TraceOf(0, matrix.Size)).Where(trace => trace > 0)
            .DefaultIfEmpty()
            .Min();
        return Math.Min(graph.Topology.MeasurementCount * weakest * NegligibleError * NegligibleError, MostNegligible);
    }

    private string Obstacle()
    {
        var count = graph.Topology.MeasurementCount;
        if (leftOut.Count > 0)
        {
            var tags = string.Join(", ", leftOut.Select(other => other.Kind).Distinct().Select(MeasurementKinds.NameOf));
            return Invariant($"the bound leaves out {leftOut.Count} of the {count} measurements ({tags})");
        }

        if (found.BestChi2 > PoorFit * Math.Max(graph.DegreesOfFreedom, 1))
        {
            return "the fit is too poor for the proof, as it is where some measurements are false";
        }

        var singular = graph.Informations.Take(graph.Topology.EdgeAndSightingCount)
            .Count(matrix => matrix.Rank < matrix.Size);
        return singular > 0
            ? Invariant($"{singular} of the {count} measurements have singular information, which weakens the bound")
            : "the errors are too large for the proof, or too unequally weighted, or this is a local minimum";
    }
}
