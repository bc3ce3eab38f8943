using SlamBench.Problems;

namespace SlamBench.Contestants;

/// <summary>
/// The kind of data that a solver is warmed up on. Graphs with and without landmarks run through different code.
/// </summary>
internal readonly record struct WarmUpData(bool InSpace, bool HasLandmarks)
{
    private const int PosesPerLap = 50, Laps = 8;

    private const double Metres = 0.05;

    /// <summary>The noise of a turn. The second makes a solver reject steps and try its other seeds.</summary>
    private static readonly double[] Radians = [0.005, 0.15];

    public static WarmUpData Like(MapEntry map) => new(map.IsSpatial, map.Landmarks > 0);

    public FactorGraph[] Draw()
    {
        if (!HasLandmarks)
        {
            return Array.ConvertAll(Radians, PoseGraph);
        }

        var map = NamedMap.LoadAny($"warm-up={(InSpace ? Hills.Prefix : "")}laps:200", new());
        return [map.Draw(0, new(1, 1), 1).Dataset];
    }

    /// <summary>Laps of a circle, each pose with a loop closure to its place on the lap before.</summary>
    private FactorGraph PoseGraph(double radians)
    {
        var (planar, spatial) = (new DatasetBuilder(), new DatasetBuilder3());
        var noise = new NoiseStream(default);
        var (shift, turn) = (1 / (Metres * Metres), 1 / (radians * radians));
        var inPlane = Symmetric3x3.Diagonal(shift, shift, turn);

        // In space a turn's error is half its angle.
        var inSpace = new Symmetric6x6(Isotropic(shift), Isotropic(4 * turn));
        for (var pose = 1; pose < Laps * PosesPerLap; pose++)
        {
            Add(pose - 1, pose, new(1, 0, Math.Tau / PosesPerLap));
            if (pose >= PosesPerLap)
            {
                Add(pose - PosesPerLap, pose, default);
            }
        }

        return InSpace ? (FactorGraph)spatial.Build() : planar.Build();

        void Add(int from, int to, Pose2 motion)
        {
            var slip = new Pose2(Metres * noise.Normal(), Metres * noise.Normal(), radians * noise.Normal());
            planar.AddPoseEdge(from, to, motion.Compose(slip), inPlane);
            spatial.AddPoseEdge(from, to, Pose3.Of(motion.Compose(slip)), inSpace);
        }

        static Symmetric3x3 Isotropic(double weight) => Symmetric3x3.Diagonal(weight, weight, weight);
    }
}
