using System.Runtime.InteropServices;
namespace SlamBench.RfmSlam;

/// <summary>
/// Step 4 in space: one linear solve for positions, landmarks and small corrections to the orientations. The paper leaves
/// their information Ω_θ open in 3D; here it is that of the relative rotations, linearised at step 3's answer.
/// It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed class JointEstimator3
{
    private readonly Dataset3 dataset;
    private readonly RelativeRotations3 edges;
    private readonly NormalEquations3 equations;
    private readonly SparseCholesky cholesky;

    public JointEstimator3(Dataset3 dataset, RelativeRotations3 edges)
    {
        (this.dataset, this.edges) = (dataset, edges);
        equations = new(dataset, CollectionsMarshal.AsSpan(edges.Links)[dataset.PoseEdges.Length..]);
        var graph = equations.Matrix.Graph;
        cholesky = new(equations.Matrix, MinimumDegree.Order(graph.Links, graph.BlockCount));
    }

    public SolveResult Solve(Rotation3[] rotations)
    {
        var origin = dataset.FixedPoses[0].Value.Position;
        Pose3[] poses = [.. rotations.Select(rotation => new Pose3(origin, rotation))];
        Point3[] landmarks = [.. dataset.LandmarkIds.Select(_ => origin)];
        dataset.Pin(poses, landmarks);
        var (cost, step) = (AddTerms(poses, landmarks), Workspace.Take<double>(equations.RightSide.Length));
        if (!cholesky.FactorizeAndSolve(equations.RightSide, step))
        {
            return SolveResult.Failure("the joint linear system is singular") with { Factorizations = 1 };
        }

        var estimate = new Estimate3(
            dataset,
            [.. poses.Select((pose, i) => new Pose3(pose.Position + step.Three(6 * i), pose.Rotation.TurnedBy(step.Three(6 * i + 3))))],
            [.. landmarks.Select((point, i) => point + step.Three(6 * poses.Length + 3 * i))]);
        return estimate.IsFinite
            ? SolveResult.InSpace(SolveStatus.Converged, estimate) with { Cost = Math.Max(cost - equations.RightSide.Dot(step), 0), Factorizations = 1 }
            : SolveResult.Failure("the estimate is too large to represent");
    }

    public Marginals3? Covariances() => equations.Marginals(cholesky, SelectedInverse.TwoDigits);

    /// <summary>Returns the cost before the step. The levers are the measured ones, so the positions may start anywhere.</summary>
    private double AddTerms(Pose3[] poses, Point3[] landmarks)
    {
        var (cost, link) = (0.0, 0);
        foreach (var (from, to, motion, information) in dataset.PoseEdges)
        {
            var alone = !information.IsCoupled || !information.HasFullRank ? information.Position : information.Inverse().Position.Inverse();
            AddOffset(poses[from], poses[to].Position, motion.Position, motion.Rotation.Matrix.Around(Matrix3.Of(alone)));
        }

        foreach (var (pose, landmark, position, information) in dataset.Sightings)
        {
            AddOffset(poses[pose], landmarks[landmark], position, Matrix3.Of(information));
        }

        foreach (var (index, rotation) in edges.Rotations.Index())
        {
            var weight = poses[edges.Links[index].B].Rotation.Matrix.Around(rotation.Information);
            equations.AddPoseEdge(index < dataset.PoseEdges.Length ? index : index + dataset.Sightings.Length, default, default, default, weight, default);
        }

        return cost;

        void AddOffset(in Pose3 observer, Point3 target, Point3 seen, in Matrix3 information)
        {
            var (lever, weight) = (observer.Rotation * seen, observer.Rotation.Matrix.Around(information));
            equations.AddOffset(link++, lever, weight, target - observer.Position - lever);
            cost += weight.Quadratic(target - observer.Position - lever);
        }
    }
}
