namespace SlamBench.Model;

/// <summary>
/// Collects measurements in any order, under the caller's own ids. Poses and landmarks come into being when
/// first mentioned. A measurement added twice counts twice. Information may be singular, and a measurement with none
/// at all is left out. Invalid values throw <see cref="InputException"/>.
/// </summary>
public sealed class DatasetBuilder
{
    internal GraphBuilder<Pose2, Point2, PoseEdge, Sighting> Graph { get; } = new(Space.Planar);

    /// <summary>
    /// Adds odometry or a loop closure: the motion from one pose to another, in the first one's frame.
    /// </summary>
    public void AddPoseEdge(VertexId from, VertexId to, Pose2 motion, Symmetric3x3 information) =>
        Graph.AddPoseEdge(from, to, new(0, 0, motion, information));

    /// <summary>Adds a range-bearing sighting.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, RangeBearing measurement) =>
        Graph.AddSighting(pose, landmark, new(0, 0, measurement));

    /// <summary>Adds a Cartesian sighting.</summary>
    public void AddSighting(VertexId pose, VertexId landmark, RelativePosition measurement) =>
        Graph.AddSighting(pose, landmark, new(0, 0, measurement));

    /// <summary>
    /// Adds a measurement of a pose in the world's frame, with information on the measured heading's axes.
    /// </summary>
    public void AddPosePrior(VertexId pose, Pose2 value, Symmetric3x3 information)
    {
        var (x, y, theta) = Checked(value);
        Graph.Add(PlanarPosePrior.Kind, [pose], [x, y, theta], SymmetricMatrix.Of(information));
    }

    /// <summary>Adds a measurement of a pose's position in the world's frame, as GPS gives.</summary>
    public void AddPositionPrior(VertexId pose, Point2 position, Symmetric2x2 information) =>
        AddPosePrior(pose, new(position, 0), new(information, default, 0));

    /// <summary>Adds a measurement of a landmark in the world's frame. The landmark must also be measured.</summary>
    public void AddLandmarkPrior(VertexId landmark, Point2 position, Symmetric2x2 information)
    {
        var (x, y) = Checked(position);
        Graph.Add(PlanarLandmarkPrior.Kind, [landmark], [x, y], SymmetricMatrix.Of(information));
    }

    /// <summary>Adds the direction of a landmark in the pose's frame, in radians.</summary>
    public void AddBearing(VertexId pose, VertexId landmark, double angle, double information) =>
        Graph.Add(PlanarBearing.Kind, [pose, landmark], angle, information);

    /// <summary>Adds the distance from a pose to a landmark, which need not be sighted in any other way.</summary>
    public void AddRange(VertexId pose, VertexId landmark, double range, double information) =>
        Graph.Add(Space.Planar.Ranges.ToLandmark, [pose, landmark], range, information);

    /// <summary>Adds the distance between two poses, as of two robots.</summary>
    public void AddRangeBetweenPoses(VertexId first, VertexId second, double range, double information) =>
        Graph.Add(Space.Planar.Ranges.BetweenPoses, [first, second], range, information);

    /// <summary>Adds the distance between two landmarks.</summary>
    public void AddRangeBetweenLandmarks(VertexId first, VertexId second, double range, double information) =>
        Graph.Add(Space.Planar.Ranges.BetweenLandmarks, [first, second], range, information);

    /// <summary>
    /// Marks the edges that were added from one pose to another as doubtful. Where any are, <c>robust</c> doubts
    /// nothing else.
    /// </summary>
    public void MarkSwitchable(VertexId from, VertexId to) => Graph.MarkSwitchable(from, to);

    /// <summary>
    /// Holds a pose at a value. If nothing else fixes the frame, the first pose is held at the origin.
    /// </summary>
    public void FixPose(VertexId pose, Pose2 value) => Graph.FixPose(pose, Checked(value));

    /// <summary>Holds a landmark at a value.</summary>
    public void FixLandmark(VertexId landmark, Point2 value) => Graph.FixLandmark(landmark, Checked(value));

    /// <summary>Makes the dataset.</summary>
    /// <exception cref="InputException">
    /// There are no measurements, or nothing places some piece of the graph.
    /// </exception>
    public Dataset Build() => (Dataset)Graph.Build(_ => default);

    private static Pose2 Checked(Pose2 pose) =>
        pose.IsFinite ? pose : throw new InputException("the pose is not finite");

    private static Point2 Checked(Point2 position) =>
        position.IsFinite ? position : throw new InputException("the position is not finite");
}
