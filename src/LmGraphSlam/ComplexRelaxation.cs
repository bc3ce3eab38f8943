namespace SlamBench.LmGraphSlam;

/// <summary>
/// The quadratic form Σ κ|z_j − z_i m|² + Σ τ|t_j − t_i − z_i d|² behind <see cref="SpectralSeed"/>, as a real
/// matrix. A pose's block is its position t and then its heading z; a landmark's block is its position.
/// </summary>
internal static class ComplexRelaxation
{
    /// <summary>Relative to the diagonal. Noise-free data has an eigenvalue of zero, which could not be factorised.</summary>
    private const double LeastShift = 1e-12;

    public static int HeadingOffset(int pose) => 4 * pose + 2;

    /// <summary>The factor of the form plus shift × Σ|z|²; null if that is singular.</summary>
    public static SparseCholesky? Factorize(Dataset dataset, double shift)
    {
        var matrix = Of(dataset, shift);
        var cholesky = new SparseCholesky(matrix, MeasurementOrder.Of(dataset, matrix.Graph));
        return cholesky.Factorize() ? cholesky : null;
    }

    public static BlockMatrix Of(Dataset dataset, double shift)
    {
        var graph = BlockGraph.OfMeasurements(dataset, poseSize: 4);
        var matrix = new BlockMatrix(graph);
        var link = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            var covariance = edge.Information.Inverse();
            AddTranslation(matrix, link, edge.From, edge.To, edge.Motion.Position, 2 / covariance.Position.Trace);
            AddRotation(matrix, link++, edge.From, edge.To, edge.Motion.Rotation, 1 / covariance.TT);
        }

        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            var (position, information) = sighting.Cartesian;
            AddTranslation(matrix, link++, sighting.Pose, dataset.PoseCount + sighting.Landmark, position, 2 / information.Inverse().Trace);
        }

        for (var pose = 0; pose < dataset.PoseCount; pose++)
        {
            var diagonal = matrix.Diagonal(pose);
            AddIdentity(diagonal, 2, shift + LeastShift * diagonal[2, 2]);
        }

        // The form ignores a common translation, so any weight on one position removes that freedom and nothing else.
        var anchor = matrix.Diagonal(dataset.Anchor.Index);
        AddIdentity(anchor, 0, anchor[0, 0]);
        return matrix;
    }

    private static void AddTranslation(in BlockMatrix matrix, int link, int from, int to, Point2 seen, double weight)
    {
        Block observer = matrix.Diagonal(from), between = matrix.Link(link);
        AddIdentity(observer, 0, weight);
        AddIdentity(observer, 2, weight * seen.LengthSquared);
        AddConjugate(observer, 2, 0, weight * seen);
        AddIdentity(matrix.Diagonal(to), 0, weight);
        AddIdentity(between, 0, -weight);
        AddConjugate(between, 2, 0, -weight * seen);
    }

    private static void AddRotation(in BlockMatrix matrix, int link, int from, int to, Rotation2 turn, double weight)
    {
        AddIdentity(matrix.Diagonal(from), 2, weight);
        AddIdentity(matrix.Diagonal(to), 2, weight);
        AddConjugate(matrix.Link(link), 2, 2, -weight * turn.Direction);
    }

    private static void AddIdentity(in Block block, int at, double scale)
    {
        block[at, at] += scale;
        block[at + 1, at + 1] += scale;
    }

    /// <summary>Adds the 2×2 matrix that multiplies by the conjugate of <paramref name="value"/>.</summary>
    private static void AddConjugate(in Block block, int row, int column, Point2 value)
    {
        block[row, column] += value.X;
        block[row, column + 1] += value.Y;
        block[row + 1, column] -= value.Y;
        block[row + 1, column + 1] += value.X;
    }
}
