using System.Runtime.InteropServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// Step 4 in space: one linear solve for positions, landmarks and small corrections to the orientations. The paper
/// leaves their information Ω_θ open in 3D; here it is that of the relative rotations, linearised at step 3's answer.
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
        this.dataset = dataset;
        this.edges = edges;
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
        var costBefore = AddTerms(poses, landmarks);
        var step = Workspace.Take<double>(equations.RightSide.Length);
        if (!cholesky.FactorizeAndSolve(equations.RightSide, step))
        {
            return SolveResult.Failure("the joint linear system is singular") with { Factorizations = 1 };
        }

        var estimate = new Estimate3(dataset, [.. poses.Select(MovePose)], [.. landmarks.Select(MoveLandmark)]);
        if (!estimate.IsFinite)
        {
            return SolveResult.Failure("the estimate is too large to represent");
        }

        var cost = Math.Max(costBefore - equations.RightSide.Dot(step), 0);
        return SolveResult.InSpace(SolveStatus.Converged, estimate) with { Cost = cost, Factorizations = 1 };

        Pose3 MovePose(Pose3 pose, int i) =>
            new(pose.Position + step.Three(6 * i), pose.Rotation.TurnedBy(step.Three(6 * i + 3)));

        Point3 MoveLandmark(Point3 point, int i) => point + step.Three(6 * poses.Length + 3 * i);
    }

    public Marginals3? Covariances() => equations.Marginals(cholesky, SelectedInverse.TwoDigits);

    /// <summary>
    /// Returns the cost before the step. The levers are the measured ones, so the positions may start anywhere.
    /// </summary>
    private double AddTerms(Pose3[] poses, Point3[] landmarks)
    {
        var cost = 0.0;
        var link = 0;
        foreach (var (from, to, motion, information) in dataset.PoseEdges)
        {
            // The translation's information with the rotation marginalised out.
            var marginal = information.IsCoupled && information.HasFullRank
                ? information.Inverse().Position.Inverse()
                : information.Position;
            var onObserverAxes = motion.Rotation.Matrix.Around(Matrix3.Of(marginal));
            AddOffset(poses[from], poses[to].Position, motion.Position, onObserverAxes);
        }

        foreach (var (pose, landmark, position, information) in dataset.Sightings)
        {
            AddOffset(poses[pose], landmarks[landmark], position, Matrix3.Of(information));
        }

        foreach (var (index, rotation) in edges.Rotations.Index())
        {
            var weight = poses[edges.Links[index].B].Rotation.Matrix.Around(rotation.Information);

            // The links of landmark pairs come after those of the sightings.
            var rotationLink = index < dataset.PoseEdges.Length ? index : index + dataset.Sightings.Length;
            equations.AddPoseEdge(
                rotationLink, lever: default, shift: default, coupling: default, turn: weight, pull: default);
        }

        return cost;

        void AddOffset(in Pose3 observer, Point3 target, Point3 seen, in Matrix3 information)
        {
            var lever = observer.Rotation * seen;
            var weight = observer.Rotation.Matrix.Around(information);
            var error = target - observer.Position - lever;
            equations.AddOffset(link++, lever, weight, error);
            cost += weight.Quadratic(error);
        }
    }
}
