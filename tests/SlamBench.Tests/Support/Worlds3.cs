using MathNet.Numerics.Distributions;

namespace SlamBench.Tests;

/// <summary>Small random problems in space.</summary>
internal static class Worlds3
{
    /// <summary>A tumbling loop with sightings, full information matrices, a backward edge and a loop closure.</summary>
    public static (Dataset3 Dataset, Estimate3 Truth) Mixed(Random random, int poseCount = 12, double noise = 1, bool withOdometry = true)
    {
        var builder = new DatasetBuilder3();
        Pose3[] poses = [.. Enumerable.Range(0, poseCount).Select(_ => new Pose3(Draw(random, 3), Rotation3.About(Draw(random, 2)).Positive))];
        Point3[] landmarks = [.. Enumerable.Range(0, 7).Select(_ => Draw(random, 4))];
        builder.FixPose(0, poses[0]);
        for (var i = 0; i < poseCount; i++)
        {
            var (from, to) = i == 3 ? (i + 1, i) : (i, (i + 1) % poseCount);
            var motion = poses[from].Between(poses[to]).Compose(new(Draw(random, 0.03 * noise), Rotation3.About(Draw(random, 0.03 * noise))));
            builder.AddPoseEdge(from, to, motion, withOdometry ? Information(random, 6).As6x6 : default);
            foreach (var landmark in Enumerable.Range(i, 5).Select(next => next % landmarks.Length))
            {
                builder.AddSighting(i, 100 + landmark, poses[i].ToLocal(landmarks[landmark]) + Draw(random, 0.03 * noise), Information(random, 3).As3x3);
            }
        }

        var dataset = builder.Build();
        var truth = new Estimate3([.. poses.Select((_, i) => (VertexId)i)], [.. poses], [.. landmarks.Select((_, i) => (VertexId)(100 + i))], [.. landmarks]);
        return (dataset, truth.ArrangedFor(dataset));
    }

    public static Point3 Draw(Random random, double sigma) => sigma * new Point3(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));

    public static string Text(FactorGraph dataset, IEstimate? vertices = null)
    {
        using var text = new StringWriter();
        GraphWriter.WriteAny(text, GraphFormat.G2o, vertices ?? dataset.DeadReckoning(), dataset);
        return text.ToString();
    }

    public static void AssertNear(Estimate3 expected, Estimate3? actual, double metres)
    {
        var found = ((IEstimate)actual!).ArrangedFor(expected.PoseIds, expected.LandmarkIds).InSpace;
        Assert.All(expected.Poses.Zip(found.Poses, (a, b) => a.Between(b)), slip => Assert.InRange(slip.Position.Length + slip.Rotation.Radians, 0, metres));
        Assert.All(expected.Landmarks.Zip(found.Landmarks, (a, b) => a - b), slip => Assert.InRange(slip.Length, 0, metres));
    }

    public static SymmetricMatrix Information(Random random, int size)
    {
        var matrix = new SymmetricMatrix(size);
        for (var at = 0; at < size * size; at++)
        {
            matrix[at / size, at % size] = at / size == at % size ? 800 + 500 * random.NextDouble() : 200 * random.NextDouble() - 100;
        }

        return matrix;
    }
}
