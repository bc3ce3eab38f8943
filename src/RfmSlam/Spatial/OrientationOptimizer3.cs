namespace SlamBench.RfmSlam;

/// <summary>
/// Step 3 in space: the chordal relaxation, and then Gauss-Newton on SO(3). An edge's error is twice the vector part of its
/// quaternion, whose square is the paper's trace cost when the weight is a scalar. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed class OrientationOptimizer3
{
    private const int MostSteps = 100;
    private const double Tolerance = 1e-7, ShortestStep = 1e-3;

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
        (this.dataset, this.edges, matrix) = (dataset, edges, new(graph));
        cholesky = new(matrix, MinimumDegree.Order(graph.Links, graph.BlockCount));
        weights = [.. edges.Rotations.Select(edge =>
            weight == RotationWeight.InverseVariance ? edge.Information : Math.Sqrt(edge.Information.AsSymmetric.Isotropic) * Matrix3.Identity)];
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

        var (step, cost, steps, gain) = (Workspace.Take<double>(matrix.Graph.UnknownCount), CostAt(rotations), 0, double.PositiveInfinity);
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
                Rotation3[] moved = [.. rotations.Select((rotation, pose) => rotation.TurnedBy(length * step.Three(3 * pose)))];
                (rotations, gain, cost) = CostAt(moved) is var lower && lower < cost ? (moved, cost - lower, lower) : (rotations, 0, cost);
            }
        }

        var status = steps < MostSteps ? SolveStatus.Converged : SolveStatus.IterationLimit;
        return (rotations, new(status, null) { Iterations = steps, Factorizations = cholesky.Factorizations });
    }

    private Rotation3 Slip(Rotation3[] rotations, int link) =>
        ((rotations[edges.Links[link].A] * edges.Rotations[link].Turn).Inverse * rotations[edges.Links[link].B]).Positive;

    private double CostAt(Rotation3[] rotations) => Enumerable.Range(0, weights.Length).Sum(link => weights[link].Quadratic(2 * Slip(rotations, link).Vector));

    private void Linearize(Rotation3[] rotations, Buffer<double> pulls)
    {
        matrix.Clear();
        pulls.Span.Clear();
        for (var link = 0; link < weights.Length; link++)
        {
            var ((from, to), slip) = (edges.Links[link], Slip(rotations, link));
            var rate = 2 * slip.VectorRate * (rotations[from] * edges.Rotations[link].Turn).Inverse.Matrix;
            var (weight, pull) = (rate.Transposed * weights[link] * rate, weights[link] * (2 * slip.Vector) * rate);
            matrix.Diagonal(from).Add(0, 0, weight);
            matrix.Diagonal(to).Add(0, 0, weight);
            matrix.Link(link).Subtract(0, 0, weight);
            pulls.Three(3 * from) += pull;
            pulls.Three(3 * to) -= pull;
        }

        // A little damping keeps a turn that nothing measures where it is.
        for (var pose = 0; pose < rotations.Length; pose++)
        {
            matrix.Diagonal(pose).Add(0, 0, (1e-14 * matrix.Diagonal(pose).Part(0, 0).Trace + 1e-30) * Matrix3.Identity);
        }

        foreach (var held in dataset.FixedPoses)
        {
            matrix.Diagonal(held.Index).Add(0, 0, 1e150 * Matrix3.Identity);
        }
    }
}
