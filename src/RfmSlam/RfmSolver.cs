namespace SlamBench.RfmSlam;

/// <summary>
/// RFM-SLAM: Agarwal, Shree and Chakravorty, "RFM-SLAM: Exploiting Relative Feature Measurements to Separate
/// Orientation and Position Estimation in SLAM", ICRA 2017, section IV.
/// It assumes known data association, no outliers, and poses that share two or more landmarks; where they do not,
/// headings rest on the pose edges alone. It treats relative rotations as independent although they share
/// sightings, so its covariances are too small.
/// </summary>
/// <param name="options">The settings.</param>
public sealed class RfmSolver(RfmOptions options) : ICovarianceSolver, IKeepsFactor
{
    /// <summary>The paper's method.</summary>
    public RfmSolver()
        : this(new())
    {
    }

    /// <inheritdoc/>
    public string Name => RoundsHeadings ? "lago" : "rfm";

    internal RfmOptions Options => options;

    /// <summary>Whether step 3 is LAGO's instead of the paper's.</summary>
    internal bool RoundsHeadings { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Dataset dataset)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Result;
    }

    /// <summary>
    /// The marginals of the joint linear solve. They follow from the data, so the estimate is not used.
    /// </summary>
    public Marginals? Covariances(Dataset dataset, Estimate estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
    }

    (SolveResult Result, Func<IMarginals?> Covariances) IKeepsFactor.SolveInScope(FactorGraph dataset) =>
        SolveInScope((Dataset)dataset);

    /// <summary>
    /// Whether at least half of the poses share two landmarks with the pose before, which the method needs to beat
    /// odometry.
    /// </summary>
    public static bool Suits(Dataset dataset) =>
        2 * RelativeFeatures.CountLinkedPoses(dataset) >= dataset.PoseCount - 1;

    internal static string TooFewLandmarks(int linked, int poses) =>
        "too few shared landmark pairs to help RFM-SLAM: "
        + FormattableString.Invariant($"only {linked} of {poses} poses share two landmarks with the pose before, ")
        + "so its headings rest on the pose edges";

    /// <summary>Adds the warning that some measurements had no part in the shape of the map.</summary>
    internal static SolveResult OnlyPlacedBy(IEnumerable<Measurement> unused, SolveResult result, string name)
    {
        var warning = $"{name} cannot solve with {MeasurementKinds.Count(unused)}: it only moves robots and landmarks "
            + "rigidly to fit them. rfm-refined and auto use them fully";
        return result.Answer is null
            ? result
            : result with { Message = result.Message is null ? warning : $"{warning}; {result.Message}" };
    }

    internal static string Bounded(RfmOptions options) =>
        FormattableString.Invariant($"each pose was paired with at most {options.MaxEdgesPerPose} earlier poses");

    /// <summary>
    /// Priors of position say nothing to the heading step, so the frame is found by a first pass without them.
    /// </summary>
    private Estimate InWorldFrame(Dataset dataset) =>
        PieceByPiece.Solve(dataset, piece => SolvePlain(piece).Estimate ?? DeadReckoning.Of(piece));

    private (SolveResult Result, Func<Marginals?> Covariances) SolveInScope(Dataset dataset)
    {
        if (dataset.Topology.LooseLinks.Any())
        {
            var links = dataset.Graph.Others.Where(other => other.Vertices.Length > 1);
            return (OnlyPlacedBy(links, Bodies.Solve(dataset, body => Solve((Dataset)body)), Name), () => null);
        }

        JointEstimator? joint = null;
        var result = Grounding.Solve(dataset, InWorldFrame, plain => Solve(plain, out joint));
        var message = result.Estimate is null || RoundsHeadings || Suits(dataset)
            ? result.Message
            : TooFewLandmarks(RelativeFeatures.CountLinkedPoses(dataset), dataset.PoseCount);
        return (result with { Message = message }, Covariances);

        // A grounded dataset ends with the world's pose, which is not the caller's.
        Marginals? Covariances() => result.Estimate is not null && joint?.Covariances() is { } all
            ? new(all.Poses[..dataset.PoseCount], all.Landmarks)
            : null;
    }

    private SolveResult SolvePlain(Dataset dataset)
    {
        using var scope = Workspace.Open();
        return Solve(dataset, out _);
    }

    private SolveResult Solve(Dataset dataset, out JointEstimator? joint)
    {
        joint = null;
        var features = new RelativeFeatures(dataset);
        var rotations = new RelativeRotations(dataset, features, options.MaxEdgesPerPose);
        if (!rotations.JoinAllPoses)
        {
            return SolveResult.Failure(
                "some headings are undetermined: neither pose edges nor pairs of shared landmarks join all the poses");
        }

        var pattern = new JointPattern(dataset, features, new(dataset, rotations.Edges));
        var headings = RoundsHeadings
            ? HeadingRounder.Fit(dataset, rotations, pattern)
            : HeadingOptimizer.Optimize(rotations, pattern, options.Weight);
        if (headings.Status == SolveStatus.Failed)
        {
            return SolveResult.Failure("the orientation problem is singular");
        }

        joint = new JointEstimator(dataset, features, rotations.Edges, pattern);
        var result = joint.Solve(headings);
        return result with { Message = result.Message ?? (rotations.WasBounded ? Bounded(options) : null) };
    }
}
