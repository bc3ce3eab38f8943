using static SlamBench.Solvers.Change;

namespace SlamBench.Solvers;

/// <summary>
/// Stretches that differ from the steps on both sides far more than the rest of the route ever does. A wheel that slips
/// makes one, but so does a sharp corner or a dropped frame. Only a loop can tell which.
/// </summary>
internal static class Leaps
{
    /// <summary>A motion that lasts for more steps than this is taken for one that the robot made.</summary>
    private const int MostSteps = 30;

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

    /// <summary>
    /// A long route has many rough steps, which raise that bar. One step is a leap all the same if it is this many
    /// times as rough as any other.
    /// </summary>
    private const double LoneRatio = 4;

    /// <summary>In metres or radians. Exact data is rough by its rounding alone.</summary>
    private const double LeastRoughness = 1e-4;

    /// <summary>A step over two frames has twice the variance of its neighbours, or nearly.</summary>
    private const double LongerStep = 1.8;

    /// <summary>Each is looked at by itself too, since a vehicle that often brakes may never move sideways.</summary>
    private static readonly Point3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>No two share a step.</summary>
    public static List<Stretch> Of(FactorGraph graph, Route route, List<Stretch> allSteps)
    {
        var steps = WithoutCorners(allSteps);
        if (steps.Count <= MostLeaps)
        {
            return [];
        }

        var usualShift = Usual(steps, Shift);
        var turned = Rougher(steps, LeastRatio * Usual(steps, Turn), Turn);
        var shifted = Rougher(steps, LeastRatio * usualShift, Shift);
        var alongOneAxis = Axes.Select(Along)
            .SelectMany(measure => Rougher(steps, LeastRatio * Usual(steps, measure), measure))
            .Where(leap => leap.Roughness(Shift) > usualShift);
        List<Stretch> found = [.. turned, .. shifted, .. alongOneAxis, .. Lone(steps, Turn), .. Lone(steps, Shift)];
        found.RemoveAll(leap => SpansFrames(graph, route, leap));
        return [.. WithoutOverlaps(found).OrderBy(leap => route.StepAfter[leap.From])];
    }

    /// <summary>Whether the file shows that frames were dropped in each of its steps, by ids or noise.</summary>
    private static bool SpansFrames(FactorGraph graph, Route route, Stretch leap)
    {
        var (part, place) = (route.Parts[route.PartOf[leap.From]], route.PlaceOf[leap.From]);
        var (before, after) = (place - 1, place + leap.Length);
        var areIdsInOrder = IdsSpanned(before) == IdsSpanned(after);
        return (areIdsInOrder && IsLonger(IdsSpanned)) || IsLonger(Variance);

        bool IsLonger(Func<int, double> lengthAt) => Enumerable.Range(place, leap.Length).Min(lengthAt)
            >= LongerStep * Math.Max(lengthAt(before), lengthAt(after));

        double IdsSpanned(int at) =>
            (double)Int128.Abs(graph.PoseIds[part[at + 1]].Exact - graph.PoseIds[part[at]].Exact);

        double Variance(int at) => Matrix6.Of(graph.NoiseOf(route.StepAfter[part[at]])).ShiftTrace(graph.IsSpatial);
    }

    private static List<Stretch> WithoutCorners(List<Stretch> steps)
    {
        var least = LeastRatio * Quantiles.Of(steps.Select(step => step.Roughness(Turn)), UsualShare);
        var rough = steps.Where(step => step.Roughness(Turn) > least)
            .OrderByDescending(step => step.Roughness(Turn))
            .Take(MostCompared)
            .ToList();
        var corners = rough.Where(step => rough.Count(other => AreSame(step, other)) >= Habit).ToHashSet();
        return steps.FindAll(step => !corners.Contains(step));
    }

    /// <summary>A turn to the left counts as the same turn to the right.</summary>
    private static bool AreSame(Stretch one, Stretch other)
    {
        var shift = (one.Motion.Position - other.Motion.Position).Length;
        var turn = Math.Abs(one.Motion.Rotation.Radians - other.Motion.Rotation.Radians);
        return shift + turn < SameShare * (one.Roughness(Shift) + one.Roughness(Turn));
    }

    /// <summary>The roughness, by some measure, that all but the roughest few steps stay within.</summary>
    private static double Usual(List<Stretch> steps, Func<Pose3, double> measure)
    {
        // On a short route, the few must not reach down to the smoothest steps.
        var few = Math.Min(MostLeaps, (int)((1 - UsualShare) * steps.Count));
        var usual = steps.Select(step => step.Roughness(measure)).OrderDescending().ElementAt(few);
        return Math.Max(usual, LeastRoughness);
    }

    /// <summary>The steps beyond a roughness, and the longer stretches too unless they are a habit.</summary>
    private static List<Stretch> Rougher(List<Stretch> steps, double least, Func<Pose3, double> measure)
    {
        var onsets = steps.FindAll(step => step.Onset(measure) > least);

        // The true steps between two rough ones differ from both as well, so the route must be steady on either side.
        List<Stretch> longer = [];
        foreach (var step in onsets.Where(step => step.ChangeBefore(measure) <= least))
        {
            var isAsBefore = longer is [.., var last] && last.To == step.From && last.ChangeAcross(measure) <= least;
            if (!isAsBefore
                && step.Extensions(MostSteps).FirstOrDefault(one => IsRough(one) && IsSteadyAfter(one)) is { } stretch)
            {
                longer.Add(stretch);
            }
        }

        var lengths = longer.Select(one => one.Length).Order().Take(Habit).ToList();
        return [.. onsets.Where(IsRough), .. longer.Where(one => !IsHabit(one))];

        // Long bends do not explain a much shorter slip.
        bool IsHabit(Stretch stretch) => lengths.Count == Habit && lengths[^1] <= 2 * stretch.Length;

        bool IsRough(Stretch stretch) => stretch.Roughness(measure) > least;

        bool IsSteadyAfter(Stretch stretch) => stretch.ChangeAfter(measure) <= least;
    }

    /// <summary>The roughest step, if no other comes near it.</summary>
    private static List<Stretch> Lone(List<Stretch> steps, Func<Pose3, double> measure)
    {
        var roughest = steps.OrderByDescending(step => step.Roughness(measure)).Take(2).ToList();
        var least = LoneRatio * Math.Max(roughest[1].Roughness(measure), LeastRoughness);
        return roughest[0].Roughness(measure) > least ? [roughest[0]] : [];
    }

    /// <summary>One step of an uneven slip can be a leap by itself, so the longest go first.</summary>
    private static List<Stretch> WithoutOverlaps(IEnumerable<Stretch> leaps)
    {
        List<Stretch> apart = [];
        foreach (var leap in leaps.OrderByDescending(leap => leap.Length))
        {
            if (!apart.Exists(leap.Overlaps))
            {
                apart.Add(leap);
            }
        }

        return apart;
    }
}
