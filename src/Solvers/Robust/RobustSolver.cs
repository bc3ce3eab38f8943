using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary><c>robust</c>: least squares on the inliers of the likeliest hypothesis. See docs/outliers.md.</summary>
/// <param name="name">Its name in the catalogue.</param>
/// <param name="plain">The solver of the inliers.</param>
/// <param name="brief">The same, but it gives up after the <see cref="FirstBudget"/>.</param>
/// <param name="trust">How far odometry is trusted.</param>
internal sealed class RobustSolver(string name, BuiltInSolver plain, BuiltInSolver brief, Trust trust)
    : BuiltInSolver(name)
{
    /// <summary>Clean graphs seldom take more factorisations, and gross outliers make them take hundreds.</summary>
    public const int FirstBudget = 15;

    /// <summary>How a message of doubt begins.</summary>
    public const string Unsure = "robust is unsure";

    private const string NoOdometry =
        "odometry does not join all the poses, so there is nothing to check sightings against, and all were kept";

    private const string Unsorted =
        "the measurements could not be sorted into true and false, as they leave some vertex free to move";

    public override bool Rejects => true;

    public override (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset)
    {
        var copies = new Copies(dataset.WithInvertibleInformation());
        var doubted = new DoubtedGraph(copies.Rest, trust);
        var isAffordable = NothingFalse.IsAffordable(dataset);
        var ofAll = isAffordable ? brief.SolveInScope(dataset) : default;
        if (ofAll.Result is not null)
        {
            doubted.Count(ofAll.Result);
        }

        var search = new HypothesisSearch(doubted, plain);
        var ranked = search.Run(ofAll.Result?.Answer, isAffordable);
        if (ranked.Count == 0)
        {
            return (SolveResult.Failure(Unsorted).After(doubted.Work), () => null);
        }

        var isKept = copies.Extend(ranked[0].Selection.IsKept);
        int[] rejected = [.. Enumerable.Range(0, isKept.Length).Where(index => !isKept[index])];
        var (result, covariances) = ofAll;
        if (result?.Answer is null || rejected.Length > 0)
        {
            (result, covariances) = plain.SolveInScope(dataset.Keeping(isKept));
            doubted.Count(result);
        }

        var choice = ranked[0].Selection;
        var doubts = new Doubts(doubted, ranked, search.StrainedIn(choice)) { Leaps = search.LeapsIn(choice) };
        result = result with
        {
            Iterations = doubted.Work.Iterations,
            Factorizations = doubted.Work.Factorizations,
            Rejected = rejected,
            Message = MessageOf(result, doubted, [.. doubts.All]),
        };
        return (result, covariances);
    }

    protected override IMarginals? Covariances(FactorGraph dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
    }

    private static string? MessageOf(SolveResult result, DoubtedGraph doubted, List<string> doubts)
    {
        string?[] parts =
        [
            result.Message,
            doubted.DoubtsSightings || doubted.Graph.Topology.Sightings.IsEmpty ? null : NoOdometry,
            doubts.Count == 0 ? null : $"{Unsure}: {string.Join("; ", doubts)}",
        ];
        return string.Join(". ", parts.OfType<string>()) is { Length: > 0 } message ? message : null;
    }
}
