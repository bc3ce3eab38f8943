namespace SlamBench.Solvers;

/// <summary>
/// Odometry cannot be noisier than it is rough: two successive steps differ by both of their errors at least.
/// </summary>
internal static class Smoothness
{
    /// <summary>The noise may exceed the roughness by this factor, as real odometry is biased too.</summary>
    public const double Slack = 10;

    /// <summary>How far apart two motions are. A radian counts as a metre.</summary>
    public static double Apart(in Pose3 a, in Pose3 b) =>
        (b.Position - a.Position).Length + (a.Rotation.Inverse * b.Rotation).Radians;

    /// <summary>The true variances, as a multiple of the stated ones, if all the roughness were noise.</summary>
    public static double ScaleOf(DoubtedGraph doubted) => MedianScale(
        doubted, doubted.Graph.PoseSize, (change, noise) => noise.Weigh(change, hasTurn: true)?.Distance ?? 0);

    /// <summary>The same of the turns alone.</summary>
    public static double TurnScaleOf(DoubtedGraph doubted) => MedianScale(
        doubted,
        doubted.Graph.PoseSize - doubted.Graph.PointSize,
        (change, noise) => noise.TurnTurn.Inverse().Quadratic(change.Turn));

    /// <summary>The same of the shifts alone.</summary>
    public static double ShiftScaleOf(DoubtedGraph doubted) => MedianScale(
        doubted, doubted.Graph.PointSize, (change, noise) => noise.Weigh(change, hasTurn: false)?.Distance ?? 0);

    private static double MedianScale(DoubtedGraph doubted, int axes, Func<Vector6, Matrix6, double> distanceOf)
    {
        var route = doubted.Route;
        List<double> distances = [];
        foreach (var (pose, next) in route.Parts.SelectMany(part => part.Zip(part.Skip(1).SkipLast(1))))
        {
            var (step, after) = (route.StepAfter[pose], route.StepAfter[next]);
            var change = doubted.Edges.MotionFrom(step, pose).Between(doubted.Edges.MotionFrom(after, next));
            var noise = doubted.Edges.NoiseOf(step) + doubted.Edges.NoiseOf(after);
            distances.Add(distanceOf(new(change.Position, change.Rotation.RotationVector), noise));
        }

        // A robot that stands still for half of the time, or exact data, says nothing.
        var median = Quantiles.Median(distances) / axes;
        return median > 0 ? median : double.PositiveInfinity;
    }
}
