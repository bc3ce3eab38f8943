namespace SlamBench.Formats;

/// <summary>The planar lines of a file, in the tags of g2o, TORO, GTSAM, iSAM and SLAM++.</summary>
internal sealed class PlanarRecords(ReadOptions options)
    : SpaceRecords<Pose2, Point2, PoseEdge, Sighting>(Model.Space.Planar, options)
{
    public const string SwitchableTag = "EDGE_SE2_SWITCHABLE";

    private const string OffsetSightingTag = "EDGE_SE2_POINTXY_OFFSET";

    private readonly HashSet<VertexId> offsetsThatG2oIgnores = [];

    public NoiseSurvey Noise { get; } = new();

    public string? OffsetWarning => offsetsThatG2oIgnores.Any(offset => SensorOffsets.ValueOf(offset) != default(Pose2))
        ? $"the sensor offset of {OffsetSightingTag} is applied; g2o's own error ignores it, "
            + "so g2o's chi2 and estimate will differ"
        : null;

    protected override string OffsetTag => "PARAMS_SE2OFFSET";

    public void ParseOffset(string tag, Fields fields, int line)
    {
        fields.Expect(tag, 4, "id x y theta");
        SensorOffsets.Add(fields.Id(), fields.Pose(), line);
    }

    protected override bool ParseVertex(string tag, Fields fields, int line)
    {
        var tables = tag is "TRUEVERTEX2" or "TRUELANDMARK" ? Truth : Vertices;
        switch (tag)
        {
            case "VERTEX_SE2" or "VERTEX2" or "VERTEX" or "TRUEVERTEX2":
                fields.Expect(tag, 4, "id x y theta");
                tables.Poses.Add(fields.Id(), fields.Pose(), line);
                return true;
            case "VERTEX_XY" or "VERTEX_POINT_XY" or "TRUELANDMARK":
                fields.Expect(tag, 3, "id x y");
                tables.Landmarks.Add(fields.Id(), fields.Point(), line);
                return true;
            default:
                return false;
        }
    }

    protected override bool ParseEdge(string tag, Fields fields, int line)
    {
        // The authors' truth files have a bare "EDGE i j", which measures nothing.
        if (tag is not ("EDGE_SE2" or "EDGE2" or "ODOMETRY" or "EDGE" or SwitchableTag)
            || (tag == "EDGE" && fields.Count == 2))
        {
            return false;
        }

        var isSwitchable = tag == SwitchableTag;
        var standIn = isSwitchable
            ? ExpectEdge(tag, fields, "from to switch x y theta", countBeforeNoise: 6, noiseCount: 6)
            : ExpectEdge(tag, fields, "from to x y theta", countBeforeNoise: 5, noiseCount: 6);
        var (from, to, _) = (fields.Id(), fields.Id(), isSwitchable ? fields.Id() : default);
        var edge = new PoseEdge(0, 0, fields.Pose(), standIn is null ? fields.Matrix3() : InformationOf(standIn));
        var isAmbiguous = tag is not ("EDGE_SE2" or SwitchableTag) && standIn is null;
        Edges.Add(new(line, from, to, edge, isAmbiguous) { IsSwitchable = isSwitchable });
        if (isAmbiguous)
        {
            Noise.Add(edge.Information, toroUsesTag: tag != "ODOMETRY");
        }

        return true;
    }

    protected override bool ParseSighting(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case OffsetSightingTag:
            case "EDGE_SE2_POINT_XY" when fields.Count == 8:
                ParseThroughSensor(tag, fields, line);
                return true;
            case "EDGE_SE2_XY" or "EDGE_SE2_POINT_XY" or "LANDMARK2" or "LANDMARK":
                ParseCartesian(tag, fields, line);
                return true;
            case "BR":
                ParseRangeBearing(tag, fields, line);
                return true;
            default:
                return false;
        }
    }

    private static Symmetric3x3 InformationOf(EdgeNoise noise)
    {
        var ofPosition = 1 / (noise.Metres * noise.Metres);
        return Symmetric3x3.Diagonal(ofPosition, ofPosition, 1 / (noise.Radians * noise.Radians));
    }

    private void ParseThroughSensor(string tag, Fields fields, int line)
    {
        fields.Expect(tag, 8, "pose landmark offset x y and 3 noise numbers", countBeforeNoise: 5);
        var (pose, landmark, offset) = (fields.Id(), fields.Id(), fields.Id());
        var seen = new RelativePosition(fields.Point(), fields.Matrix2());
        OffsetUses.Add((Sightings.Count, offset));
        Sightings.Add(new(line, pose, landmark, new(0, 0, seen)));
        if (tag == OffsetSightingTag)
        {
            offsetsThatG2oIgnores.Add(offset);
        }
    }

    private void ParseCartesian(string tag, Fields fields, int line)
    {
        fields.Expect(tag, 7, "pose landmark x y and 3 noise numbers", countBeforeNoise: 4);
        var (pose, landmark) = (fields.Id(), fields.Id());
        var seen = new RelativePosition(fields.Point(), fields.Matrix2());
        var isAmbiguous = tag == "LANDMARK";
        Sightings.Add(new(line, pose, landmark, new(0, 0, seen), isAmbiguous));
        if (isAmbiguous)
        {
            Noise.Add(seen);
        }
    }

    private void ParseRangeBearing(string tag, Fields fields, int line)
    {
        fields.Expect(tag, 6, "pose landmark bearing range sigma_bearing sigma_range", countBeforeNoise: 4);
        var (pose, landmark) = (fields.Id(), fields.Id());
        var (bearing, range) = (fields.Number(), fields.Number());
        var (bearingSigma, rangeSigma) = (fields.Number(), fields.Number());
        Sightings.Add(new(line, pose, landmark, new(0, 0, new RangeBearing(range, bearing, rangeSigma, bearingSigma))));
        Noise.HasRangeBearing = true;
    }
}
