namespace SlamBench.Formats;

/// <summary>The planar tags. Singular information has no covariance, so it takes g2o's tags in either format.</summary>
internal sealed class PlanarWriter(TextWriter output, GraphFormat format, WriteOptions options)
    : RecordWriter<Pose2, Point2, PoseEdge, Sighting>(output, format, options)
{
    private readonly NoiseSurvey covariances = new();

    protected override double[] InTumOrder(Pose2 pose) =>
        [pose.X, pose.Y, 0, 0, 0, Math.Sin(pose.Theta / 2), Math.Cos(pose.Theta / 2)];

    protected override void WritePose(VertexId id, Pose2 pose)
    {
        var authorsTag = Options.IsTruth ? "TRUEVERTEX2" : "VERTEX2";
        Lines.Write(IsAuthorsFormat ? authorsTag : "VERTEX_SE2", [id], [pose.X, pose.Y, pose.Theta]);
    }

    protected override void WriteLandmark(VertexId id, Point2 landmark) =>
        Lines.Write(IsAuthorsFormat && Options.IsTruth ? "TRUELANDMARK" : "VERTEX_XY", [id], [landmark.X, landmark.Y]);

    protected override void WriteEdge(ReadOnlySpan<VertexId> ids, in PoseEdge edge)
    {
        var (x, y, theta) = edge.Motion;
        var g2oTag = ids.Length > 2 ? PlanarRecords.SwitchableTag : "EDGE_SE2";
        var asCovariance = IsAuthorsFormat && edge.Information.HasFullRank && ids.Length == 2;
        var (tag, m) = asCovariance ? ("EDGE2", edge.Information.Inverse()) : (g2oTag, edge.Information);
        Lines.Write(tag, ids, [x, y, theta, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT]);
        if (asCovariance)
        {
            covariances.Add(m, toroUsesTag: true);
        }
    }

    protected override void WriteSighting(VertexId pose, VertexId landmark, in Sighting sighting)
    {
        if (IsAuthorsFormat && sighting.RangeBearing is { } z)
        {
            Lines.Write("BR", [pose, landmark], [z.Bearing, z.Range, z.BearingSigma, z.RangeSigma]);
            covariances.HasRangeBearing = true;
            return;
        }

        var (position, information) = sighting.Cartesian;
        var asCovariance = IsAuthorsFormat && information.HasFullRank;
        var (tag, m) = asCovariance ? ("LANDMARK", information.Inverse()) : ("EDGE_SE2_XY", information);
        Lines.Write(tag, [pose, landmark], [position.X, position.Y, m.XX, m.XY, m.YY]);
        if (asCovariance)
        {
            covariances.Add(new RelativePosition(position, m));
        }
    }

    /// <summary>States the layout where a reader could not tell it from the numbers.</summary>
    protected override void Finish(FactorGraph graph)
    {
        if (covariances.IsEmpty)
        {
            return;
        }

        if (covariances.Usual is null || covariances.Plausible() is not [NoiseFormat.Covariance])
        {
            Lines.Write(NoiseLayout.CovarianceDeclaration, [], []);
        }
    }
}
