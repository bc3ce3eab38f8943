using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>Sorts a graph's priors, ranges, bearings and plane sightings, before and after its edges.</summary>
/// <param name="dataset">The graph.</param>
/// <param name="plain">Solve graphs whose measurements are all true.</param>
/// <param name="trust">How far odometry is trusted.</param>
/// <param name="sortEdges">Rejects pose edges and sightings, and takes all other measurements as true.</param>
internal sealed class FixSearch(
    FactorGraph dataset, PlainSolvers plain, Trust trust, Func<FactorGraph, SolveResult> sortEdges)
{
    /// <summary>From this share of one kind on, the rejected may be the true ones.</summary>
    private const double ManyFixes = 0.25;

    private readonly DoubtedGraph doubted = new(dataset, trust);

    /// <summary>All its steps and factorisations.</summary>
    public SolveResult Work { get; private set; } = new(SolveStatus.Failed, null);

    public Outcome Run()
    {
        var (basis, start) = FirstBasis();
        Count(start);
        var ofEdges = SortEdges(
            start.Answer is { } estimate ? dataset.Without(Choose(basis, estimate).RejectedIn(dataset)) : dataset);
        if (ofEdges.Answer is null)
        {
            return new(ofEdges, [], []);
        }

        var falseEdges = ofEdges.Rejected ?? [];
        var choice = Choose(dataset.Without(falseEdges), ofEdges.Answer);
        var leaps = new LeapAmongFixes(doubted, falseEdges, choice);
        var repaired = leaps.FindLikeliest();
        Count(leaps.Work);
        return repaired is null
            ? OutcomeOf(ofEdges, choice)
            : Overruling(repaired, choice) ?? OutcomeOf(ofEdges, choice, DoubtOfKept(repaired, choice));
    }

    private static bool IsDetermined(FactorGraph graph, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return IRefiner.For(graph, keepsBits: false).FactorizeAt(estimate);
    }

    private static double MetresFrom(RepairedLeap repaired, IEstimate other) =>
        MapDistance.Between(repaired.Choice.Estimate.InSpace.Poses, other.InSpace.Poses);

    /// <summary>
    /// Odometry alone may be too loose to show a false fix, which would then make true closures look false. So fixes
    /// are checked against the closures too, unless no minimum is found soon, which hints that some of those are false.
    /// </summary>
    private (FactorGraph Graph, SolveResult Solved) FirstBasis()
    {
        if (doubted.Closures.Length > 0 && plain.Brief.SolveAlone(dataset) is { Answer: not null } ofAll)
        {
            return (dataset, ofAll);
        }

        var isFirm = doubted.AllKept();
        Connections.Reject(doubted, isFirm, [.. doubted.Closures]);
        var firm = dataset.Keeping(isFirm);
        return (firm, plain.Thorough.SolveAlone(firm));
    }

    private SolveResult SortEdges(FactorGraph graph) =>
        Count(doubted.Indices.Any(doubted.IsDoubted) ? sortEdges(graph) : plain.Thorough.SolveAlone(graph));

    private FixChoice Choose(FactorGraph graph, IEstimate start)
    {
        var fixes = new FalseFixes(graph);
        var choice = fixes.From(start);
        Count(fixes.Work);
        return choice;
    }

    /// <summary>Null if the leap has to stay.</summary>
    private Outcome? Overruling(RepairedLeap repaired, FixChoice choice)
    {
        if (trust == Trust.Odometry || !repaired.IsClear)
        {
            return null;
        }

        // The leap has strained the edges too, so they are sorted again.
        var ofEdges = SortEdges(repaired.Graph.Without(repaired.Choice.RejectedIn(dataset)));
        ofEdges = ofEdges with { Rejected = [.. repaired.Edges.Union(ofEdges.Rejected ?? []).Order()] };
        var outcome = OutcomeOf(ofEdges, repaired.Choice, $"it overruled {Describe(repaired.Leap)}");

        // Fixes that are few or close together hold the route so poorly that even the false step does better.
        var rest = dataset.Without(outcome.Rejected);
        return ofEdges.Answer is not null
            && IsDetermined(rest, ofEdges.Answer)
            && Count(plain.Thorough.SolveAlone(rest)).Answer is { } without
            && MetresFrom(repaired, without) < MetresFrom(repaired, choice.Estimate)
                ? outcome
                : null;
    }

    private string? DoubtOfKept(RepairedLeap repaired, FixChoice choice)
    {
        var metres = MetresFrom(repaired, choice.Estimate);
        var gain = repaired.Choice.KeptBeyond(choice) is [_, ..] readmitted
            ? $"{MeasurementKinds.Count(readmitted.ConvertAll(fix => dataset.Others[fix]))} that it rejected would fit"
            : "the other measurements would fit better";
        return metres > MapDistance.NoticeableOn(new(dataset, choice.Estimate.InSpace))
            ? $"it kept {Describe(repaired.Leap)}, although {gain} if that step were like the one before it, "
                + $"and the map depends on it by {Doubts.Distance(metres)}"
            : null;
    }

    private Outcome OutcomeOf(SolveResult ofEdges, FixChoice choice, string? ofLeap = null)
    {
        string?[] doubts = [ofLeap, ManyRejected(choice)];
        return new(ofEdges, [.. ofEdges.Rejected ?? [], .. choice.RejectedIn(dataset)], [.. doubts.OfType<string>()]);
    }

    private string? ManyRejected(FixChoice choice)
    {
        var doubtful = dataset.Others.Zip(choice.IsTrue).GroupBy(other => other.First.Kind)
            .Where(kind => kind.Count(other => !other.Second) >= ManyFixes * kind.Count())
            .SelectMany(kind => kind.Where(other => !other.Second).Select(other => other.First))
            .ToList();
        return doubtful.Count == 0
            ? null
            : $"it rejected {MeasurementKinds.Count(doubtful)}, a quarter of their kind or more";
    }

    private string Describe(Stretch leap) =>
        $"the odometry from pose {dataset.PoseIds[leap.From]} to pose {dataset.PoseIds[leap.To]}";

    private SolveResult Count(SolveResult more)
    {
        Work = more.After(Work);
        return more;
    }

    /// <summary>What the search ends with.</summary>
    /// <param name="OfEdges">The sorting of pose edges and sightings. If it has no answer, the search failed.</param>
    /// <param name="Rejected">All that is rejected, in order.</param>
    /// <param name="Doubts">The reasons to be unsure, beyond those of that sorting.</param>
    internal sealed record Outcome(SolveResult OfEdges, int[] Rejected, List<string> Doubts);
}
