namespace SlamBench.Model;

/// <summary>
/// A <see cref="DatasetBuilder"/> in space, with the same rules. A quaternion may have either sign and be slightly off
/// unit length. Invalid values throw <see cref="InputException"/>.
/// </summary>
public sealed class DatasetBuilder3
{
    internal GraphBuilder<Pose3, Point3, PoseEdge3, Sighting3> Graph { get; } = new(Space.Spatial);

    /// <summary>Adds odometry or a loop closure, with the information that <see cref="PoseEdge3"/> describes.</summary>
    public void AddPoseEdge(VertexId from, VertexId to, Pose3 motion, Symmetric6x6 information) =>
        Graph.AddPoseEdge(from, to, new(0, 0, motion, information));

    /// <summary>Adds a sighting of a landmark at a position in the pose's frame.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, Point3 position, Symmetric3x3 information) =>
        Graph.AddSighting(pose, landmark, new(0, 0, position, information));

    /// <summary>
    /// Adds a measurement of a pose in the world's frame, with information as for an edge from the world's origin.
    /// With an offset, it is the pose of a sensor that sits there on the robot.
    /// </summary>
    public void AddPosePrior(VertexId pose, Pose3 value, Symmetric6x6 information, Pose3? offset = null) => Graph.Add(
        SpatialPosePrior.Kind,
        [pose],
        [.. value.Numbers, .. (offset ?? Pose3.Identity).Numbers],
        SymmetricMatrix.Of(information));

    /// <summary>Adds a measurement of a pose's position in the world's frame, as GPS gives.</summary>
    public void AddPositionPrior(VertexId pose, Point3 position, Symmetric3x3 information) =>
        Add(SpatialPositionPrior.OfPose, [pose], [position.X, position.Y, position.Z], information);

    /// <summary>Adds a measurement of a landmark in the world's frame. The landmark must also be measured.</summary>
    public void AddLandmarkPrior(VertexId landmark, Point3 position, Symmetric3x3 information) =>
        Add(SpatialPositionPrior.OfLandmark, [landmark], [position.X, position.Y, position.Z], information);

    /// <summary>
    /// Adds a direction of the world, such as gravity, and how the pose sees it. Both are normalised.
    /// </summary>
    public void AddDirectionPrior(VertexId pose, Point3 inWorld, Point3 seen, Symmetric3x3 information) =>
        Add(DirectionPrior.Kind, [pose], [inWorld.X, inWorld.Y, inWorld.Z, seen.X, seen.Y, seen.Z], information);

    /// <summary>
    /// Adds a pose's orientation in the world's frame, with information on its quaternion's x, y and z.
    /// </summary>
    public void AddOrientationPrior(VertexId pose, Rotation3 value, Symmetric3x3 information) =>
        Add(OrientationPrior.Kind, [pose], [value.W, value.X, value.Y, value.Z], information);

    /// <summary>
    /// Adds a sighting of the plane normal · x + offset = 0 in the pose's frame, with information on the normal's
    /// azimuth and elevation and on the distance. Planes are numbered apart from poses and landmarks.
    /// </summary>
    public void AddPlaneSighting(VertexId pose, VertexId plane, Point3 normal, double offset, Symmetric3x3 information) =>
        Add(PlaneSighting.Kind, [pose, plane], [normal.X, normal.Y, normal.Z, offset], information);

    /// <summary>Adds the distance from a pose to a landmark, which need not be sighted in any other way.</summary>
    public void AddRange(VertexId pose, VertexId landmark, double range, double information) =>
        Graph.Add(Space.Spatial.Ranges.ToLandmark, [pose, landmark], range, information);

    /// <summary>Adds the distance between two poses, as of two robots.</summary>
    public void AddRangeBetweenPoses(VertexId first, VertexId second, double range, double information) =>
        Graph.Add(Space.Spatial.Ranges.BetweenPoses, [first, second], range, information);

    /// <summary>Adds the distance between two landmarks.</summary>
    public void AddRangeBetweenLandmarks(VertexId first, VertexId second, double range, double information) =>
        Graph.Add(Space.Spatial.Ranges.BetweenLandmarks, [first, second], range, information);

    /// <summary>
    /// Marks the edges that were added from one pose to another as doubtful. Where any are, <c>robust</c> doubts
    /// nothing else.
    /// </summary>
    public void MarkSwitchable(VertexId from, VertexId to) => Graph.MarkSwitchable(from, to);

    /// <summary>Holds a plane at normal · x + offset = 0.</summary>
    public void FixPlane(VertexId plane, Point3 normal, double offset) => Graph.FixPlane(
        plane,
        normal.IsFinite && double.IsFinite(offset)
            ? Plane.Of(normal, offset)
            : throw new InputException("the plane is not finite"));

    /// <summary>Holds a pose at a value. If nothing is fixed, the first pose is held at the origin.</summary>
    public void FixPose(VertexId pose, Pose3 value) => Graph.FixPose(pose, PoseEdge3.Checked(value, "pose"));

    /// <summary>Holds a landmark at a value.</summary>
    public void FixLandmark(VertexId landmark, Point3 value) =>
        Graph.FixLandmark(landmark, value.IsFinite ? value : throw new InputException("the position is not finite"));

    /// <summary>Makes the dataset.</summary>
    /// <exception cref="InputException">
    /// There are no measurements, or nothing places some piece of the graph.
    /// </exception>
    public Dataset3 Build() => (Dataset3)Graph.Build(_ => Pose3.Identity);

    private void Add(MeasurementKind kind, VertexId[] ids, double[] values, Symmetric3x3 information) =>
        Graph.Add(kind, ids, [.. values], SymmetricMatrix.Of(information));
}
