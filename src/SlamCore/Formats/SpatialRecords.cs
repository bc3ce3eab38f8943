namespace SlamBench.Formats;

/// <summary>What the 3D lines of a file said, in g2o's tags.</summary>
internal sealed class SpatialRecords
{
    private const string PoseLayout = "x y z qx qy qz qw";

    public VertexTable<Pose3> Poses { get; } = new("pose");

    public VertexTable<Point3> Landmarks { get; } = new("landmark");

    public VertexTable<Pose3> SensorOffsets { get; } = new("sensor offset");

    public List<(int Line, VertexId From, VertexId To, Pose3 Motion, Symmetric6x6 Information)> Edges { get; } = [];

    public List<(int Line, VertexId Pose, VertexId Landmark, VertexId Offset, Point3 Position, Symmetric3x3 Information)> Sightings { get; } = [];

    /// <summary>The first vertex or measurement; null if the file has none in 3D.</summary>
    public (string Tag, int Line)? First { get; private set; }

    /// <summary>Planar files carry sensor offsets too and never use them, so a bad one is an error only once the file proves 3D.</summary>
    public (int Line, string Cause)? BadOffset { get; private set; }

    /// <summary>Returns false if the tag is none of ours.</summary>
    public bool Parse(string tag, Fields fields, int line, bool verticesOnly)
    {
        switch (tag)
        {
            case "PARAMS_SE3OFFSET":
                ParseOffset(tag, fields, line);
                return true;
            case "VERTEX_SE3:QUAT":
                fields.Expect(tag, 8, $"id {PoseLayout}");
                Poses.Add(fields.Id(), ReadPose(ref fields), line);
                break;
            case "VERTEX_TRACKXYZ":
                fields.Expect(tag, 4, "id x y z");
                Landmarks.Add(fields.Id(), ReadPoint(ref fields), line);
                break;
            case "EDGE_SE3:QUAT" or "EDGE_SE3_TRACKXYZ" when verticesOnly:
                return true;
            case "EDGE_SE3_PRIOR" when IsEmptyPrior(fields):
                return true;
            case "EDGE_SE3:QUAT":
                fields.Expect(tag, 30, $"from to {PoseLayout} and 21 noise numbers", countBeforeNoise: 9);
                Edges.Add((line, fields.Id(), fields.Id(), ReadPose(ref fields), ReadMatrix(ref fields)));
                break;
            case "EDGE_SE3_TRACKXYZ":
                fields.Expect(tag, 12, "pose landmark offset x y z and 6 noise numbers", countBeforeNoise: 6);
                Sightings.Add((line, fields.Id(), fields.Id(), fields.Id(), ReadPoint(ref fields), fields.Matrix3()));
                break;
            default:
                return false;
        }

        First ??= (tag, line);
        return true;
    }

    /// <summary>In order of id; null if there are no vertices.</summary>
    public Estimate3? ToEstimate()
    {
        var (poses, landmarks) = (Poses.Sorted(), Landmarks.Sorted());
        return poses.Ids.Length + landmarks.Ids.Length == 0 ? null : new(poses.Ids, poses.Values, landmarks.Ids, landmarks.Values);
    }

    /// <summary>See <see cref="G2oGauge"/>.</summary>
    private static bool IsEmptyPrior(Fields fields)
    {
        if (fields.Count != 30)
        {
            return false;
        }

        _ = (fields.Id(), fields.Id(), ReadPose(ref fields));
        return ReadMatrix(ref fields) == default;
    }

    private void ParseOffset(string tag, Fields fields, int line)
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

    private static Point3 ReadPoint(ref Fields fields) => new(fields.Number(), fields.Number(), fields.Number());

    private static Pose3 ReadPose(ref Fields fields) => new(ReadPoint(ref fields), Quaternions.Checked(new(ReadPoint(ref fields), fields.Number())).Positive);

    private static Symmetric6x6 ReadMatrix(ref Fields fields)
    {
        Span<double> numbers = stackalloc double[21];
        foreach (ref var number in numbers)
        {
            number = fields.Number();
        }

        return Symmetric6x6.FromUpperTriangle(numbers);
    }
}
