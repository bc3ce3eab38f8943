namespace SlamBench.Solvers;

/// <summary>
/// Steps that differ from both of their neighbours far more than the rest of the route ever does. A wheel that slips
/// makes one, but so does a sharp corner or a dropped frame. Only a loop can tell which.
/// </summary>
internal static class Leaps
{
    /// <summary>Roughness that more steps than this share is how the robot moves.</summary>
    private const int MostLeaps = 10;

    /// <summary>So is a sharp turn that it makes this often in the same way, as at the corners of a block.</summary>
    private const int Habit = 4;

    /// <summary>Corners are sought among the turns that would be leaps beside this share of all steps.</summary>
    private const double UsualShare = 0.75;

    /// <summary>Only so many of those are compared, the roughest first.</summary>
    private const int MostCompared = 200;

    /// <summary>Two corners are the same if they differ by less than this share of one's roughness.</summary>
    private const double SameShare = 0.25;

    /// <summary>A leap is this many times as rough as the roughest of the other steps.</summary>
    private const double LeastRatio = 10;

    /// <summary>In metres or radians. Exact data is rough by its rounding alone.</summary>
    private const double LeastRoughness = 1e-4;

    /// <summary>A step over two frames has twice the variance of its neighbours, or nearly.</summary>
    private const double LongerStep = 1.8;

    /// <summary>Each is looked at by itself too, since a vehicle that often brakes may never move sideways.</summary>
    private static readonly Point3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>By step: the motion of the step before it, in the direction of its own edge.</summary>
    public static Dictionary<int, Pose3> Of(FactorGraph graph, Route route)
    {
        var steps = WithoutCorners([.. route.Parts.SelectMany(part => InnerStepsOf(graph, route, part))]);
        var turned = Rougher(steps, LeastRatio, Turn);
        var shifted = Rougher(steps, LeastRatio, Shift);
        var alongOneAxis = Axes
            .SelectMany(axis => Rougher(steps, LeastRatio, change => Math.Abs(axis.Dot(change.Position))))
            .Intersect(Rougher(steps, ratio: 1, Shift));
        return turned.Union(shifted).Union(alongOneAxis)
            .Where(leap => !SpansFrames(graph, route, leap.Pose))
            .OrderBy(leap => route.StepAfter[leap.Pose])
            .ToDictionary(leap => route.StepAfter[leap.Pose], leap => AlongEdge(leap.Pose, leap.Before));

        Pose3 AlongEdge(int pose, Pose3 motion) =>
            graph.Topology.PoseEdges[route.StepAfter[pose]].From == pose ? motion : motion.Inverse();
    }

    private static double Shift(Pose3 change) => change.Position.Length;

    private static double Turn(Pose3 change) => change.Rotation.Radians;

    /// <summary>Whether the file shows that frames were dropped in a step, by its ids or its noise.</summary>
    private static bool SpansFrames(FactorGraph graph, Route route, int pose)
    {
        var (part, place) = (route.Parts[route.PartOf[pose]], route.PlaceOf[pose]);
        var areIdsInOrder = IdsSpanned(place - 1) == IdsSpanned(place + 1);
        return (areIdsInOrder && IsLonger(IdsSpanned)) || IsLonger(Variance);

        bool IsLonger(Func<int, double> lengthAt) =>
            lengthAt(place) >= LongerStep * Math.Max(lengthAt(place - 1), lengthAt(place + 1));

        double IdsSpanned(int at) =>
            (double)Int128.Abs(graph.PoseIds[part[at + 1]].Exact - graph.PoseIds[part[at]].Exact);

        double Variance(int at) => Matrix6.Of(graph.NoiseOf(route.StepAfter[part[at]])).ShiftTrace(graph.IsSpatial);
    }

    private static IEnumerable<Step> InnerStepsOf(FactorGraph graph, Route route, List<int> part)
    {
        Pose3[] motions = [.. part.SkipLast(1).Select(pose => graph.MotionFrom(route.StepAfter[pose], pose))];
        for (var place = 1; place + 1 < motions.Length; place++)
        {
            yield return new(part[place], motions[place - 1], motions[place], motions[place + 1]);
        }
    }

    private static List<Step> WithoutCorners(List<Step> steps)
    {
        var least = LeastRatio * Quantiles.Of(steps.Select(step => step.Roughness(Turn)), UsualShare);
        var rough = steps.Where(step => step.Roughness(Turn) > least)
            .OrderByDescending(step => step.Roughness(Turn))
            .Take(MostCompared)
            .ToList();
        var corners = rough.Where(step => rough.Count(step.IsSameAs) >= Habit).ToHashSet();
        return steps.FindAll(step => !corners.Contains(step));
    }

    /// <summary>The steps that are so many times as rough, by some measure, as all but the roughest few.</summary>
    private static IEnumerable<Step> Rougher(List<Step> steps, double ratio, Func<Pose3, double> measure)
    {
        if (steps.Count <= MostLeaps)
        {
            return [];
        }

        // On a short route, the few must not reach down to the smoothest steps.
        var few = Math.Min(MostLeaps, (int)((1 - UsualShare) * steps.Count));
        var usual = steps.Select(step => step.Roughness(measure)).OrderDescending().ElementAt(few);
        return steps.Where(step => step.Roughness(measure) > ratio * Math.Max(usual, LeastRoughness));
    }

    /// <summary>The step after a pose, with its neighbours, all in the direction of travel.</summary>
    private sealed class Step(int pose, Pose3 before, Pose3 motion, Pose3 after)
    {
        private readonly Pose3 toBefore = motion.Between(before), toAfter = motion.Between(after);

        public int Pose => pose;

        public Pose3 Before => before;

        private Pose3 Motion => motion;

        /// <summary>How far it is, by some measure, from the nearer of its neighbours.</summary>
        public double Roughness(Func<Pose3, double> measure) => Math.Min(measure(toBefore), measure(toAfter));

        /// <summary>A turn to the left counts as the same turn to the right.</summary>
        public bool IsSameAs(Step other)
        {
            var shift = (Motion.Position - other.Motion.Position).Length;
            var turn = Math.Abs(Motion.Rotation.Radians - other.Motion.Rotation.Radians);
            return shift + turn < SameShare * (Roughness(Shift) + Roughness(Turn));
        }
    }
}
