namespace SlamBench.Formats;

/// <summary>The planar tags. Singular information has no covariance, so it takes g2o's tags in either format.</summary>
/// <param name="output">Where to write.</param>
/// <param name="format">Which tags to use.</param>
/// <param name="isTruth">
/// Whether the vertices are ground truth, which has tags of its own in the authors' format.
/// </param>
internal sealed class PlanarWriter(TextWriter output, GraphFormat format, bool isTruth)
    : RecordWriter<Pose2, Point2, PoseEdge, Sighting>(output, format)
{
    private readonly NoiseSurvey covariances = new();

    protected override double[] InTumOrder(Pose2 pose) =>
        [pose.X, pose.Y, 0, 0, 0, Math.Sin(pose.Theta / 2), Math.Cos(pose.Theta / 2)];

    protected override void WritePose(VertexId id, Pose2 pose)
    {
        var authorsTag = isTruth ? "TRUEVERTEX2" : "VERTEX2";
        Lines.Write(IsAuthorsFormat ? authorsTag : "VERTEX_SE2", [id], [pose.X, pose.Y, pose.Theta]);
    }

    protected override void WriteLandmark(VertexId id, Point2 landmark) =>
        Lines.Write(IsAuthorsFormat && isTruth ? "TRUELANDMARK" : "VERTEX_XY", [id], [landmark.X, landmark.Y]);

    protected override void WriteEdge(VertexId from, VertexId to, in PoseEdge edge)
    {
        var (x, y, theta) = edge.Motion;
        var asCovariance = IsAuthorsFormat && edge.Information.HasFullRank;
        var (tag, m) = asCovariance ? ("EDGE2", edge.Information.Inverse()) : ("EDGE_SE2", edge.Information);
        Lines.Write(tag, [from, to], [x, y, theta, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT]);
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
    protected override void Finish()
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
