namespace SlamBench.Model;

/// <summary>
/// The estimate that odometry alone gives: poses chained from the anchor, each landmark at its first sighting.
/// </summary>
internal static class DeadReckoning
{
    public static Estimate Of(Dataset dataset) =>
        dataset.IsPlain ? OfPlain(dataset) : PieceByPiece.Solve(dataset, OfPlain);

    private static Estimate OfPlain(Dataset dataset)
    {
        using var scope = Workspace.Open();
        var tree = new OdometryTree(dataset.Topology);
        var poses = Workspace.Zeroed<Pose2>(dataset.PoseCount);
        poses[dataset.Anchor.Index] = dataset.Anchor.Value;
        foreach (var pose in tree.Order)
        {
            if (tree.EdgeToParent[pose] != OdometryTree.Root)
            {
                var edge = dataset.PoseEdges[tree.EdgeToParent[pose]];
                poses[pose] = poses[edge.Other(pose)].Compose(pose == edge.To ? edge.Motion : edge.Motion.Inverse());
            }
        }

        if (!tree.IsOneTree)
        {
            JoinThroughLandmarks(dataset, tree, poses);
        }

        var landmarks = Workspace.Take<Point2>(dataset.LandmarkCount);
        var isPlaced = Workspace.Zeroed<bool>(dataset.LandmarkCount);
        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            if (!isPlaced[sighting.Landmark])
            {
                isPlaced[sighting.Landmark] = true;
                landmarks[sighting.Landmark] = poses[sighting.Pose].ToWorld(sighting.Cartesian.Position);
            }
        }

        dataset.Pin(poses.Span, landmarks.Span);
        return new(dataset, poses.Span, landmarks.Span);
    }

    /// <summary>
    /// Moves each tree of odometry rigidly onto the landmarks placed so far, the best-connected first.
    /// </summary>
    private static void JoinThroughLandmarks(Dataset dataset, in OdometryTree tree, Buffer<Pose2> poses)
    {
        var landmarks = new Point2?[dataset.LandmarkCount];
        foreach (var (treePoses, indices) in tree.TreesByConnection(dataset.Topology))
        {
            var sightings = indices.Select(index => dataset.Sightings[index]).ToList();
            var known = sightings.Where(sighting => landmarks[sighting.Landmark] is not null);
            var pairs = known.Select(sighting => (Seen(sighting), landmarks[sighting.Landmark]!.Value));
            var motion = RigidFit.Of([.. pairs]);
            treePoses.ForEach(pose => poses[pose] = motion.Compose(poses[pose]));
            sightings.ForEach(sighting => landmarks[sighting.Landmark] ??= Seen(sighting));
        }

        Point2 Seen(Sighting sighting) => poses[sighting.Pose].ToWorld(sighting.Cartesian.Position);
    }
}
