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
}
