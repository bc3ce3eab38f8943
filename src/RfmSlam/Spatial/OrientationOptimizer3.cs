namespace SlamBench.RfmSlam;

/// <summary>
/// Step 3 in space: the chordal relaxation, and then Gauss-Newton on SO(3). An edge's error is twice the vector part of
/// its quaternion, whose square is the paper's trace cost when the weight is a scalar. It lives in the open
/// <see cref="Workspace"/>.
/// </summary>
internal sealed class OrientationOptimizer3
{
    private const int MostSteps = 100;

    /// <summary>A gain below this share of the cost ends the search.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>The share of the Gauss-Newton step at which backtracking gives up.</summary>
    private const double ShortestStep = 1e-3;

    /// <summary>Beside this weight all others vanish in rounding.</summary>
    private const double HoldWeight = 1e150;

    // A little damping keeps a turn that nothing measures where it is. The first is relative to the block's trace.
    private const double RelativeDamping = 1e-14;
    private const double LeastDamping = 1e-30;

    private readonly Dataset3 dataset;
    private readonly RelativeRotations3 edges;
    private readonly Matrix3[] weights;
    private readonly BlockMatrix matrix;
    private readonly SparseCholesky cholesky;

    public OrientationOptimizer3(Dataset3 dataset, RelativeRotations3 edges, RotationWeight weight)
    {
        var graph = new BlockGraph(dataset.PoseCount, edges.Links.Count);
        graph.AddBlocks(dataset.PoseCount, 3);
        edges.Links.ForEach(link => graph.AddLink(link.A, link.B));
        this.dataset = dataset;
        this.edges = edges;
        matrix = new(graph);
        cholesky = new(matrix, MinimumDegree.Order(graph.Links, graph.BlockCount));
        weights = [.. edges.Rotations.Select(edge => weight == RotationWeight.InverseVariance
            ? edge.Information
            : Math.Sqrt(edge.Information.AsSymmetric.Isotropic) * Matrix3.Identity)];
    }

    /// <summary>The orientations, with the work done and why it ended; null if the problem is singular.</summary>
    public (Rotation3[] Rotations, SolveResult Work)? Run()
    {
        var relaxation = new ChordalRelaxation(matrix);
        for (var link = 0; link < weights.Length; link++)
        {
            relaxation.AddRotation(link, edges.Rotations[link].Turn, weights[link].AsSymmetric.Isotropic);
        }

        if (relaxation.Solve(cholesky, dataset) is not var (rotations, _))
        {
            return null;
        }

        var step = Workspace.Take<double>(matrix.Graph.UnknownCount);
        var cost = CostAt(rotations);
        var steps = 0;
        var gain = double.PositiveInfinity;
        for (; steps < MostSteps && gain > Tolerance * Math.Max(cost, 1); steps++)
        {
            Linearize(rotations, step);
            if (!cholesky.FactorizeAndSolve(step, step))
            {
                return null;
            }

            gain = 0;
            for (var length = 1.0; gain == 0 && length > ShortestStep; length /= 2)
            {
                var moved = Retract(rotations, step, length);
                var movedCost = CostAt(moved);
                if (movedCost < cost)
                {
                    rotations = moved;
                    gain = cost - movedCost;
                    cost = movedCost;
                }
            }
        }

        var status = steps < MostSteps ? SolveStatus.Converged : SolveStatus.IterationLimit;
        return (rotations, new(status, null) { Iterations = steps, Factorizations = cholesky.Factorizations });
    }

    private static Rotation3[] Retract(Rotation3[] rotations, Buffer<double> step, double length)
    {
        var moved = new Rotation3[rotations.Length];
        for (var pose = 0; pose < moved.Length; pose++)
        {
            moved[pose] = rotations[pose].TurnedBy(length * step.Three(3 * pose));
        }

        return moved;
    }

    private Rotation3 ErrorOf(Rotation3[] rotations, int link)
    {
        var (from, to) = edges.Links[link];
        var expected = rotations[from] * edges.Rotations[link].Turn;
        return (expected.Inverse * rotations[to]).Positive;
    }

    private double CostAt(Rotation3[] rotations)
    {
        var sum = 0.0;
        for (var link = 0; link < weights.Length; link++)
        {
            sum += weights[link].Quadratic(2 * ErrorOf(rotations, link).Vector);
        }

        return sum;
    }

    private void Linearize(Rotation3[] rotations, Buffer<double> pulls)
    {
        matrix.Clear();
        pulls.Span.Clear();
        for (var link = 0; link < weights.Length; link++)
        {
            var (from, to) = edges.Links[link];
            var error = ErrorOf(rotations, link);
            var expected = rotations[from] * edges.Rotations[link].Turn;
            var jacobian = 2 * error.VectorRate * expected.Inverse.Matrix;
            var weight = jacobian.Transposed * weights[link] * jacobian;
            var pull = weights[link] * (2 * error.Vector) * jacobian;
            matrix.Diagonal(from).Add(0, 0, weight);
            matrix.Diagonal(to).Add(0, 0, weight);
            matrix.Link(link).Subtract(0, 0, weight);
            pulls.Three(3 * from) += pull;
            pulls.Three(3 * to) -= pull;
        }

        for (var pose = 0; pose < rotations.Length; pose++)
        {
            var damping = RelativeDamping * matrix.Diagonal(pose).Part(0, 0).Trace + LeastDamping;
            matrix.Diagonal(pose).Add(0, 0, damping * Matrix3.Identity);
        }

        foreach (var held in dataset.FixedPoses)
        {
            matrix.Diagonal(held.Index).Add(0, 0, HoldWeight * Matrix3.Identity);
        }
    }
}
