namespace SlamBench.Model;

/// <summary>
/// Poses and landmarks as any tool may have saved them, planar or not.
/// Poses are in order of id or time, if they have either.
/// </summary>
internal sealed record Trajectory(IReadOnlyList<Pose3> Poses)
{
    /// <summary>In metres or radians. Less than this is rounding.</summary>
    private const double Negligible = 1e-9;

    /// <summary>Turns a camera's axes into a vehicle's, with x forward and z up.</summary>
    public static Rotation3 FromCamera => new(-0.5, 0.5, -0.5, 0.5);

    /// <summary>Null unless the poses are numbered with distinct whole numbers.</summary>
    public IReadOnlyList<VertexId>? Ids { get; init; }

    /// <summary>Timestamps in seconds, or else the ids; null if the poses have neither.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    public IReadOnlyList<VertexId> LandmarkIds { get; init; } = [];

    public IReadOnlyList<Point3> Landmarks { get; init; } = [];

    /// <summary>The same poses as the file gave them, if they all lie in the plane.</summary>
    public IReadOnlyList<Pose2>? Planar { get; init; }

    /// <summary>
    /// Whether the axes are a camera's, with z forward and y down, so that the ground is the x-z plane.
    /// </summary>
    public bool HasCameraAxes { get; init; }

    /// <summary>Whether it is a truth in a frame that its graph's measurements do not give.</summary>
    public bool HasOwnFrame { get; init; }

    /// <summary>Whether a name says that <see cref="Times"/> are times, even if they are whole numbers.</summary>
    public bool HasNamedTime { get; init; }

    /// <summary>Whether <see cref="Ids"/> and <see cref="Times"/> come from different columns.</summary>
    public bool HasIndexBesideTime { get; init; }

    /// <summary>Whether the heading comes from a column with no name, which could as well be z.</summary>
    public bool HasAssumedHeading { get; init; }

    /// <summary>Whether the file has no orientations, so that those of <see cref="Poses"/> mean nothing.</summary>
    public bool LacksOrientation { get; init; }

    /// <summary>Whether that is because it has a column of quaternions, and all are zero.</summary>
    public bool HasZeroQuaternions { get; init; }

    /// <summary>
    /// Whether it is a table of poses, and not a graph's vertices. The headings of a planar graph are always meant.
    /// </summary>
    public bool IsTable { get; init; }

    /// <summary>
    /// Whether every orientation is the identity, as a GPS or a total station is given in a format that demands one.
    /// A track that runs straight along x really has that orientation.
    /// </summary>
    public bool NeverTurns =>
        (IsTable || Planar is null)
        && Poses.All(pose => pose.Rotation.Radians < Negligible)
        && Extent(p => p.Y) + Extent(p => p.Z) > Negligible;

    public bool IsPositionsAlone => LacksOrientation || NeverTurns;

    /// <summary>
    /// Whether it spreads over the x-z plane and not the x-y one, so that a view from z would show little of it.
    /// </summary>
    public bool LiesInXZ
    {
        get
        {
            var depth = Extent(p => p.Z);
            return depth > 3 * Extent(p => p.Y) && depth > Extent(p => p.X) / 5;
        }
    }

    public static Trajectory Of(Estimate estimate) => new([.. estimate.Poses.Select(Pose3.Of)])
    {
        Ids = estimate.PoseIds,
        Times = [.. estimate.PoseIds.Select(id => id.Number)],
        Planar = estimate.Poses,
        LandmarkIds = estimate.LandmarkIds,
        Landmarks = [.. estimate.Landmarks.Select(point => new Point3(point.X, point.Y, 0))],
    };

    public static Trajectory Of(IEstimate estimate)
    {
        if (estimate is not Estimate3 spatial)
        {
            return Of((Estimate)estimate);
        }

        return new(spatial.Poses)
        {
            Ids = spatial.PoseIds,
            Times = [.. spatial.PoseIds.Select(id => id.Number)],
            LandmarkIds = spatial.LandmarkIds,
            Landmarks = spatial.Landmarks,
        };
    }

    /// <summary>As an estimate of the dataset's kind.</summary>
    /// <exception cref="InputException">The poses lack ids or orientations, or leave its plane.</exception>
    public IEstimate ToEstimateFor(FactorGraph dataset)
    {
        if (LacksOrientation)
        {
            throw new InputException(
                "the poses have no orientation; positions alone can be scored only against a truth");
        }

        if (!dataset.IsSpatial)
        {
            return ToEstimate();
        }

        if (HasAssumedHeading)
        {
            throw new InputException(
                "the graph is 3D, so the columns could be x y z as well as x y theta; name them in a header");
        }

        var ids = Ids ?? throw new InputException("the poses have no ids");
        return new Estimate3([.. ids], [.. Poses], [.. LandmarkIds], [.. Landmarks]);
    }

    /// <exception cref="InputException">The poses have no ids, or leave the plane.</exception>
    public Estimate ToEstimate() => new(
        [.. Ids ?? throw new InputException("the poses have no ids")],
        [.. Planar ?? throw new InputException("the poses are out of the plane")],
        [.. LandmarkIds],
        [.. Landmarks.Select(point => point.XY)]);

    /// <summary>The poses projected onto the ground.</summary>
    public IReadOnlyList<Pose2> FromAbove() => Planar ?? [.. Upright().Poses.Select(pose => pose.FromAbove)];

    /// <summary>The same on axes whose z is up.</summary>
    public Trajectory Upright() => !HasCameraAxes ? this : this with
    {
        Poses = [.. Poses.Select(InVehicleAxes)],
        Landmarks = [.. Landmarks.Select(point => FromCamera * point)],
        HasCameraAxes = false,
    };

    private static Pose3 InVehicleAxes(Pose3 pose) =>
        new(FromCamera * pose.Position, FromCamera * pose.Rotation * FromCamera.Inverse);

    private double Extent(Func<Point3, double> axis) =>
        Poses.Max(pose => axis(pose.Position)) - Poses.Min(pose => axis(pose.Position));
}
