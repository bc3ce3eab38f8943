namespace SlamBench.Model;

/// <summary><see cref="DeadReckoning"/> in space.</summary>
internal static class DeadReckoning3
{
    public static Estimate3 Of(Dataset3 dataset)
    {
        var anchoring = new Anchoring(dataset);
        return anchoring.InWorld(OfAnchored(anchoring.Anchored));
    }

    private static Estimate3 OfAnchored(Dataset3 dataset)
    {
        using var scope = Workspace.Open();
        var tree = new OdometryTree(dataset.Topology);
        var poses = Chain(dataset, tree);
        var anchors = dataset.FixedPoses.ToDictionary();
        var landmarks = new Point3?[dataset.LandmarkCount];
        foreach (var (treePoses, indices) in tree.TreesByConnection(dataset.Topology))
        {
            // A tree goes where its fixed pose is, or else onto the landmarks that are placed already.
            var sightings = indices.Select(index => dataset.Sightings[index]).ToList();
            var anchor = treePoses.FirstOrDefault(anchors.ContainsKey, -1);
            var known = sightings.Where(sighting => landmarks[sighting.Landmark] is not null);
            var motion = anchor >= 0
                ? anchors[anchor].Compose(poses[anchor].Inverse())
                : RigidFit.Of([.. known.Select(sighting => (Seen(sighting), landmarks[sighting.Landmark]!.Value))]);
            treePoses.ForEach(pose => poses[pose] = motion.Compose(poses[pose]));
            sightings.ForEach(sighting => landmarks[sighting.Landmark] ??= Seen(sighting));
        }

        return new(dataset, poses, Array.ConvertAll(landmarks, point => point!.Value));

        Point3 Seen(Sighting3 sighting) => poses[sighting.Pose].ToWorld(sighting.Position);
    }

    /// <summary>Each tree on the axes of its root.</summary>
    private static Pose3[] Chain(Dataset3 dataset, in OdometryTree tree)
    {
        var poses = new Pose3[dataset.PoseCount];
        foreach (var pose in tree.Order)
        {
            if (tree.EdgeToParent[pose] == OdometryTree.Root)
            {
                poses[pose] = Pose3.Identity;
                continue;
            }

            var (from, to, motion, _) = dataset.PoseEdges[tree.EdgeToParent[pose]];
            poses[pose] = pose == to ? poses[from].Compose(motion) : poses[to].Compose(motion.Inverse());
        }

        return poses;
    }
}
