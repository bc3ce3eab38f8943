namespace SlamBench.Problems;

/// <summary>
/// A planar map draped over z = 4 sin(x/15) sin(y/15). The vehicle lies flat on the ground, landmarks stand within 2 m
/// of it, and each pose sees what it sees in the plane. Stored baselines depend on every bit of it.
/// </summary>
internal sealed class Hills : IProblem
{
    public const string Prefix = "hills:";

    private const double Height = 4, Breadth = 15, LandmarkReach = 2;

    private readonly NamedMap flat;
    private readonly Dataset pattern;
    private readonly Estimate3 truth;

    public Hills(NamedMap flat, string? label)
    {
        this.flat = flat;
        pattern = flat.Scenario.WithoutNoise(new(1, 1));
        var plan = flat.Scenario.Plan.ArrangedFor(pattern);
        var heights = new NoiseStream(new StreamKey().With(Prefix));
        truth = new(
            plan.PoseIds,
            [.. plan.Poses.Select(OnGround)],
            plan.LandmarkIds,
            [.. plan.Landmarks.Select(point => Above(point, LandmarkReach * heights.Symmetric()))]);
        Entry = flat.Entry with
        {
            Label = Files.Names.Require("map label", label ?? Prefix + flat.Label),
            Source = Prefix + flat.Source,
            Fingerprint = Prefix + flat.Entry.Fingerprint,
            PaperMap = null,
            FailureThreshold = null,
            PoseSize = 6,
            ReferenceFrom = MapEntry.FromTruth,
            Format = GraphFormat.G2o,
        };
    }

    public MapEntry Entry { get; }

    public IEnumerable<string> Inputs => flat.Inputs;

    public Map Map => flat.Map;

    /// <summary>Whether a source is one of ours and not a file.</summary>
    public static bool Names(string source) =>
        source.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && !Path.Exists(source);

    public Instance Draw(long seed, NoiseLevels levels, int run)
    {
        var noise = new NoiseStream(StreamKey.OfRun(seed, Entry.Label, levels, run));
        return new(Measure(levels, noise.Normal), new(truth)) { ReferenceStart = truth };
    }

    public Instance Exact(NoiseLevels levels) => new(Measure(levels, () => 0), new(truth));

    private static Point3 Above(Point2 point, double height)
    {
        var ground = Height * Elementary.SinCos(point.X / Breadth).Sin * Elementary.SinCos(point.Y / Breadth).Sin;
        return new(point.X, point.Y, ground + height);
    }

    private static Pose3 OnGround(Pose2 pose)
    {
        var x = Rotation2.FromAngle(pose.X / Breadth);
        var y = Rotation2.FromAngle(pose.Y / Breadth);
        var slope = Height / Breadth * new Point2(x.Cos * y.Sin, x.Sin * y.Cos);
        var heading = pose.Rotation.Direction;
        var ahead = Unit(new(heading.X, heading.Y, slope.Dot(heading)));
        var up = Unit(new(-slope.X, -slope.Y, 1));
        var axes = new Matrix3(ahead, up.Cross(ahead), up).Transposed;
        return new(Above(pose.Position, 0), Rotation3.Nearest(axes).Positive);
    }

    private static Point3 Unit(Point3 vector) => vector.Length > 0 ? 1 / vector.Length * vector : new(1, 0, 0);

    private Dataset3 Measure(NoiseLevels levels, Func<double> normal)
    {
        var builder = new DatasetBuilder3();
        var (position, turn) = levels.OdometrySigmas;
        var (range, bearing) = levels.SensorSigmas;

        // The rotation's residual is a quaternion's vector part, which is half the angle: hence the 4.
        var information = new Symmetric6x6(
            (1 / (position * position) * Matrix3.Identity).AsSymmetric,
            (4 / (turn * turn) * Matrix3.Identity).AsSymmetric);
        builder.FixPose(pattern.PoseIds[0], truth.Poses[0]);
        foreach (var (from, to, _, _) in pattern.PoseEdges)
        {
            var step = truth.Poses[from].Between(truth.Poses[to]);
            var measured = new Pose3(step.Position + Noise(position), step.Rotation * Rotation3.About(Noise(turn)));
            builder.AddPoseEdge(pattern.PoseIds[from], pattern.PoseIds[to], measured, information);
        }

        // As in the planar smooth residual, the information follows the measured ray and tells nothing of the true one.
        foreach (var seen in pattern.Sightings)
        {
            var local = truth.Poses[seen.Pose].ToLocal(truth.Landmarks[seen.Landmark]);
            var ray = Rotation3.About(Noise(bearing)) * Unit(local);
            var distance = local.Length + range * normal();
            var along = Matrix3.Outer(ray, ray);
            var weightAcross = 1 / (bearing * bearing * (distance * distance + range * range));
            var weight = 1 / (range * range) * along + weightAcross * (Matrix3.Identity - along);
            builder.AddSighting(
                pattern.PoseIds[seen.Pose], pattern.LandmarkIds[seen.Landmark], distance * ray, weight.AsSymmetric);
        }

        return builder.Build();

        Point3 Noise(double sigma) => sigma * new Point3(normal(), normal(), normal());
    }
}
