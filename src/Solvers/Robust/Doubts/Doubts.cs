using static System.FormattableString;

namespace SlamBench.Solvers;

/// <summary>The reasons to be unsure of a choice of inliers, in words for the user.</summary>
/// <param name="doubted">The graph.</param>
/// <param name="ranked">The hypotheses with their log evidence. The first is the choice.</param>
/// <param name="strained">The steps that the choice keeps although its closures speak against them.</param>
internal sealed class Doubts(DoubtedGraph doubted, List<Judged> ranked, List<int> strained)
{
    /// <summary>So many rejected closures or sightings that agree are worth a warning.</summary>
    private const int ShortestRun = 4;

    /// <summary>If one closure in ten is a near miss, so many unchecked ones hold one as likely as not.</summary>
    private const int FewestUnchecked = 6;

    /// <summary>Where they are a smaller share, the checked ones show how seldom the front end misses.</summary>
    private const double UncheckedShare = 0.2;

    /// <summary>An error that is spread over fewer steps moves little of the map.</summary>
    private const int ShortestStretch = 5;

    /// <summary>One choice is nearly as good as another if their log evidence differs by less than this.</summary>
    private const double NearlyAsGood = 7;

    private readonly FactorGraph graph = doubted.Graph;
    private readonly Selection choice = ranked[0].Selection;

    /// <inheritdoc cref="LoopSearch.HasMissedLoop"/>
    public bool HasMissedLoop { get; init; }

    /// <inheritdoc cref="NearMissSearch.UnresolvedOf"/>
    public Selection? WithoutTail { get; init; }

    /// <inheritdoc cref="StepRepairs.In"/>
    public StepRepair? Repair { get; init; }

    public IEnumerable<string> All => new[]
    {
        choice.IsCutShort ? "its choice of outliers never settled" : null,
        MostRejected(),
        RejectedRun() ?? LostLoop(),
        RejectedTrack(),
        OverruledSteps() ?? MissedLoop(),
        StrainedSteps(),
        KeptRoughStep(),
        KeptLeap(),
        PoorFit() ?? PoorShifts(),
        Joints.Select(LoneBridge).OfType<string>().FirstOrDefault(),
        Joints.Select(RivalBridges).OfType<string>().FirstOrDefault(),
        SecondChoice() ?? HeavyTail() ?? UncheckedClosures() ?? UndecidedClosure(),
    }.OfType<string>();

    private List<Joint> Joints => field ??= Joint.In(doubted, choice);

    private static string Closures(int count) => count == 1 ? "1 loop closure" : Invariant($"{count} loop closures");

    /// <summary>Two digits are enough, but from 100 on they would be written with an exponent.</summary>
    internal static string Distance(double metres) =>
        metres < 10 ? Invariant($"{metres:G2} m RMS") : Invariant($"{metres:0} m RMS");

    private string? MostRejected()
    {
        var count = doubted.Closures.Length;
        var rejected = doubted.Closures.Count(index => !choice.IsKept[index]);
        return 2 * rejected > count ? Invariant($"it rejected {rejected} of the {count} loop closures") : null;
    }

    private string? RejectedRun()
    {
        var chance = new Lazy<ChanceAgreement>(() => new(doubted, choice));
        var runs = doubted.Examine(choice).Runs;
        return (runs.Find(one => one.Count >= ShortestRun && !chance.Value.Explains(one)) ?? AcrossBreak()) is { } run
            ? Invariant($"it rejected {run.Count} loop closures that agree with one another, ")
                + $"the first {Describe(run[0])}"
            : null;
    }

    /// <summary>Those at several places have lost to the choice before the judge, unless odometry is trusted.</summary>
    private List<int>? AcrossBreak() =>
        doubted.Examine(choice).BrokenRoute is { } broken
        && (broken.IsSeenFromSeveralPlaces ? doubted.Trust == Trust.Odometry : broken.Closures.Count >= ShortestRun)
            ? [.. broken.Closures.Order()]
            : null;

    private string? RejectedTrack()
    {
        if (RejectedTracks.LongestIn(doubted, choice) is not { Count: >= ShortestRun } track)
        {
            return null;
        }

        var (pose, landmark) = graph.Topology.Sightings[track[0]];
        return Invariant($"it rejected {track.Count} sightings of landmark {graph.LandmarkIds[landmark]} that agree ")
            + $"with one another, the first from pose {graph.PoseIds[pose]}";
    }

    private string? LostLoop() => LostLoops.In(doubted, choice) is [var first, ..] all
        ? $"it rejected {Closures(all.Count)} that would be true if odometry were worse than stated, as no other "
            + $"closure joins those places, the first {Describe(first)}"
        : null;

    private List<int> RejectedSteps() =>
        [.. doubted.Indices.Where(index => doubted.IsStep(index) && !choice.IsKept[index])];

    private string? OverruledSteps() => RejectedSteps() switch
    {
        [] => null,
        [var only] => $"it overruled the odometry {Describe(only)}",
        var steps => Invariant($"it overruled {steps.Count} steps of odometry, the first {Describe(steps[0])}"),
    };

