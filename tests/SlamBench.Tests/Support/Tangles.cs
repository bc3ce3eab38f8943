namespace SlamBench.Tests;

/// <summary>
/// Small graphs whose turns are so noisy that they have many minima. Each is a random walk with a few loops, closed by
/// pose edges or by landmarks, and states the noise that it has.
/// </summary>
internal static class Tangles
{
    private const double Metres = 0.3;

    public static (Dataset Dataset, Estimate Truth) Planar(
        int seed, int poses, int loops, int landmarks, double radians)
    {
        var (random, builder) = (new Random(seed), new DatasetBuilder());
        List<Pose2> route = [default];
        while (route.Count < poses)
        {
            route.Add(route[^1].Compose(new(1, 0, Worlds3.Draw(random, 0.5).X)));
        }

        var information = Symmetric3x3.Diagonal(Weight(Metres), Weight(Metres), Weight(radians));
        foreach (var (from, to) in Links(random, poses, loops))
        {
            var slip = new Pose2(Worlds3.Draw(random, Metres).XY, Worlds3.Draw(random, radians).X);
            builder.AddPoseEdge(from, to, route[from].Between(route[to]).Compose(slip), information);
        }

        Point2[] points = [.. Enumerable.Range(0, landmarks).Select(_ => Worlds3.Draw(random, 3).XY)];
        foreach (var (pose, landmark) in Views(random, poses, landmarks))
        {
            var seen = route[pose].ToLocal(points[landmark]) + Worlds3.Draw(random, Metres).XY;
            builder.AddSighting(pose, poses + landmark, new RelativePosition(seen, information.Position));
        }

        var dataset = builder.Build();
        var truth = new Estimate([.. Ids(0, poses)], [.. route], [.. Ids(poses, landmarks)], [.. points]);
        return (dataset, truth.ArrangedFor(dataset));
    }

    public static (Dataset3 Dataset, Estimate3 Truth) InSpace(
        int seed, int poses, int loops, int landmarks, double radians)
    {
        var (random, builder) = (new Random(seed), new DatasetBuilder3());
        List<Pose3> route = [Pose3.Identity];
        while (route.Count < poses)
        {
            route.Add(route[^1].Compose(new(new(1, 0, 0), Rotation3.About(Worlds3.Draw(random, 0.5)))));
        }

        // A turn's error is the vector part of a quaternion, which is half its angle.
        var information = new Symmetric6x6(Isotropic(Metres), Isotropic(radians / 2));
        foreach (var (from, to) in Links(random, poses, loops))
        {
            var slip = new Pose3(Worlds3.Draw(random, Metres), Rotation3.About(Worlds3.Draw(random, radians)));
            builder.AddPoseEdge(from, to, route[from].Between(route[to]).Compose(slip), information);
        }

        Point3[] points = [.. Enumerable.Range(0, landmarks).Select(_ => Worlds3.Draw(random, 3))];
        foreach (var (pose, landmark) in Views(random, poses, landmarks))
        {
            var seen = route[pose].ToLocal(points[landmark]) + Worlds3.Draw(random, Metres);
            builder.AddSighting(pose, poses + landmark, seen, Isotropic(Metres));
        }

        var dataset = builder.Build();
        var truth = new Estimate3([.. Ids(0, poses)], [.. route], [.. Ids(poses, landmarks)], [.. points]);
        return (dataset, truth.ArrangedFor(dataset));
    }

    private static double Weight(double sigma) => 1 / (sigma * sigma);

    private static Symmetric3x3 Isotropic(double sigma) =>
        Symmetric3x3.Diagonal(Weight(sigma), Weight(sigma), Weight(sigma));

    private static IEnumerable<VertexId> Ids(int first, int count) =>
        Enumerable.Range(first, count).Select(id => (VertexId)id);

    private static (int From, int To)[] Links(Random random, int poses, int loops) =>
    [
        .. Enumerable.Range(1, poses - 1).Select(to => (to - 1, to)),
        .. Enumerable.Range(0, loops).Select(_ => random.Next(poses - 2))
            .Select(from => (from, random.Next(from + 2, poses))),
    ];

    /// <summary>Three poses see each landmark.</summary>
    private static (int Pose, int Landmark)[] Views(Random random, int poses, int landmarks) =>
        [.. Enumerable.Range(0, 3 * landmarks).Select(view => (random.Next(poses), view / 3))];
}
