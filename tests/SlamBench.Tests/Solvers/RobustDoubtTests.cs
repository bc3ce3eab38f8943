using SlamBench.Solvers;
using static System.StringComparison;

namespace SlamBench.Tests;

/// <summary>Each reason that <c>robust</c> gives for being unsure, and the nearest case that gives none.</summary>
public class RobustDoubtTests
{
    private const string Agreeing = " loop closures that agree with one another, the first from pose 10 to pose 100";

    private const string Unchecked = "little but odometry checks";

    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(0.0123, "0.012 m RMS")]
    [InlineData(9.96, "10 m RMS")]
    [InlineData(99.7, "100 m RMS")]
    [InlineData(1234.4, "1234 m RMS")]
    public void A_distance_is_written_without_an_exponent(double metres, string text) =>
        Assert.Equal(text, Doubts.Distance(metres));

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Rejecting_more_than_half_of_the_closures(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 40);
        (int, int)[] wrong = [(5, 35), (50, 140), (100, 130), (20, 170)];
        Array.ForEach(wrong[..3], ids => laps.Add(ids.Item1, ids.Item2, seemsTo: ids.Item1));
        Assert.Empty(DoubtsOf(laps, laps.Rejecting(wrong)));

        laps.Add(20, 170, seemsTo: 20);

        Assert.Equal(["it rejected 4 of the 7 loop closures"], DoubtsOf(laps, laps.Rejecting(wrong)));
    }

    [Theory]
    [InlineData(false, 3, null)]
    [InlineData(true, 3, null)]
    [InlineData(false, 4, "it rejected 4" + Agreeing)]
    [InlineData(true, 5, "it rejected 5" + Agreeing)]
    public void Rejecting_four_closures_that_agree(bool inSpace, int count, string? doubt)
    {
        var laps = new Laps(inSpace);
        Enumerable.Range(10, count).ToList().ForEach(pose => laps.Add(pose, pose + 90, seemsTo: pose));

        var (result, rejected) = laps.Solve();

        Assert.Equal((count, doubt is null ? null : $"robust is unsure: {doubt}"), (rejected.Length, result.Message));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Overruling_several_steps(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1).Corrupt(70, 71, Laps.Shift(3)).Corrupt(100, 101, Laps.Shift(0, 1));

        var message = laps.Solve().Result.Message;

        Assert.Equal("robust is unsure: it overruled 2 steps of odometry, the first from pose 70 to pose 71", message);
    }

    [Theory]
    [InlineData(false, 0.12)]
    [InlineData(true, 0.14)]
    public void Keeping_a_slip_that_is_too_small_to_overrule(bool inSpace, double metres)
    {
        // Spread over three steps, it is no leap.
        var laps = new Laps(inSpace, closedEvery: 5);
        Enumerable.Range(91, 3).ToList().ForEach(pose => laps.Corrupt(pose, pose + 1, Laps.Shift(metres)));

        var (result, rejected) = laps.Solve();

        Assert.Empty(rejected);
        Assert.EndsWith("measurements speak against: 5 steps, the first from pose 90 to pose 91", result.Message);
    }

    [Fact]
    public void Keeping_five_strained_steps()
    {
        var laps = new Laps(inSpace: false);
        var graph = laps.Graph;
        var route = new Route(graph.Topology);
        List<int> steps = [.. route.StepAfter[20..25].Reverse()];

        Assert.Empty(DoubtsOf(laps, laps.Rejecting(), steps[..4]));
        Assert.Equal(
            ["it kept odometry that other measurements speak against: 5 steps, the first from pose 20 to pose 21"],
            DoubtsOf(laps, laps.Rejecting(), steps));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Joining_two_parts_by_one_closure(bool inSpace)
    {
        var laps = new Laps(inSpace).Without((from, to) => from < 90 && to >= 90).Add(40, 100);

        Assert.Equal(
            "robust is unsure: it joined two parts of the graph by only one loop closure, from pose 40 to pose 100, "
                + "so nothing can check it",
            laps.Solve().Result.Message);
        Assert.Null(laps.Add(44, 104).Solve().Result.Message);
    }

    [Theory]
    [InlineData(false, 2, true)]
    [InlineData(true, 2, true)]
    [InlineData(false, 3, true)]
    [InlineData(false, 4, false)]
    [InlineData(true, 4, false)]
    public void Rejecting_closures_that_would_join_two_parts_in_another_way(bool inSpace, int sound, bool isDoubted)
    {
        var laps = InTwoParts(inSpace, sound).Add(10, 150, seemsTo: 130).Add(11, 151, seemsTo: 131);

        var message = laps.Solve().Result.Message ?? "";

        Assert.Equal(isDoubted, message.Contains("that would join two parts of the graph in another way than the"));
    }

    /// <summary>Each rival has a close twin, so their best pairs suggest far less noise than there is.</summary>
    [Theory]
    [MemberData(nameof(Spaces))]
    public void Rivals_agree_within_the_noise_of_the_inliers(bool inSpace)
    {
        var laps = InTwoParts(inSpace, closures: 5);
        var rivals = laps.AddLookAlike(10, 150, count: 4);
        laps.Edges.AddRange([.. laps.Edges.TakeLast(4).Select(edge => edge with { Motion = Nudged(edge.Motion) })]);

        var joint = Assert.Single(Joint.In(new(laps.Graph, Trust.Default), laps.Rejecting(rivals)));

        Assert.Equal(8, joint.Rivals.Count);

        static Pose3 Nudged(Pose3 motion) => motion.Compose(Laps.Shift(0.001));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Rejected_closures_between_two_parts_that_do_not_agree_raise_no_doubt(bool inSpace)
    {
        var laps = InTwoParts(inSpace, closures: 2).Add(10, 150, seemsTo: 10).Add(25, 112, seemsTo: 25);

        var (result, rejected) = laps.Solve();

        Assert.Equal([(10, 150), (25, 112)], rejected);
        Assert.Null(result.Message);
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.5, true)]
    public void Closures_that_agree_better_than_their_noise_speak_only_against_a_loop_that_misfits(
        double skid, bool isDoubted)
    {
        var laps = new Laps(inSpace: false, laps: 2).Without((from, to) => to > from + 1 || from % 60 < 4);
        for (var pose = 0; pose < 4; pose++)
        {
            var step = Laps.At(0).Between(Laps.At(1));
            laps.Edges.AddRange((pose, pose + 1, step), (pose + 60, pose + 61, step));
            laps.Edges.Add((pose, pose + 60, Pose3.Identity));
        }

        Enumerable.Range(20, 20).ToList().ForEach(pose => laps.Corrupt(pose, pose + 1, Laps.Turn(skid / 20)));
        using var scope = Memory.Workspace.Open();
        var (falseStep, all) = (new FalseStep(new(laps.Graph, Trust.Default)), laps.Rejecting());

        Assert.Equal(isDoubted, falseStep.StrainedIn(all).Count > 0);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_close_second_choice_with_another_map(bool inSpace)
    {
        var laps = new Laps(inSpace).Corrupt(10, 70, Laps.Shift(8));
        var (choice, bent, alike) = (laps.Rejecting((10, 70)), laps.Rejecting(), laps.Rejecting((10, 70), (20, 80)));

        Assert.Matches(
            @"^another choice of outliers is nearly as likely, and its map lies 0\.\d+ m RMS from this one$",
            Assert.Single(Against(bent, -6.9)));
        Assert.Empty(Against(bent, -7.1));
        Assert.Empty(Against(alike, -1));

        IEnumerable<string> Against(Selection rival, double evidence) =>
            new Doubts(new(laps.Graph, Trust.Default), [new(choice, 0), new(rival, evidence)], []).All;
    }

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(1.2, true)]
    public void A_close_second_choice_a_metre_away_however_large_the_map(double metres, bool isDoubted)
    {
        var builder = new DatasetBuilder();
        for (var pose = 0; pose < 9; pose++)
        {
            builder.AddPoseEdge(pose, pose + 1, new(500, 0, 0), Symmetric3x3.Diagonal(1, 1, 1));
        }

        var line = builder.Build();
        var doubted = new DoubtedGraph(line.Graph, Trust.Default);

        var doubts = new Doubts(doubted, [new(Zigzag(0), 0), new(Zigzag(metres), -1)], []).All;

        Assert.Equal(isDoubted, doubts.Any());

        Selection Zigzag(double width)
        {
            var poses = Enumerable.Range(0, 10).Select(i => new Pose2(500 * i, Math.Pow(-1, i) * width, 0));
            var estimate = new Estimate(line, [.. poses], []);
            return new Selection(doubted.AllKept(), estimate).SettledAt(new(0, 0, 0));
        }
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 0)]
    public void Closures_between_two_parts_are_a_joint_unless_a_third_part_holds_them_too(bool isRing, int joints)
    {
        var laps = new Laps(inSpace: false).Without((from, to) => to - from > 1 || to % Laps.PerLap == 0);
        laps.Add(10, 70).Add(12, 72).Add(80, 140);
        var choice = (isRing ? laps.Add(30, 150) : laps).Rejecting();

        Assert.Equal(joints, Joint.In(new(laps.Graph, Trust.Default), choice).Count);
    }

    [Theory]
    [InlineData(false, 8, 15, true)]
    [InlineData(true, 8, 15, true)]
    [InlineData(false, 4, 15, false)]
    [InlineData(false, 8, 0.5, false)]
    public void Keeping_many_closures_that_only_odometry_checks(bool inSpace, int loops, double noise, bool isDoubted)
    {
        var laps = new Laps(inSpace, closedEvery: 60, laps: loops + 1, noise: noise);

        Assert.Equal(isDoubted, DoubtsOf(laps, laps.Rejecting()).Any(doubt => doubt.StartsWith(Unchecked, Ordinal)));
    }

    [Fact]
    public void A_few_unchecked_closures_among_many_checked_ones_raise_no_doubt()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 10, noise: 15);
        laps.Without((from, to) => to - from > 1 && from > 60 && from % 60 > 0);

        Assert.DoesNotContain(DoubtsOf(laps, laps.Rejecting()), doubt => doubt.StartsWith(Unchecked, Ordinal));
    }

    [DataTheory]
    [InlineData("MITb", true)]
    [InlineData("intel", false)]
    [InlineData("CSAIL", false)]
    [InlineData("ringCity", false)]
    public void Of_the_clean_public_sets_only_MITb_is_doubted(string name, bool isDoubted)
    {
        var graph = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireMeasurements();

        var message = SolverCatalog.Find(SolverCatalog.Robust).Solve(graph).Message;

        Assert.Equal(isDoubted, message is not null);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1000, false)]
    public void A_strained_step_is_no_doubt_where_all_odometry_understates_its_noise(double information, bool isDoubted)
    {
        var laps = new Laps(inSpace: false, closedEvery: 3) { OdometryInformation = information };
        laps.Corrupt(91, 92, Laps.Shift(isDoubted ? 0.4 : 0));

        Assert.Equal(isDoubted, new FalseStep(new(laps.Graph, Trust.Default)).StrainedIn(laps.Rejecting()).Count > 0);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, true)]
    public void A_lone_closure_is_doubted_at_longer_odds_where_there_are_outliers(int outliers, bool isDoubted)
    {
        var calls = Enumerable.Range(1, 40).Where(step =>
        {
            var laps = new Laps(inSpace: false, noise: 3);
            laps.Without((from, to) => to - from > 1 && from is > 60 and not 110);
            var choice = laps.Corrupt(110, 170, Laps.Shift(0.25 * step)).Rejecting(laps.AddFalse(outliers));
            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
            var lone = doubted.Examine(choice).Odds.Where(one => choice.IsKept[one.Innovation.Index]);
            return lone.Min(one => one.LogOdds) > 4 && CloseCall.In(doubted, choice) is not null;
        });

        Assert.Equal(isDoubted, calls.Any());
    }

    [Fact]
    public void Never_settling()
    {
        var laps = new Laps(inSpace: false);
        var all = laps.Rejecting();

        var doubts = DoubtsOf(laps, all.SettledAt(all.Fit!, isCutShort: true));

        Assert.Equal(["its choice of outliers never settled"], doubts);
    }

    /// <summary>The route has a gap at pose 90, and so many true closures cross it.</summary>
    private static Laps InTwoParts(bool inSpace, int closures)
    {
        var laps = new Laps(inSpace).Without((from, to) => from < 90 && to >= 90);
        Enumerable.Range(0, closures).ToList().ForEach(i => laps.Add(35 + 12 * i, 95 + 12 * i));
        return laps;
    }

    private static string[] DoubtsOf(Laps laps, Selection choice, List<int>? strained = null) =>
        [.. new Doubts(new(laps.Graph, Trust.Default), [new(choice, 0)], strained ?? []).All];
}
