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

        var fixes = new FixSearch(dataset, plain, trust, graph => SortEdges(graph).Result);
        var (sorted, rejected, doubts) = fixes.Run();
        if (sorted.Answer is null)
        {
            var failure = sorted with { Iterations = 0, Factorizations = 0 };
            return (failure.After(fixes.Work), () => null);
        }

        var (result, covariances) = plain.Thorough.SolveInScope(dataset.Without(rejected));
        var isNew = result.Message is { } text && sorted.Message?.Contains(text, StringComparison.Ordinal) != true;
        var message = MessageOf([isNew ? result.Message : null, sorted.Message], doubts);
        result = result with { Rejected = rejected, Message = message };
        return (result.After(fixes.Work), covariances);
    }

    protected override IMarginals? Covariances(FactorGraph dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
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

        var areSightingsUnchecked =
            !doubted.DoubtsSightings && !doubted.HasSwitches && !doubted.Graph.Topology.Sightings.IsEmpty;
        result = result with
        {
            Iterations = doubted.Work.Iterations,
            Factorizations = doubted.Work.Factorizations,
            Rejected = rejected,
            Message = MessageOf([result.Message, areSightingsUnchecked ? NoOdometry : null], sorting.Doubts),
        };
        return (result, covariances);
    }

    /// <summary>The remarks, and then the doubts. Those continue the list if the last remark ends with one.</summary>
    private static string? MessageOf(string?[] remarks, List<string> doubts)
    {
        var message = string.Join(". ", remarks.OfType<string>());
        if (doubts.Count > 0)
        {
            var opening = message.Length > 0 ? $". {Unsure}: " : $"{Unsure}: ";
            message += message.Contains(Unsure, StringComparison.Ordinal) ? "; " : opening;
            message += string.Join("; ", doubts);
        }

        return message.Length > 0 ? message : null;
    }
}
