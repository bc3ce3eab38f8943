using System.Text;
using MathNet.Numerics.Distributions;
using SlamBench.Problems;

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

    /// <summary>Two such loops with no pose fixed and some singular edges, each placed far away by a random kind of prior or by fixed landmarks.</summary>
    public static (Dataset Dataset, Estimate Truth) Placed(Random random, int poseCount = 14, double noise = 1, double distance = 5e6)
    {
        var builder = new DatasetBuilder();
        Estimate[] pieces = [Place(0), Place(1000)];
        var dataset = builder.Build();
        var truth = new Estimate([.. pieces.SelectMany(p => p.PoseIds)], [.. pieces.SelectMany(p => p.Poses)], [.. pieces.SelectMany(p => p.LandmarkIds)], [.. pieces.SelectMany(p => p.Landmarks)]);
        return (dataset, truth.ArrangedFor(dataset));

        Estimate Place(int first)
        {
            var (own, local) = Mixed(random, poseCount, noise);
            var world = local.MovedBy(new(distance / 10 + first / 10.0, distance, Math.Tau * random.NextDouble()));
            var (poses, points) = (world.Poses, world.Landmarks);
            own.PoseEdges.ToList().ForEach(edge => builder.AddPoseEdge(first + edge.From, first + edge.To, edge.Motion, edge.Information));
            own.Sightings.ToList().ForEach(seen => builder.Graph.AddSighting(first + seen.Pose, first + 100 + seen.Landmark, seen));
            builder.AddPoseEdge(first + 1, first + 4, poses[1].Between(poses[4]) with { Theta = 0 }, new(50, 10, 0, 30, 0, 0));
            builder.AddPoseEdge(first, first + 3, new(0, 0, poses[0].Between(poses[3]).Theta), Symmetric3x3.Diagonal(0, 0, 90));
            var kind = random.Next(4);
            foreach (var i in (int[])[1, 5])
            {
                var slip = noise * new Point2(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                Action[] ties =
                [
                    () => builder.AddPosePrior(first + i, poses[i].Compose(new(slip, 0.1 * slip.X)), new(9, 2, 1, 5, -1, 70)),
                    () => builder.AddPositionPrior(first + i, poses[i].Position + slip, new(9, 2, 5)),
                    () => builder.AddLandmarkPrior(first + 100 + i, points[i] + slip, new(9, 2, 5)),
                    () => builder.FixLandmark(first + 100 + i, points[i]),
                ];
                ties[kind]();
            }

            return new([.. poses.Select((_, i) => (VertexId)(first + i))], poses, [.. points.Select((_, i) => (VertexId)(first + 100 + i))], points);
        }
    }

    public static Dataset Simulated(string map, double sensor = 1, double odometry = 1, int run = 1) => NamedMap.Load(map).Simulate(1, new(sensor, odometry), run);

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
        Assert.Equal<FixedLandmark>(expected.FixedLandmarks, actual.FixedLandmarks);
        Assert.Equal<PosePrior>(expected.PosePriors, actual.PosePriors);
        Assert.Equal<LandmarkPrior>(expected.LandmarkPriors, actual.LandmarkPriors);
    }
}