    /// <summary>A false step explains a missed loop. Nothing else does but noise, which may hide more.</summary>
    private string? MissedLoop() =>
        HasMissedLoop ? "it closed a loop only at a second try, and may have missed another" : null;

    private string? StrainedSteps() => strained.Count < ShortestStretch
        ? null
        : Invariant($"it kept odometry that other measurements speak against: {strained.Count} steps, ")
            + $"the first {Describe(strained.Min())}";

    private string? KeptRoughStep()
    {
        if (Repair is null || NoticeablyApart(Repair.Without) is not { } metres)
        {
            return null;
        }

        var gain = Repair.Readmitted is { } closure
            ? $"the rejected loop closure {Describe(closure)} would fit"
            : "its loop would close better";
        return $"it kept the odometry {Describe(Repair.Step)}, although {gain} if that step were like one beside it, "
            + $"and the map depends on it by {Distance(metres)}";
    }

    private string? KeptLeap()
    {
        return doubted.Trust != Trust.Odometry && doubted.Leaps.Find(IsDoubtful) is { } first
            ? $"it kept the odometry {Describe(first.From, first.To)}, which is quite unlike the steps beside it, "
                + "though no loop that it kept is tight enough to bear it out"
            : null;

        bool IsDoubtful(Stretch leap) => doubted.Examine(choice).TrialOf(leap).IsDoubtful && !IsNamedAlready(leap);

        bool IsNamedAlready(Stretch leap) =>
            Repair is not null && leap.Steps.Contains(Repair.Step) && NoticeablyApart(Repair.Without) is not null;
    }

    private string? PoorFit() =>
        choice.Fit is { NoiseScale: var scale } && HypothesisSearch.IsUnexplained(doubted, scale)
            ? Invariant($"what it kept has {scale:0} times the chi2 that the stated noise explains, ")
                + "although the odometry is as smooth as stated"
            : null;

    private string? PoorShifts() =>
        doubted.Examine(choice).Balance is var balance && HypothesisSearch.AreShiftsUnexplained(doubted, balance)
            ? Invariant($"the translations that it kept have {balance.ShiftScale:0} times the chi2 that the stated ")
                + "noise explains, so its loop closures may include near misses, or understate their noise"
            : null;

    private string? LoneBridge(Joint joint) => joint.LoneClosure is { } closure
        ? $"it joined two parts of the graph by only one loop closure, {Describe(closure)}, so nothing can check it"
        : null;

    private string? RivalBridges(Joint joint) => joint.IsMany(joint.Rivals)
        ? $"it rejected {Closures(joint.Rivals.Count)} that would join two parts of the graph in another way "
            + Invariant($"than the {joint.Kept.Count} that it kept, the first {Describe(joint.Rivals.Min())}")
        : null;

    private string? UndecidedClosure() => CloseCall.In(doubted, choice) is { } call
        ? $"the loop closure {Describe(call.Closure)} could be true or false, "
            + $"and the map moves {Distance(call.Metres)} with it"
        : null;

    /// <summary>An error within the drift cannot be seen, nor ruled out unless most closures are checked.</summary>
    private string? UncheckedClosures()
    {
        var noticeable = MapDistance.NoticeableFrom(doubted, choice);
        var kept = doubted.Examine(choice).Inliers.FindAll(one => doubted.IsClosure(one.Index));
        var loose = kept.FindAll(one => one.IsLoose(graph.PoseSize) && one.Pull > noticeable);
        return loose.Count >= Math.Max(FewestUnchecked, UncheckedShare * kept.Count)
            ? Invariant($"little but odometry checks {loose.Count} of the {kept.Count} loop closures that it kept, ")
                + $"so a near miss would go unseen, the first {Describe(loose[0].Index)}"
            : null;
    }

    private string? HeavyTail() =>
        WithoutTail is { } trimmed && NoticeablyApart(trimmed) is { } apart
            ? $"{Closures(trimmed.RejectedCount - choice.RejectedCount)} that it kept could be noise or near misses, "
                + $"and the map depends on that by {Distance(apart)}"
            : null;

    private string? SecondChoice()
    {
        var rivals = ranked.Skip(1).Where(other => ranked[0].Evidence - other.Evidence < NearlyAsGood);
        var apart = rivals.Select(other => MapDistance.Between(other.Selection, choice)).DefaultIfEmpty().Max();
        return apart > MapDistance.NoticeableFrom(doubted, choice)
            ? $"another choice of outliers is nearly as likely, and its map lies {Distance(apart)} from this one"
            : null;
    }

    /// <summary>How far another map lies from the choice's; null if a user would not tell them apart.</summary>
    private double? NoticeablyApart(Selection other)
    {
        var metres = MapDistance.Between(other, choice);
        return metres > MapDistance.NoticeableFrom(doubted, choice) ? metres : null;
    }

    private string Describe(int edge)
    {
        var (from, to) = graph.Topology.PoseEdges[edge];
        return Describe(from, to);
    }

    private string Describe(int from, int to) => $"from pose {graph.PoseIds[from]} to pose {graph.PoseIds[to]}";
}
