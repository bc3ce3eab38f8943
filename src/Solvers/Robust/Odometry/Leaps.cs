namespace SlamBench.Solvers;

/// <summary>
/// Steps that differ from both of their neighbours far more than the rest of the route ever does. A wheel that slips
/// makes one, but so does a sharp corner or a dropped frame. Only a loop can tell which.
/// </summary>
internal static class Leaps
{
    /// <summary>Roughness that more steps than this share is how the robot moves.</summary>
    private const int MostLeaps = 10;

    /// <summary>So is a leap that it makes this often in the same way, as at the corners of a block.</summary>
    private const int Habit = 4;

    /// <summary>Habits are sought among the steps that would be leaps beside this share of all.</summary>
    private const double UsualShare = 0.75;

    /// <summary>Only so many of those are compared, the roughest first.</summary>
    private const int MostCompared = 200;

    /// <summary>Two leaps are the same if they differ by less than this share of one's roughness.</summary>
    private const double SameShare = 0.25;

    /// <summary>A leap is this many times as rough as the roughest of the other steps.</summary>
    private const double LeastRatio = 10;

    /// <summary>Each is looked at by itself too, since a vehicle that often brakes may never move sideways.</summary>
    private static readonly Point3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>By step: the motion of the step before it, in the direction of its own edge.</summary>
    public static Dictionary<int, Pose3> Of(FactorGraph graph, Route route)
    {
        var steps = WithoutHabits([.. route.Parts.SelectMany(part => InnerStepsOf(graph, route, part))]);
        var turned = Rougher(steps, LeastRatio, change => change.Rotation.Radians);
        var shifted = Rougher(steps, LeastRatio, change => change.Position.Length);
        var alongOneAxis = Axes
            .SelectMany(axis => Rougher(steps, LeastRatio, change => Math.Abs(axis.Dot(change.Position))))
            .Intersect(Rougher(steps, ratio: 1, change => change.Position.Length));
        return turned.Union(shifted).Union(alongOneAxis)
            .OrderBy(leap => route.StepAfter[leap.Pose])
            .ToDictionary(leap => route.StepAfter[leap.Pose], leap => AlongEdge(leap.Pose, leap.Before));

        Pose3 AlongEdge(int pose, Pose3 motion) =>
            graph.Topology.PoseEdges[route.StepAfter[pose]].From == pose ? motion : motion.Inverse();
    }

    private static IEnumerable<Step> InnerStepsOf(FactorGraph graph, Route route, List<int> part)
    {
        Pose3[] motions = [.. part.SkipLast(1).Select(pose => graph.MotionFrom(route.StepAfter[pose], pose))];
        for (var place = 1; place + 1 < motions.Length; place++)
        {
            yield return new(part[place], motions[place - 1], motions[place], motions[place + 1]);
        }
    }

    private static List<Step> WithoutHabits(List<Step> steps)
    {
        var least = LeastRatio * Quantiles.Of(steps.Select(step => step.Roughness), UsualShare);
        var rough = steps.Where(step => step.Roughness > least)
            .OrderByDescending(step => step.Roughness)
            .Take(MostCompared)
            .ToList();
        var habits = rough.Where(step => rough.Count(step.IsSameAs) >= Habit).ToHashSet();
        return steps.FindAll(step => !habits.Contains(step));
    }

    /// <summary>The steps that are so many times as rough, by some measure, as all but the roughest few.</summary>
    private static IEnumerable<Step> Rougher(List<Step> steps, double ratio, Func<Pose3, double> part)
    {
        var roughness = steps.ConvertAll(step => Math.Min(part(step.ToBefore), part(step.ToAfter)));
        var least = ratio * roughness.OrderDescending().Skip(MostLeaps).FirstOrDefault(double.PositiveInfinity);
        return steps.Where((_, i) => roughness[i] > least);
    }

    /// <summary>The step after a pose, with its neighbours, all in the direction of travel.</summary>
    private sealed class Step(int pose, Pose3 before, Pose3 motion, Pose3 after)
    {
        public int Pose => pose;

        public Pose3 Before => before;

        public Pose3 ToBefore { get; } = motion.Between(before);

        public Pose3 ToAfter { get; } = motion.Between(after);

        public double Roughness { get; } = Math.Min(Smoothness.Apart(motion, before), Smoothness.Apart(motion, after));

        private Pose3 Motion => motion;

        /// <summary>A turn to the left counts as the same turn to the right.</summary>
        public bool IsSameAs(Step other)
        {
            var shift = (Motion.Position - other.Motion.Position).Length;
            var turn = Math.Abs(Motion.Rotation.Radians - other.Motion.Rotation.Radians);
            return shift + turn < SameShare * Roughness;
        }
    }
}
