using System.Runtime.CompilerServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// Step 4, section IV-C: the linear solve for positions, landmarks and headings with the information Ω_γ. That matrix
/// is the quadratic form Σ ‖l − p − ĈᵀΔ − M δθ‖² weighted by ʷR⁻¹, plus δθᵀ Ω_θ δθ, where δθ = θ − θ̂ and
/// M = (∂Cᵀ/∂θ) Δ. The pose edges' translations are rows too; the paper's equations omit them, which would leave
/// a pose that sees no landmark free.
/// </summary>
internal sealed class JointEstimator(
    Dataset dataset, RelativeFeatures features, Buffer<OrientationEdge> orientations, JointPattern pattern)
{
    private BlockMatrix matrix;
    private Buffer<double> rightSide;
    private Buffer<Point2> origins;
    private SparseCholesky? cholesky;

    public SolveResult Solve(in OptimizedHeadings headings)
    {
        matrix = new(pattern.Graph);
        rightSide = Workspace.Zeroed<double>(pattern.Graph.UnknownCount);
        origins = Origins();
        var costAtOrigins = AddPoseEdges(headings.Values) + AddFeatures(headings.Values);
        AddHeadingInformation();

        cholesky = new(matrix, pattern.Order);
        var solution = Workspace.Take<double>(rightSide.Length);
        var isSolved = cholesky.FactorizeAndSolve(rightSide, solution);
        var cost = isSolved ? costAtOrigins - rightSide.Dot(solution) : double.NaN;
        var result = double.IsFinite(cost)
            ? new(headings.Status, ToEstimate(headings.Values, solution)) { Cost = Math.Max(cost, 0) }
            : SolveResult.Failure("the linear system for the positions is singular");
        return result with { Iterations = headings.Iterations, Factorizations = 2 };
    }

    /// <summary>
    /// The marginals of the system that <see cref="Solve"/> has solved; null if rounding would corrupt them.
    /// </summary>
    public Marginals? Covariances()
    {
        var factor = cholesky ?? throw new InvalidOperationException("nothing has been solved");
        if (SelectedInverse.Within(SelectedInverse.TwoDigits, factor) is not { } inverse)
        {
            return null;
        }

        return new(
            [.. Enumerable.Range(0, dataset.PoseCount).Select(PoseCovariance)],
            [.. Enumerable.Range(0, dataset.LandmarkCount).Select(LandmarkCovariance)]);

        Symmetric3x3 PoseCovariance(int pose)
        {
            if (pattern.Graph.IsHeld[pose])
            {
                return default;
            }

            var coupling = inverse.Link(pattern.OwnLink(pose));
            var place = pattern.Headings.PlaceInBlock(pose);
            return new(
                inverse.Diagonal(pose).AsSymmetric2x2,
                new(coupling[place, 0], coupling[place, 1]),
                inverse.Diagonal(pattern.HeadingBlock(pose))[place, place]);
        }

        Symmetric2x2 LandmarkCovariance(int landmark) => inverse.Diagonal(pattern.Landmark(landmark)).AsSymmetric2x2;
    }

    /// <summary>
    /// The points that the unknown positions are measured from: a fixed vertex's value, and otherwise the anchor.
    /// </summary>
    private Buffer<Point2> Origins()
    {
        var points = Workspace.Take<Point2>(dataset.PoseCount + dataset.LandmarkCount);
        points.Span.Fill(dataset.Anchor.Value.Position);
        foreach (var (pose, value) in dataset.FixedPoses)
        {
            points[pose] = value.Position;
        }

        foreach (var (landmark, value) in dataset.FixedLandmarks)
        {
            points[pattern.Landmark(landmark)] = value;
        }

        return points;
    }

    private double AddPoseEdges(Buffer<Rotation2> headings)
    {
        var row = 0;
        var cost = 0.0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            var heading = headings[edge.From];
            var covariance = edge.Information.Inverse().Position.Rotated(heading * edge.Motion.Rotation);
            cost += AddTranslation(row++, edge.From, edge.To, heading * edge.Motion.Position, covariance.Inverse());
        }

        return cost;
    }

    private double AddFeatures(Buffer<Rotation2> headings)
    {
        var row = dataset.PoseEdges.Length;
        var cost = 0.0;
        foreach (ref readonly var feature in features.All)
        {
            var heading = headings[feature.Pose];
            var seen = heading * feature.Position;
            var weight = feature.Covariance.Rotated(heading).Inverse();
            cost += AddTranslation(row++, feature.Pose, pattern.Landmark(feature.Landmark), seen, weight);
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AddTranslation(int row, int pose, int target, Point2 seen, in Symmetric2x2 weight)
    {
        var links = pattern.Translations[row];
        var place = pattern.Headings.PlaceInBlock(pose);
        var lever = seen.Perpendicular;
        var coupling = weight.Times(lever);
        matrix.Diagonal(pose).AddLower(weight);
        matrix.Diagonal(target).AddLower(weight);
        matrix.Diagonal(pattern.HeadingBlock(pose))[place, place] += lever.Dot(coupling);
        matrix.Link(pattern.OwnLink(pose)).AddToRow(place, coupling);
        matrix.Link(links.FromPosition).Subtract(weight);
        matrix.Link(links.FromHeading).SubtractFromRow(place, coupling);

        var error = origins[target] - origins[pose] - seen;
        var pull = weight.Times(error);
        rightSide.AddAt(2 * pose, pull);
        rightSide.AddAt(2 * target, -pull);
        rightSide[2 * origins.Length + pose] += lever.Dot(pull);
        return error.Dot(pull);
    }

    /// <summary>Ω_θ = Hᵀ R_θ⁻¹ H.</summary>
    private void AddHeadingInformation()
    {
        using var scope = Workspace.Open();
        var weights = Workspace.Take<double>(orientations.Length);
        for (var e = 0; e < weights.Length; e++)
        {
            weights[e] = 1 / orientations[e].Variance;
        }

        pattern.Headings.AddLaplacian(matrix, pattern.FirstHeading, weights);
    }

    private Estimate ToEstimate(Buffer<Rotation2> headings, Buffer<double> solution)
    {
        var poses = Workspace.Take<Pose2>(dataset.PoseCount);
        for (var pose = 0; pose < poses.Length; pose++)
        {
            var position = origins[pose] + solution.PointAt(2 * pose);
            var correction = solution[2 * origins.Length + pose];
            poses[pose] = new(position, Angle.Wrap(headings[pose].Radians + correction));
        }

        var landmarks = Workspace.Take<Point2>(dataset.LandmarkCount);
        for (var landmark = 0; landmark < landmarks.Length; landmark++)
        {
            var block = pattern.Landmark(landmark);
            landmarks[landmark] = origins[block] + solution.PointAt(2 * block);
        }

        dataset.Pin(poses.Span, landmarks.Span);
        return new(dataset, poses.Span, landmarks.Span);
    }
}
