namespace SlamBench.Formats;

/// <summary>
/// g2o's 3D tags. Sightings are written in their pose's own frame, through a sensor offset of nothing.
/// </summary>
internal sealed class SpatialWriter(TextWriter output, GraphFormat format, WriteOptions options)
    : RecordWriter<Pose3, Point3, PoseEdge3, Sighting3>(output, RequireSpatial(format), options)
{
    /// <summary>Those written so far, by id. The first is the identity.</summary>
    private readonly List<Pose3> offsets = [];

    private bool IsWholeAngle => Options.RotationError == RotationError.Whole;

    public static GraphFormat RequireSpatial(GraphFormat format) => format != GraphFormat.Graph
        ? format
        : throw new InputException(
            "the .graph format is planar; 3D data is written as .g2o or .pyfg, and a trajectory also as .tum");

    protected override double[] InTumOrder(Pose3 pose)
    {
        var (p, q) = (pose.Position, pose.Rotation.Positive);
        return [p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W];
    }

    protected override void WritePose(VertexId id, Pose3 pose) =>
        Lines.Write("VERTEX_SE3:QUAT", [id], InTumOrder(pose));

    protected override void WriteLandmark(VertexId id, Point3 landmark) =>
        Lines.Write("VERTEX_TRACKXYZ", [id], [landmark.X, landmark.Y, landmark.Z]);

    protected override void WriteEdge(ReadOnlySpan<VertexId> ids, in PoseEdge3 edge)
    {
        var information = IsWholeAngle
            ? SpatialNoise.ToWholeAngle(SymmetricMatrix.Of(edge.Information)).As6x6
            : edge.Information;
        var tag = ids.Length > 2 ? SpatialRecords.SwitchableTag : "EDGE_SE3:QUAT";
        Lines.Write(tag, ids, [.. InTumOrder(edge.Motion), .. information.UpperTriangle()]);
    }

    protected override void WriteSighting(VertexId pose, VertexId landmark, in Sighting3 sighting)
    {
        var (_, _, (x, y, z), m) = sighting;
        var offset = IdOf(Pose3.Identity);
        Lines.Write("EDGE_SE3_TRACKXYZ", [pose, landmark, offset], [x, y, z, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT]);
    }

    protected override void WriteOther(TaggedKind row, VertexId[] ids, Measurement other)
    {
        var offset = row.Offset == OffsetUse.Applied
            ? Pose3.Of(other.Values.AsSpan()[row.ValueCount..])
            : Pose3.Identity;
        var stated = IsWholeAngle && other.Kind == SpatialPosePrior.Kind
            ? other.With(SpatialNoise.ToWholeAngle(other.Information))
            : other;
        base.WriteOther(row, row.Offset == OffsetUse.None ? ids : [.. ids, IdOf(offset)], stated);
    }

    protected override void Finish(FactorGraph graph)
    {
        if (G2oGauge.WouldPinAPose(graph))
        {
            // The empty prior that stops this names an offset.
            IdOf(Pose3.Identity);
        }

        if (IsWholeAngle)
        {
            Lines.Write(SpatialNoise.WholeDeclaration, [], []);
        }
    }

    /// <summary>Defines a sensor offset when it is first used.</summary>
    private VertexId IdOf(Pose3 offset)
    {
        foreach (var needed in (ReadOnlySpan<Pose3>)[Pose3.Identity, offset])
        {
            if (!offsets.Contains(needed))
            {
                Lines.Write("PARAMS_SE3OFFSET", [offsets.Count], InTumOrder(needed));
                offsets.Add(needed);
            }
        }

        return offsets.IndexOf(offset);
    }
}
