using System.Text;
using MathNet.Numerics.Distributions;

namespace SlamBench.Tests;

/// <summary>Small random problems that use every kind of measurement.</summary>
internal static class Worlds
{
    /// <summary>A loop with both kinds of sighting, full information matrices, a backward edge, a loop closure and a repeated sighting.</summary>
    public static (Dataset Dataset, Estimate Truth) Mixed(Random random, int poseCount = 14, double noise = 1)
    {
        var builder = new DatasetBuilder();
        Pose2[] poses = [.. Enumerable.Range(0, poseCount).Select(i => Math.Tau * i / poseCount).Select(a => new Pose2(3 + 5 * Math.Cos(a), 5 * Math.Sin(a), Angle.Wrap(a + 1.5)))];
        Point2[] landmarks = [.. Enumerable.Range(0, 9).Select(i => (2 + 6 * random.NextDouble()) * Rotation2.FromAngle(0.7 * i).Direction + new Point2(3, 0))];
        builder.FixPose(0, poses[0]);
        for (var i = 0; i < poseCount; i++)
        {
            var (from, to) = i == 3 ? (i + 1, i) : (i, (i + 1) % poseCount);
            var information = new Symmetric3x3(400, 60 * Sign(), 50 * Sign(), 900, 80 * Sign(), 2500);
            builder.AddPoseEdge(from, to, poses[from].Between(poses[to]).Compose(new(Noise(0.05), Noise(0.03), Noise(0.02))), information);
            foreach (var landmark in Enumerable.Range(0, landmarks.Length).OrderBy(l => (landmarks[l] - poses[i].Position).Length).Take(4).Concat(i == 2 ? [.. Enumerable.Range(0, 9)] : []))
            {
                var local = poses[i].ToLocal(landmarks[landmark]);
                if (random.Next(3) == 0)
                {
                    builder.AddSighting(i, 100 + landmark, new RelativePosition(local + new Point2(Noise(0.05), Noise(0.04)), new(400, 100 * Sign(), 625)));
                }
                else
                {
                    builder.AddSighting(i, 100 + landmark, new RangeBearing(local.Length + Noise(0.05), Math.Atan2(local.Y, local.X) + Noise(0.01), 0.05, 0.01));
                }
            }
        }

        var dataset = builder.Build();
        var truth = new Estimate([.. poses.Select((_, i) => (VertexId)i)], [.. poses], [.. landmarks.Select((_, i) => (VertexId)(100 + i))], [.. landmarks]);
        return (dataset, truth.ArrangedFor(dataset));

        double Noise(double sigma) => noise * Normal.Sample(random, 0, sigma);
        double Sign() => 2 * random.NextDouble() - 1;
    }

    public static Dataset Simulated(string map, double sensor = 1, double odometry = 1, int run = 1) => Simulation.NamedMap.Load(map).Simulate(1, new(sensor, odometry), run);

    public static string Text(Dataset dataset, GraphFormat format)
    {
        using var text = new StringWriter();
        GraphWriter.Write(text, format, DeadReckoning.Of(dataset), dataset);
        return text.ToString();
    }

    public static GraphFile Parse(string text, ReadOptions? options = null) => Parse(Encoding.UTF8.GetBytes(text), options);

    public static GraphFile Parse(byte[] bytes, ReadOptions? options = null) => GraphFile.FromStream(new MemoryStream(bytes), "test.graph", options);

    public static void AssertSame(Dataset expected, Dataset? actual)
    {
        Assert.NotNull(actual);
        Assert.Equal<VertexId>(expected.PoseIds, actual.PoseIds);
        Assert.Equal<VertexId>(expected.LandmarkIds, actual.LandmarkIds);
        Assert.Equal<PoseEdge>(expected.PoseEdges, actual.PoseEdges);
        Assert.Equal<Sighting>(expected.Sightings, actual.Sightings);
        Assert.Equal<FixedPose>(expected.FixedPoses, actual.FixedPoses);
    }
}
