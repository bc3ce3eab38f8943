namespace SlamBench.Formats;

/// <summary>The 3D lines of a file, in the tags of g2o, TORO, iSAM, RTAB-Map, Vertigo and hdl_graph_slam.</summary>
internal sealed class SpatialRecords(ReadOptions options)
    : SpaceRecords<Pose3, Point3, PoseEdge3, Sighting3>(Model.Space.Spatial, options)
{
    public const string SwitchableTag = "EDGE_SE3_SWITCHABLE";

    private const string PoseLayout = "x y z qx qy qz qw", EulerLayout = "x y z roll pitch yaw";

    /// <summary>Planar files carry 3D offsets too, unused, so a bad one is an error only if the file is 3D.</summary>
    public (int Line, string Cause)? BadOffset { get; private set; }

    /// <summary>The noise numbers of the EDGE3 lines.</summary>
    public List<SymmetricMatrix> EulerNoise { get; } = [];

    /// <summary>What those most often mean: only iSAM writes POINT3, and it writes no VERTEX3.</summary>
    public NoiseFormat? UsualNoise { get; private set; }

    public string? OffsetWarning => Others.Find(IgnoresAnOffset) is { } line
        ? FormattableString.Invariant($"the sensor offset of {line.Row.Tag} at line {line.Line} is ignored, as in g2o")
        : null;

    protected override string OffsetTag => "PARAMS_SE3OFFSET";

    public void ParseOffset(string tag, Fields fields, int line)
    {
        try
        {
            fields.Expect(tag, 8, $"id {PoseLayout}");
            SensorOffsets.Add(fields.Id(), fields.Pose3(), line);
        }
        catch (InputException e)
        {
            BadOffset ??= (line, e.Message);
        }
    }

    /// <summary>A pose prior keeps its offset among its values.</summary>
    public override void ApplyOffsets(string name)
    {
        base.ApplyOffsets(name);
        for (var i = 0; i < Others.Count; i++)
        {
            if (Others[i] is { Row.Offset: OffsetUse.Applied, Offset: { } offset, Information.IsZero: false } prior)
            {
                var sensor = OffsetOf(offset, name, prior.Line);
                Others[i] = prior with { Values = [.. prior.Values[..prior.Row.ValueCount], .. sensor.Numbers] };
            }
        }
    }

    protected override bool ParseVertex(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "VERTEX_SE3:QUAT":
                fields.Expect(tag, 8, $"id {PoseLayout}");
                Vertices.Poses.Add(fields.Id(), fields.Pose3(), line);
                return true;
            case "VERTEX3":
                fields.Expect(tag, 7, $"id {EulerLayout}");
                Vertices.Poses.Add(fields.Id(), ReadEulerPose(ref fields), line);
                UsualNoise = NoiseFormat.Information;
                return true;
            case "VERTEX_TRACKXYZ":
                fields.Expect(tag, 4, "id x y z");
                Vertices.Landmarks.Add(fields.Id(), fields.Point3(), line);
                return true;
            case "VERTEX_PLANE":
                fields.Expect(tag, fields.Count == 5 ? 5 : 8, "id a b c d, and a colour r g b");
                Planes.Add(fields.Id(), Plane.Of(fields.Point3(), fields.Number()), line);
                return true;
            default:
                return false;
        }
    }

    protected override bool ParseEdge(string tag, Fields fields, int line)
    {
        if (tag is not ("EDGE_SE3:QUAT" or "EDGE_SE3" or "EDGE3" or SwitchableTag))
        {
            return false;
        }

        var (isEuler, isSwitchable) = (tag == "EDGE3", tag == SwitchableTag);
        var (layout, countBeforeNoise) = tag switch
        {
            "EDGE3" => ($"from to {EulerLayout}", 8),
            SwitchableTag => ($"from to switch {PoseLayout}", 10),
            _ => ($"from to {PoseLayout}", 9),
        };
        var standIn = ExpectEdge(tag, fields, layout, countBeforeNoise, noiseCount: 21);
        var (from, to, _) = (fields.Id(), fields.Id(), isSwitchable ? fields.Id() : default);
        var motion = isEuler ? ReadEulerPose(ref fields) : fields.Pose3();
        var edge = new PoseEdge3(0, 0, motion, standIn is null ? ReadMatrix(ref fields) : InformationOf(standIn));
        var isAmbiguous = isEuler && standIn is null;
        Edges.Add(
            new(line, from, to, edge, isAmbiguous) { IsSettled = standIn is not null, IsSwitchable = isSwitchable });
        if (isAmbiguous)
        {
            EulerNoise.Add(SymmetricMatrix.Of(edge.Information));
        }

        return true;
    }

    protected override bool ParseSighting(string tag, Fields fields, int line)
    {
        if (tag == "POINT3")
        {
            fields.Expect(tag, 11, "pose landmark x y z and 6 noise numbers", countBeforeNoise: 5);
            var (observer, point, position) = (fields.Id(), fields.Id(), fields.Point3());
            var information = NoiseFormat.SqrtInformation.Information(fields.Matrix3())
                ?? throw new InputException("the square root of the information has a negative diagonal");
            Sightings.Add(new(line, observer, point, new(0, 0, position, information)));
            UsualNoise ??= NoiseFormat.SqrtInformation;
            return true;
        }

        if (tag != "EDGE_SE3_TRACKXYZ")
        {
            return false;
        }

        fields.Expect(tag, 12, "pose landmark offset x y z and 6 noise numbers", countBeforeNoise: 6);
        var (pose, landmark, offset) = (fields.Id(), fields.Id(), fields.Id());
        OffsetUses.Add((Sightings.Count, offset));
        Sightings.Add(new(line, pose, landmark, new(0, 0, fields.Point3(), fields.Matrix3())));
        return true;
    }

    private static Pose3 ReadEulerPose(ref Fields fields) =>
        new(fields.Point3(), Rotation3.FromEuler(fields.Number(), fields.Number(), fields.Number()).Positive);

    private static Symmetric6x6 ReadMatrix(ref Fields fields)
    {
        Span<double> numbers = stackalloc double[21];
        fields.Numbers(numbers);
        return Symmetric6x6.FromUpperTriangle(numbers);
    }

    private static Symmetric6x6 InformationOf(EdgeNoise noise) => new(
        default(Symmetric3x3).Plus(1 / (noise.Metres * noise.Metres)),
        default(Symmetric3x3).Plus(4 / (noise.Radians * noise.Radians)));

    private bool IgnoresAnOffset(OtherLine line) =>
        line is { Row.Offset: OffsetUse.Ignored, Offset: { } offset }
        && SensorOffsets.ValueOf(offset) is { } sensor
        && sensor.Position != default;
}
