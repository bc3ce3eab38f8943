namespace SlamBench.Problems;

/// <summary>A map after driving it: the truth that all its runs share, and the datasets made from it.</summary>
internal sealed class Scenario
{
    private readonly List<View> views;
    private readonly Pose2[] steps;
    private readonly VertexId[] landmarkIds;

    public Scenario(Map map)
    {
        Map = map;
        var poses = Vehicle.Drive(map.Waypoints);
        views = Sensor.Scan(poses, map.Landmarks);
        steps = [.. poses.Zip(poses.Skip(1), (from, to) => from.Between(to))];

        // As in the authors' files, poses count from 1 and the landmarks that were seen carry on from there.
        int[] seen = [.. views.Select(view => view.Landmark).Distinct().Order()];
        landmarkIds = new VertexId[map.Landmarks.Length];
        for (var i = 0; i < seen.Length; i++)
        {
            landmarkIds[seen[i]] = poses.Count + 1 + i;
        }

        Plan = new(
            [.. Enumerable.Range(1, poses.Count).Select(id => (VertexId)id)],
            [.. poses],
            [.. seen.Select(landmark => landmarkIds[landmark])],
            [.. seen.Select(landmark => map.Landmarks[landmark])]);
    }

    public Map Map { get; }

    /// <summary>The true poses, and the landmarks that they see.</summary>
    public Estimate Plan { get; }

    public GroundTruth Truth => new(Plan);

    public (int Poses, int Landmarks, int Sightings) Size => (Plan.Poses.Length, Plan.Landmarks.Length, views.Count);

    /// <summary>One run. Its noise depends on these arguments and on nothing else.</summary>
    public Dataset Simulate(long seed, string label, NoiseLevels levels, int run) =>
        Measure(levels, new NoiseStream(StreamKey.OfRun(seed, label, levels, run)).Normal);

    /// <summary>Exact measurements that carry the noise model of the given levels.</summary>
    public Dataset WithoutNoise(NoiseLevels levels) => Measure(levels, () => 0);

    private Dataset Measure(NoiseLevels levels, Func<double> normal)
    {
        var builder = new DatasetBuilder();
        builder.Graph.Expect(steps.Length, views.Count);
        var (position, heading) = levels.OdometrySigmas;
        var covariance = Symmetric3x3.Diagonal(position * position, position * position, heading * heading);
        var information = covariance.Inverse();
        for (var i = 0; i < steps.Length; i++)
        {
            var (x, y, theta) = steps[i];
            var measured = new Pose2(x + position * normal(), y + position * normal(), theta + heading * normal());
            builder.AddPoseEdge(i + 1, i + 2, measured, information);
        }

        var (range, bearing) = levels.SensorSigmas;
        foreach (var view in views)
        {
            var measuredRange = view.Range + range * normal();
            var measuredBearing = view.Bearing + bearing * normal();
            var measured = new RangeBearing(measuredRange, measuredBearing, range, bearing);
            builder.AddSighting(view.Pose + 1, landmarkIds[view.Landmark], measured);
        }

        return builder.Build();
    }
}
