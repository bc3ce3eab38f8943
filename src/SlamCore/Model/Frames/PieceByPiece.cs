namespace SlamBench.Model;

/// <summary>
/// Finds the plane's frame from any start: each piece is solved on its own axes, and moved rigidly onto its priors and
/// fixed vertices.
/// </summary>
internal static class PieceByPiece
{
    /// <param name="dataset">Any dataset.</param>
    /// <param name="method">What solves a plain dataset.</param>
    public static Estimate Solve(Dataset dataset, Func<Dataset, Estimate> method)
    {
        var pieces = new Pieces(dataset.Topology);
        var poses = new Pose2[dataset.PoseCount];
        var landmarks = new Point2[dataset.LandmarkCount];
        var ties = WorldTies.Of(dataset.Graph, dataset.Graph.OthersAndHolds).ToLookup(tie => pieces.Of(tie.Vertex));
        foreach (var (piece, builder) in Split(dataset, pieces).Index())
        {
            var hasMeasurements = builder.Graph.HasMeasurements;
            var own = hasMeasurements ? method(builder.Build()) : new([pieces.FirstPoses[piece]], [default], [], []);
            Store(own);
            Store(own.MovedBy(MotionOnto([.. ties[piece]], ValueOf)));
        }

        dataset.Pin(poses, landmarks);
        return new(dataset, poses, landmarks);

        Pose2 ValueOf(WorldTie<Pose2> tie) =>
            tie.Vertex.IsPose ? poses[tie.Vertex.Index] : new(landmarks[tie.Vertex.Index], 0);

        void Store(Estimate part)
        {
            for (var i = 0; i < part.Poses.Length; i++)
            {
                poses[(int)part.PoseIds[i].Number] = part.Poses[i];
            }

            for (var i = 0; i < part.Landmarks.Length; i++)
            {
                landmarks[(int)part.LandmarkIds[i].Number] = part.Landmarks[i];
            }
        }
    }

    /// <summary>Each piece's relative measurements, with the dataset's indices as ids.</summary>
    private static DatasetBuilder[] Split(Dataset dataset, Pieces pieces)
    {
        DatasetBuilder[] builders = [.. pieces.FirstPoses.Select(_ => new DatasetBuilder())];
        foreach (var edge in dataset.PoseEdges)
        {
            var builder = builders[pieces.OfPose(edge.From)];
            builder.Graph.AddPoseEdge(edge.From, edge.To, Grounding.Completed(edge, edge.Motion));
        }

        foreach (var sighting in dataset.Sightings)
        {
            var builder = builders[pieces.OfPose(sighting.Pose)];
            builder.Graph.AddSighting(sighting.Pose, sighting.Landmark, Grounding.Completed(sighting));
        }

        return builders;
    }

    /// <summary>
    /// Procrustes' fit, with each tie's position weighted isotropically and its heading by its chord.
    /// </summary>
    private static Pose2 MotionOnto(WorldTie<Pose2>[] ties, Func<WorldTie<Pose2>, Pose2> found)
    {
        var total = ties.Sum(Weight);
        Point2 from = default, to = default, turn = default;
        foreach (var tie in ties)
        {
            from += Weight(tie) / total * found(tie).Position;
            to += Weight(tie) / total * tie.Value.Position;
        }

        foreach (var tie in ties)
        {
            Point2 a = found(tie).Position - from, b = tie.Value.Position - to;
            var ofHeading = (tie.Value.Rotation * found(tie).Rotation.Inverse).Direction;
            turn += Weight(tie) * new Point2(a.Dot(b), a.Cross(b)) + tie.Information.As3x3.TT * ofHeading;
        }

        var rotation = Rotation2.Toward(turn);
        return new(to - rotation * from, rotation.Radians);

        static double Weight(WorldTie<Pose2> tie) => tie.Information.As2x2.Trace / 2;
    }
}
