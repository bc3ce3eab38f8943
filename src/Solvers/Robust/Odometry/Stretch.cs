namespace SlamBench.Solvers;

/// <summary>
/// One or more successive steps of odometry, with a step on either side. A wheel may slip through several. All motions
/// are in the direction of travel.
/// </summary>
internal sealed class Stretch
{
    private readonly Route route;
    private readonly List<int> part;
    private readonly Pose3[] motions;
    private readonly int place;

    /// <summary>The single step at a place of a part.</summary>
    private Stretch(Route route, List<int> part, Pose3[] motions, int place)
    {
        this.route = route;
        this.part = part;
        this.motions = motions;
        this.place = place;
        Length = 1;
        Motion = motions[place];
        AsBefore = Before;
    }

    /// <summary>Another stretch and the step after it.</summary>
    private Stretch(Stretch shorter)
        : this(shorter.route, shorter.part, shorter.motions, shorter.place)
    {
        Length = shorter.Length + 1;
        Motion = shorter.Motion.Compose(shorter.After);
        AsBefore = shorter.AsBefore.Compose(Before);
    }

    public int Length { get; }

    /// <summary>The pose at its start.</summary>
    public int From => part[place];

    /// <summary>The pose at its end.</summary>
    public int To => part[place + Length];

    /// <summary>The last of its <see cref="Steps"/>.</summary>
    public int LastStep => route.StepAfter[part[place + Length - 1]];

    /// <summary>Its pose edges, in the order of travel.</summary>
    public IEnumerable<int> Steps => part.GetRange(place, Length).Select(pose => route.StepAfter[pose]);

    /// <summary>
    /// The same from the middle outwards. If only one can be left out, the middle one misplaces the poses least.
    /// </summary>
    public List<int> MiddleFirst =>
        [.. Steps.Index().OrderBy(step => Math.Abs(2 * step.Index + 1 - Length)).Select(step => step.Item)];

    /// <summary>From its start to its end, as odometry has it.</summary>
    public Pose3 Motion { get; }

    /// <summary>The same if each step were like the one before it.</summary>
    public Pose3 AsBefore { get; }

    /// <summary>The same if each step were like the one after it.</summary>
    public Pose3 AsAfter => Repeated(After, Length);

    /// <summary>The same with its own turn, and straight on at the speed of the step before it.</summary>
    public Pose3 StraightOn => new(Length * Before.Position, Motion.Rotation);

    private Pose3 Before => motions[place - 1];

    private Pose3 After => motions[place + Length];

    /// <summary>Each single step but those at the ends of a part.</summary>
    public static IEnumerable<Stretch> StepsOf(FactorGraph graph, Route route)
    {
        foreach (var part in route.Parts)
        {
            Pose3[] motions = [.. part.SkipLast(1).Select(pose => graph.MotionFrom(route.StepAfter[pose], pose))];
            for (var place = 1; place + 1 < motions.Length; place++)
            {
                yield return new(route, part, motions, place);
            }
        }
    }

    /// <summary>The longer stretches that begin as it does, of at most so many steps.</summary>
    public IEnumerable<Stretch> Extensions(int mostSteps)
    {
        var stretch = this;
        while (stretch.Length < mostSteps && place + stretch.Length + 1 < motions.Length)
        {
            stretch = new(stretch);
            yield return stretch;
        }
    }

    public bool Overlaps(Stretch other) => Steps.Intersect(other.Steps).Any();

    /// <summary>The motion of the world that the route after it would make, if it had another motion.</summary>
    public Pose3 MotionOfRest(Estimate3 map, Pose3 instead) =>
        map.Poses[From].Compose(instead).Compose(map.Poses[To].Inverse());

    /// <summary>How far its first step is, by some measure, from the one before.</summary>
    public double Onset(Func<Pose3, double> measure) => measure(motions[place].Between(Before));

    /// <summary>How far the step before it is, by some measure, from the one before that.</summary>
    public double ChangeBefore(Func<Pose3, double> measure) => measure(Before.Between(motions[Math.Max(place - 2, 0)]));

    /// <summary>The same of the two steps after it.</summary>
    public double ChangeAfter(Func<Pose3, double> measure) =>
        measure(After.Between(motions[Math.Min(place + Length + 1, motions.Length - 1)]));

    /// <summary>The same of the step before it and the step after it.</summary>
    public double ChangeAcross(Func<Pose3, double> measure) => measure(Before.Between(After));

    /// <summary>How near any of its steps comes, by some measure, to a step beside it.</summary>
    public double Roughness(Func<Pose3, double> measure)
    {
        var least = double.PositiveInfinity;
        foreach (var motion in motions.AsSpan(place, Length))
        {
            least = Math.Min(least, Math.Min(measure(motion.Between(Before)), measure(motion.Between(After))));
        }

        return least;
    }

    /// <summary>By doubling, as a search for a long slip asks this of every stretch of a loop.</summary>
    private static Pose3 Repeated(Pose3 step, int count)
    {
        if (count == 1)
        {
            return step;
        }

        var half = Repeated(step, count / 2);
        var doubled = half.Compose(half);
        return int.IsEvenInteger(count) ? doubled : doubled.Compose(step);
    }
}
