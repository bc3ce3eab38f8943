namespace SlamBench.Formats;

/// <summary>The 3D lines of a file, in g2o's tags.</summary>
internal sealed class SpatialRecords() : SpaceRecords<Pose3, Point3, PoseEdge3, Sighting3>(Model.Space.Spatial)
{
    private const string PoseLayout = "x y z qx qy qz qw";

    /// <summary>Planar files carry 3D offsets too, unused, so a bad one is an error only if the file is 3D.</summary>
    public (int Line, string Cause)? BadOffset { get; private set; }

    protected override string OffsetTag => "PARAMS_SE3OFFSET";

    /// <summary>Whether the fields of an EDGE_SE3_PRIOR have no information: see <see cref="G2oGauge"/>.</summary>
    public static bool IsEmptyPrior(Fields fields)
    {
        if (fields.Count != 30)
        {
            return false;
        }

        _ = (fields.Id(), fields.Id(), ReadPose(ref fields));
        return ReadMatrix(ref fields) == default;
    }

    public void ParseOffset(string tag, Fields fields, int line)
    {
        try
        {
            fields.Expect(tag, 8, $"id {PoseLayout}");
            SensorOffsets.Add(fields.Id(), ReadPose(ref fields), line);
        }
        catch (InputException e)
        {
            BadOffset ??= (line, e.Message);
        }
    }

    protected override bool ParseVertex(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "VERTEX_SE3:QUAT":
                fields.Expect(tag, 8, $"id {PoseLayout}");
                Vertices.Poses.Add(fields.Id(), ReadPose(ref fields), line);
                return true;
            case "VERTEX_TRACKXYZ":
                fields.Expect(tag, 4, "id x y z");
                Vertices.Landmarks.Add(fields.Id(), ReadPoint(ref fields), line);
                return true;
            default:
                return false;
        }
    }

    protected override bool ParseEdge(string tag, Fields fields, int line)
    {
        if (tag != "EDGE_SE3:QUAT")
        {
            return false;
        }

        fields.Expect(tag, 30, $"from to {PoseLayout} and 21 noise numbers", countBeforeNoise: 9);
        Edges.Add(new(line, fields.Id(), fields.Id(), new(0, 0, ReadPose(ref fields), ReadMatrix(ref fields))));
        return true;
    }

    protected override bool ParseSighting(string tag, Fields fields, int line)
    {
        if (tag != "EDGE_SE3_TRACKXYZ")
        {
            return false;
        }

        fields.Expect(tag, 12, "pose landmark offset x y z and 6 noise numbers", countBeforeNoise: 6);
        var (pose, landmark, offset) = (fields.Id(), fields.Id(), fields.Id());
        OffsetUses.Add((Sightings.Count, offset));
        Sightings.Add(new(line, pose, landmark, new(0, 0, ReadPoint(ref fields), fields.Matrix3())));
        return true;
    }

    private static Point3 ReadPoint(ref Fields fields) => new(fields.Number(), fields.Number(), fields.Number());

    private static Pose3 ReadPose(ref Fields fields)
    {
        var position = ReadPoint(ref fields);
        var rotation = new Rotation3(ReadPoint(ref fields), fields.Number());
        return new(position, Quaternions.Checked(rotation).Positive);
    }

    private static Symmetric6x6 ReadMatrix(ref Fields fields)
    {
        Span<double> numbers = stackalloc double[21];
        fields.Numbers(numbers);
        return Symmetric6x6.FromUpperTriangle(numbers);
    }
}
