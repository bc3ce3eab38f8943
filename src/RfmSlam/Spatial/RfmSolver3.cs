namespace SlamBench.RfmSlam;

/// <summary>
/// RFM-SLAM on SO(3), which the paper sketches at the end of its section IV. It assumes what <see cref="RfmSolver"/>
/// does, and three shared landmarks that are not on one line where that takes two. Its covariances are too small for
/// the same reason.
/// </summary>
/// <param name="options">
/// The settings. <see cref="RotationWeight.InverseVariance"/> uses each rotation's whole 3×3 information.
/// </param>
public sealed class RfmSolver3(RfmOptions options) : ICovarianceSolver3, IKeepsFactor
{
    /// <inheritdoc/>
    public string Name => "rfm";

    internal RfmOptions Options => options;

    /// <inheritdoc/>
    public SolveResult Solve(Dataset3 dataset)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Result;
    }

    /// <summary>
    /// The marginals of the joint linear solve. They follow from the data, so the estimate is not used. Without a fixed
    /// pose there are none.
    /// </summary>
    public Marginals3? Covariances(Dataset3 dataset, Estimate3 estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
    }

    (SolveResult Result, Func<IMarginals?> Covariances) IKeepsFactor.SolveInScope(FactorGraph dataset) =>
        SolveInScope((Dataset3)dataset);

    private (SolveResult Result, Func<Marginals3?> Covariances) SolveInScope(Dataset3 given)
    {
        if (given.Graph.Others.IsEmpty)
        {
            return SolveAnchored(given);
        }

        var placed = given.Topology.LooseLinks.Any()
            ? Bodies.Solve(given, body => SolveAnchored((Dataset3)body).Result)
            : SolveAnchored(given).Result;
        return (RfmSolver.OnlyPlacedBy(given.Graph.Others, placed, Name), () => null);
    }

    private (SolveResult Result, Func<Marginals3?> Covariances) SolveAnchored(Dataset3 given)
    {
        var anchoring = new Anchoring(given);
        var dataset = anchoring.Anchored;
        var rotations = new RelativeRotations3(dataset, options.MaxEdgesPerPose);
        if (!rotations.JoinAllPoses())
        {
            return Failure(
                "some orientations are undetermined: "
                + "neither pose edges nor triples of shared landmarks join all the poses");
        }

        if (new OrientationOptimizer3(dataset, rotations, options.Weight).Run() is not var (orientations, work))
        {
            return Failure("the orientation problem is singular");
        }

        var joint = new JointEstimator3(dataset, rotations);
        var result = joint.Solve(orientations).After(work);
        if (result.Estimate3 is not { } estimate)
        {
            return (result, () => null);
        }

        var message = Warning(dataset, rotations);
        var inWorld = result with { Status = work.Status, Estimate3 = anchoring.InWorld(estimate), Message = message };
        return (inWorld, () => dataset == given ? joint.Covariances() : null);

        static (SolveResult, Func<Marginals3?>) Failure(string cause) => (SolveResult.Failure(cause), () => null);
    }

    private string? Warning(Dataset3 dataset, RelativeRotations3 rotations)
    {
        var linked = rotations.CountLinkedPoses();
        if (2 * linked < dataset.PoseCount - 1)
        {
            return RfmSolver.TooFewLandmarks(linked, dataset.PoseCount);
        }

        return rotations.WasBounded ? RfmSolver.Bounded(options) : null;
    }
}
