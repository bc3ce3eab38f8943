using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary><c>robust</c>: least squares on the inliers of the likeliest hypothesis. See docs/outliers.md.</summary>
/// <param name="name">Its name in the catalogue.</param>
/// <param name="plain">The solvers of the inliers.</param>
/// <param name="trust">How far odometry is trusted.</param>
internal sealed class RobustSolver(string name, PlainSolvers plain, Trust trust) : BuiltInSolver(name)
{
    /// <summary>How a message of doubt begins.</summary>
    public const string Unsure = "robust is unsure";

    /// <summary>From this share of one kind on, the rejected may be the true ones.</summary>
    private const double ManyFixes = 0.25;

    private const string NoOdometry =
        "odometry does not join all the poses, so there is nothing to check sightings against, and all were kept";

    private const string Unsorted =
        "the measurements could not be sorted into true and false, as they leave some vertex free to move";

    public override bool Rejects => true;

    public override (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset)
    {
        if (dataset.Others.IsEmpty || (dataset.HasSwitchableEdges && trust != Trust.Nothing))
        {
            return SortEdges(dataset);
        }

        var work = new SolveResult(SolveStatus.Failed, null);
        var doubted = new DoubtedGraph(dataset, trust);
        var (basis, start) = FirstBasisForFixes(dataset, doubted);
        var isTrue = FixesOf(basis, start, ref work);

        var all = doubted.AllKept();
        var checkedOnce = dataset.Keeping([.. all, .. isTrue]);
        var (sorted, _) = doubted.Indices.Any(doubted.IsDoubted)
            ? SortEdges(checkedOnce)
            : plain.Thorough.SolveInScope(checkedOnce);
        if (sorted.Answer is null)
        {
            return (sorted.After(work), () => null);
        }

        var falseEdges = sorted.Rejected ?? [];
        isTrue = FixesOf(dataset.Without(falseEdges), sorted, ref work);
        int[] rejected =
            [.. falseEdges, .. Enumerable.Range(all.Length, isTrue.Length).Where(i => !isTrue[i - all.Length])];
        var kept = dataset.Without(rejected);
        var (result, covariances) = plain.Thorough.SolveInScope(kept);
        string?[] messages = [sorted.Message, result.Message, DoubtOfFixes(dataset, isTrue)];
        var message = string.Join(". ", messages.OfType<string>().Where(IsNew).Distinct());
        result = result with { Rejected = rejected, Message = message.Length > 0 ? message : null };
        return (result.After(work), covariances);

        bool IsNew(string text) =>
            text == sorted.Message || sorted.Message?.Contains(text, StringComparison.Ordinal) != true;
    }

    protected override IMarginals? Covariances(FactorGraph dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
    }

    /// <summary>
    /// Odometry alone may be too loose to show a false fix, which would then make true closures look false. So fixes
    /// are checked against the closures too, unless no minimum is found soon, which hints that some of those are false.
    /// </summary>
    private (FactorGraph Graph, SolveResult Solved) FirstBasisForFixes(FactorGraph dataset, DoubtedGraph doubted)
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

    /// <summary>Which of a graph's other measurements are true, from a solver's estimate of it.</summary>
    private static bool[] FixesOf(FactorGraph graph, SolveResult start, ref SolveResult work)
    {
        var fixes = new FalseFixes(graph);
        bool[] isTrue = start.Answer is { } estimate ? fixes.From(estimate) : [.. graph.Others.Select(_ => true)];
        work = start.After(fixes.Work).After(work);
        return isTrue;
    }

    private static string? DoubtOfFixes(FactorGraph graph, bool[] isTrue)
    {
        var doubtful = graph.Others.Zip(isTrue).GroupBy(other => other.First.Kind)
            .Where(kind => kind.Count(other => !other.Second) >= ManyFixes * kind.Count())
            .SelectMany(kind => kind.Where(other => !other.Second).Select(other => other.First))
            .ToList();
        return doubtful.Count == 0
            ? null
            : $"{Unsure}: it rejected {MeasurementKinds.Count(doubtful)}, a quarter of their kind or more";
    }

    /// <summary>Sorts the pose edges and sightings, and takes all other measurements as true.</summary>
    private (SolveResult Result, Func<IMarginals?> Covariances) SortEdges(FactorGraph dataset)
    {
        var copies = new Copies(dataset.WithInvertibleInformation());
        var doubted = new DoubtedGraph(copies.Rest, trust);
        var isAffordable = NothingFalse.IsAffordable(dataset);
        var ofAll = isAffordable ? plain.Brief.SolveInScope(dataset) : default;
        if (ofAll.Result is not null)
        {
            doubted.Count(ofAll.Result);
        }

        if (Sorting.Of(doubted, plain, ofAll.Result?.Answer, isAffordable) is not { } sorting)
        {
            return (SolveResult.Failure(Unsorted).After(doubted.Work), () => null);
        }

        var isKept = copies.Extend(sorting.IsKept);
        int[] rejected = [.. Enumerable.Range(0, isKept.Length).Where(index => !isKept[index])];
        var (result, covariances) = ofAll;
        if (result?.Answer is null || rejected.Length > 0)
        {
            (result, covariances) = plain.Thorough.SolveInScope(dataset.Keeping(isKept));
            doubted.Count(result);
        }

        result = result with
        {
            Iterations = doubted.Work.Iterations,
            Factorizations = doubted.Work.Factorizations,
            Rejected = rejected,
            Message = MessageOf(result, doubted, sorting.Doubts),
        };
        return (result, covariances);
    }

    private static string? MessageOf(SolveResult result, DoubtedGraph doubted, List<string> doubts)
    {
        string?[] parts =
        [
            result.Message,
            doubted.DoubtsSightings || doubted.HasSwitches || doubted.Graph.Topology.Sightings.IsEmpty
                ? null
                : NoOdometry,
            doubts.Count == 0 ? null : $"{Unsure}: {string.Join("; ", doubts)}",
        ];
        return string.Join(". ", parts.OfType<string>()) is { Length: > 0 } message ? message : null;
    }
}
