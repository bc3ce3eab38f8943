using System.Diagnostics;
using System.Text;
using SlamBench.Problems;

namespace SlamBench.Benchmarks;

internal static class Workloads
{
    /// <summary>The file that SLAMBENCH_GRAPH names, or else the built-in M2 at the lowest noise.</summary>
    public static byte[] Text { get; } = Environment.GetEnvironmentVariable("SLAMBENCH_GRAPH") is { } path ? File.ReadAllBytes(path) : AsText(Simulate("M2"));

    public static Dataset Dataset { get; } = Parse();

    public static Dataset Parse() => GraphFile.FromStream(new MemoryStream(Text), "benchmark").RequireDataset();

    public static Dataset Simulate(string map) => NamedMap.Load(map).Simulate(seed: 1, new(1, 1), run: 1);

    public static byte[] AsText(FactorGraph dataset, IEstimate? start = null)
    {
        using var text = new StringWriter();
        var hasBearings = dataset.Face is Dataset planar && planar.Sightings.Any(seen => seen.IsRangeBearing);
        var format = hasBearings ? GraphFormat.Graph : GraphFormat.G2o;
        GraphWriter.WriteAny(text, format, start ?? dataset.DeadReckoning(), dataset);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    public static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>A route that winds round a torus ring by ring, with a loop closure from each pose to its neighbour on the ring before.</summary>
    public static Dataset3 Torus(int perRing, int rings)
    {
        const double Metres = 0.05, Radians = 0.02;
        var (noise, builder, count) = (new NoiseStream(default), new DatasetBuilder3(), perRing * rings);
        var information = new Symmetric6x6(Symmetric3x3.Diagonal(1, 1, 1).Scaled(1 / (Metres * Metres)), Symmetric3x3.Diagonal(4, 4, 4).Scaled(1 / (Radians * Radians)));
        for (var from = 0; from < count; from++)
        {
            foreach (var to in (int[])[(from + 1) % count, (from + perRing) % count])
            {
                builder.AddPoseEdge(from, to, At(from).Between(At(to)).Compose(new(Draw(Metres), Rotation3.About(Draw(Radians)))), information);
            }
        }

        return builder.Build();

        Point3 Draw(double sigma) => sigma * new Point3(noise.Normal(), noise.Normal(), noise.Normal());

        Pose3 At(int i) => new Pose3(default, Rotation3.About(new(0, 0, Math.Tau * i / count)))
            .Compose(new(new(rings / 3.0, 0, 0), Rotation3.About(new(0, Math.Tau * i / perRing, 0))))
            .Compose(new(new(perRing / Math.Tau, 0, 0), Rotation3.Identity));
    }

    /// <summary>A robot that stands still and sees the same landmarks from every pose, with the paper's base noise.</summary>
    public static Dataset Standstill(int poses, int landmarks)
    {
        const double Metres = 0.05, Radians = 0.6 * Angle.Degree;
        var noise = new NoiseStream(default);
        var builder = new DatasetBuilder();
        for (var pose = 0; pose < poses; pose++)
        {
            if (pose > 0)
            {
                var motion = new Pose2(Metres * noise.Normal(), Metres * noise.Normal(), Radians * noise.Normal());
                builder.AddPoseEdge(pose - 1, pose, motion, Symmetric3x3.Diagonal(Metres * Metres, Metres * Metres, Radians * Radians).Inverse());
            }

            for (var landmark = 0; landmark < landmarks; landmark++)
            {
                builder.AddSighting(pose, landmark, new RangeBearing(3 + landmark % 5 + Metres * noise.Normal(), 3.0 * landmark / landmarks - 1.5 + Radians * noise.Normal(), Metres, Radians));
            }
        }

        return builder.Build();
    }
}
