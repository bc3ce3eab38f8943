namespace SlamBench.Formats;

/// <summary>
/// g2o's 3D tags. Sightings are written in their pose's own frame, through a sensor offset of nothing.
/// </summary>
internal sealed class SpatialWriter(TextWriter output, GraphFormat format)
    : RecordWriter<Pose3, Point3, PoseEdge3, Sighting3>(output, RequireSpatial(format))
{
    private const int NoOffset = 0;

    private bool hasWrittenOffset;

    public static GraphFormat RequireSpatial(GraphFormat format) => format != GraphFormat.Graph
        ? format
        : throw new InputException(
            "the .graph format is planar; 3D data is written as .g2o, and a trajectory also as .tum");

    protected override double[] InTumOrder(Pose3 pose)
    {
        var (p, q) = (pose.Position, pose.Rotation.Positive);
        return [p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W];
    }

    protected override void WritePose(VertexId id, Pose3 pose) =>
        Lines.Write("VERTEX_SE3:QUAT", [id], InTumOrder(pose));

    protected override void WriteLandmark(VertexId id, Point3 landmark) =>
        Lines.Write("VERTEX_TRACKXYZ", [id], [landmark.X, landmark.Y, landmark.Z]);

    protected override void WriteEdge(VertexId from, VertexId to, in PoseEdge3 edge) =>
        Lines.Write("EDGE_SE3:QUAT", [from, to], [.. InTumOrder(edge.Motion), .. edge.Information.UpperTriangle()]);

    protected override void WriteSighting(VertexId pose, VertexId landmark, in Sighting3 sighting)
    {
        if (!hasWrittenOffset)
        {
            Lines.Write("PARAMS_SE3OFFSET", [NoOffset], InTumOrder(Pose3.Identity));
            hasWrittenOffset = true;
        }

        var (_, _, (x, y, z), m) = sighting;
        Lines.Write("EDGE_SE3_TRACKXYZ", [pose, landmark, NoOffset], [x, y, z, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT]);
    }
}
