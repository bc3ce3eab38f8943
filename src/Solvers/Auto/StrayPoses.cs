using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>
/// A relaxation weighs all axes of a measurement alike, so it can turn a few poses of a large graph away from the
/// minimum. Another winding would turn a whole stretch. Those few are tried by a descent of their neighbourhood alone.
/// </summary>
internal static class StrayPoses
{
    /// <summary>A seed with more than one stray among so many poses gets a descent of the whole graph.</summary>
    private const int PosesPerStray = 1000;

    /// <summary>Whether the seed has only a few strays, which all descend to within half the radius.</summary>
    /// <param name="dataset">The graph. The answer is no unless it has only pose edges.</param>
    /// <param name="minimum">The best so far.</param>
    /// <param name="seed">An orientation for each pose.</param>
    /// <param name="radians">A pose strays if its seed is further than this from the minimum.</param>
    public static bool ComeBack(Dataset3 dataset, Estimate3 minimum, Rotation3[] seed, double radians)
    {
        if (!dataset.Sightings.IsEmpty || !dataset.Graph.Others.IsEmpty)
        {
            return false;
        }

        var strays = Enumerable.Range(0, seed.Length).Where(pose => Apart(pose, seed[pose]) > radians).ToHashSet();
        if (strays.Count == 0 || strays.Count * PosesPerStray > seed.Length)
        {
            return false;
        }

        var near = NeighbourhoodOf(strays, dataset, minimum);
        int[] poses = [.. near.PoseIds.Select(id => (int)id.Number)];
        var start = new Estimate3(near, [.. poses.Select(StartOf)], []);
        return LocalMinimum.Near(near, start, new LmOptions()).Answer is Estimate3 end
            && poses.Zip(end.Poses).All(one => Apart(one.First, one.Second.Rotation) <= radians / 2);

        double Apart(int pose, Rotation3 rotation) => (minimum.Poses[pose].Rotation.Inverse * rotation).Radians;

        Pose3 StartOf(int pose) =>
            strays.Contains(pose) ? minimum.Poses[pose] with { Rotation = seed[pose] } : minimum.Poses[pose];
    }

    /// <summary>The strays and their neighbours are free, and the poses beyond are held. Ids are indices.</summary>
    private static Dataset3 NeighbourhoodOf(HashSet<int> strays, Dataset3 dataset, Estimate3 minimum)
    {
        var free = EdgesAt(strays).SelectMany(Ends).ToHashSet();
        var edges = EdgesAt(free);
        var builder = new DatasetBuilder3();
        edges.ForEach(edge => builder.AddPoseEdge(edge.From, edge.To, edge.Motion, edge.Information));
        free.ExceptWith(dataset.FixedPoses.Select(held => held.Index));
        foreach (var pose in edges.SelectMany(Ends).Except(free))
        {
            builder.FixPose(pose, minimum.Poses[pose]);
        }

        return builder.Build();

        List<PoseEdge3> EdgesAt(HashSet<int> poses) =>
            [.. dataset.PoseEdges.Where(edge => poses.Contains(edge.From) || poses.Contains(edge.To))];

        static int[] Ends(PoseEdge3 edge) => [edge.From, edge.To];
    }
}
