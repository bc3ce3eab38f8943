namespace SlamBench.Optimization;

/// <summary>
/// Covariances of a graph whose weights lie too far apart for doubles, from its whitened Jacobian row by row.
/// </summary>
internal static class PreciseMarginals
{
    /// <summary>Null if some vertex is indeed free to move.</summary>
    public static Marginals? Of(Dataset dataset, Estimate estimate, BlockGraph graph)
    {
        var inverse = new PreciseInverse(graph, MeasurementOrder.Of(dataset.Topology, graph));
        var poses = estimate.Poses;
        var firstLandmark = dataset.PoseCount;
        foreach (var (from, to, motion, information) in dataset.PoseEdges)
        {
            var axes = poses[from].Rotation * motion.Rotation;
            AddRelative(from, to, poses[to].Position, SymmetricMatrix.Of(information), axes);
        }

        foreach (var sighting in dataset.Sightings)
        {
            var information = SymmetricMatrix.Of(sighting.Cartesian.Information);
            var position = estimate.Landmarks[sighting.Landmark];
            var axes = poses[sighting.Pose].Rotation;
            AddRelative(sighting.Pose, firstLandmark + sighting.Landmark, position, information, axes);
        }

        foreach (var other in dataset.Graph.OthersAndHolds)
        {
            AddOther(inverse, dataset, other, estimate);
        }

        if (!inverse.Invert())
        {
            return null;
        }

        return new(
            [.. Enumerable.Range(0, firstLandmark).Select(OfPose)],
            [.. Enumerable.Range(firstLandmark, dataset.LandmarkCount).Select(OfPoint)]);

        void AddRelative(int observer, int seen, Point2 position, SymmetricMatrix information, Rotation2 axes)
        {
            // The lever is exact, so that no rigid motion of a stiff part gains information by rounding.
            var dx = (DoubleDouble)position.X - poses[observer].X;
            var dy = (DoubleDouble)position.Y - poses[observer].Y;
            foreach (var row in information.Root().Select(row => OnWorldAxes(row, axes)))
            {
                inverse.AddRow((observer, [-row[0], -row[1], row[0] * dy - row[1] * dx - row[2]]), (seen, row));
            }
        }

        Symmetric2x2 OfPoint(int block) =>
            new(inverse.At(block, 0, 0), inverse.At(block, 0, 1), inverse.At(block, 1, 1));

        Symmetric3x3 OfPose(int block) =>
            new(OfPoint(block), new(inverse.At(block, 0, 2), inverse.At(block, 1, 2)), inverse.At(block, 2, 2));
    }

    private static void AddOther(
        PreciseInverse inverse, FactorGraph graph, Measurement other, IEstimate<Pose2, Point2> at)
    {
        var residual = new Residual(stackalloc double[Residual.Capacity]);
        MeasurementKind<Pose2, Point2>.Of(other).Evaluate(other, at.Values, residual);
        foreach (var root in other.Weight.Root())
        {
            var parts = new (int Block, DoubleDouble[] Row)[other.Vertices.Length];
            for (var vertex = 0; vertex < parts.Length; vertex++)
            {
                var whitened = new DoubleDouble[graph.PoseSize];
                for (var unknown = 0; unknown < whitened.Length; unknown++)
                {
                    for (var row = 0; row < root.Length; row++)
                    {
                        whitened[unknown] += root[row] * residual.Derivative(row, vertex, unknown);
                    }
                }

                parts[vertex] = (graph.Topology.NumberOf(other.Vertices[vertex]), whitened);
            }

            inverse.AddRow(parts);
        }
    }

    private static DoubleDouble[] OnWorldAxes(double[] row, Rotation2 axes)
    {
        var along = axes * new Point2(row[0], row[1]);
        return [along.X, along.Y, row.ElementAtOrDefault(2)];
    }
}
