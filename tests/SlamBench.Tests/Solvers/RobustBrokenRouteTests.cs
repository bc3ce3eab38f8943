using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Odometry that fails so badly that every closure across it is rejected.</summary>
public class RobustBrokenRouteTests
{
    public static TheoryData<bool> Spaces => [false, true];

    private static (int, int)[] AtFourPlaces => [(0, 60), (15, 75), (30, 90), (45, 105)];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Closures_at_several_places_outvote_a_smooth_step_that_missed_a_turn(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 15, laps: 2);
        var falseOnes = laps.AddFalse(3);

        var (result, rejected) = MissingTurn(laps, 50).Solve();

        Assert.Equal(falseOnes.Append((50, 51)).Order(), rejected);
        Assert.Contains("it overruled the odometry from pose 50 to pose 51", result.Message);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Two_missed_turns_in_separate_loops_are_both_found(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 15, laps: 4);

        Assert.Equal([(50, 51), (170, 171)], MissingTurn(MissingTurn(laps, 50), 170).Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Trusted_odometry_is_kept_with_a_warning_of_the_closures_that_agree(bool inSpace)
    {
        var (result, rejected) = MissingTurn(new(inSpace, closedEvery: 15, laps: 2), 50).Solve(Trust.Odometry);

        Assert.Equal(AtFourPlaces, rejected);
        Assert.Contains("4 loop closures that agree with one another, the first from pose 0", result.Message);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_break_lies_among_the_steps_that_all_closures_span(bool inSpace, bool isReversed)
    {
        var laps = MissingTurn(new(inSpace, closedEvery: 15, laps: 2), 50);
        var doubted = new DoubtedGraph(laps.Reversed((from, _) => isReversed && from == 15).Graph, Trust.Default);

        var broken = BrokenRoute.In(doubted, laps.Rejecting([.. AtFourPlaces, (75, 15)]))!;

        Assert.True(broken.IsSeenFromSeveralPlaces);
        Assert.Equal(4, broken.Closures.Count);
        Assert.Equal(doubted.Route.StepAfter[45..60], broken.Steps);
        Assert.Equal(1.5, broken.Gap.Rotation.Radians, 0.15);
    }

    [Fact]
    public void Steps_on_a_kept_loop_are_not_suspected()
    {
        var laps = MissingTurn(new(inSpace: false, closedEvery: 15, laps: 2), 50).Add(52, 57);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var broken = BrokenRoute.In(doubted, laps.Rejecting(AtFourPlaces))!;

        Assert.Equal([.. doubted.Route.StepAfter[45..52], .. doubted.Route.StepAfter[57..60]], broken.Steps);
    }

    [Fact]
    public void Closures_between_random_places_show_no_break()
    {
        (int From, int To)[] ids = [(5, 95), (17, 52), (30, 70), (41, 112), (44, 66)];
        var laps = ids.Aggregate(WithNoClosures(), (sum, one) => sum.Add(one.From, one.To, seemsTo: one.From));

        Assert.Null(BreakIn(laps, ids));
    }

    [Theory]
    [InlineData(21, true)]
    [InlineData(20, false)]
    public void Matches_of_recent_poses_show_no_break(int apart, bool isBroken)
    {
        var laps = WithNoClosures().Add(34, 34 + apart).Add(46, 46 + apart);

        Assert.Equal(isBroken, BreakIn(MissingTurn(laps, 50), (34, 34 + apart), (46, 46 + apart)) is not null);
    }

    [Fact]
    public void Closures_that_span_no_step_in_common_show_no_break()
    {
        var laps = WithNoClosures().Add(0, 30).Add(40, 70);

        Assert.Null(BreakIn(laps, (0, 30), (40, 70)));
    }

    [Fact]
    public void One_run_is_one_witness_and_shows_no_break()
    {
        var laps = WithNoClosures();

        Assert.Null(BreakIn(laps, laps.AddLookAlike(20, 66, 8)));
    }

    [Fact]
    public void A_long_run_does_not_outweigh_closures_at_separate_places()
    {
        var laps = new Laps(inSpace: false, closedEvery: 15, laps: 2);
        var run = laps.AddLookAlike(20, 66, 8);

        var broken = BreakIn(MissingTurn(laps, 50), [.. AtFourPlaces, .. run])!;

        Assert.Equal(AtFourPlaces, broken.Closures.Select(index => Laps.IdsOf(laps.Graph, index)).Order());
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(3, false)]
    public void Precise_closures_at_one_place_that_agree_within_the_drift_get_a_warning(int count, bool isWarned)
    {
        var (result, rejected) = MissingTurn(WithPreciseClosures(count), 50).Solve();

        Assert.Equal(PreciseIds(count), rejected);
        Assert.Equal(isWarned, result.Message?.Contains("closures that agree", StringComparison.Ordinal) == true);
    }

    [Fact]
    public void They_lend_no_weight_to_a_closure_elsewhere_that_agrees_only_loosely()
    {
        var laps = WithPreciseClosures(4, drift: 10).Add(0, 110).Corrupt(0, 110, Laps.Shift(3));

        var broken = BreakIn(MissingTurn(laps, 50), [.. PreciseIds(4), (0, 110)])!;

        Assert.False(broken.IsSeenFromSeveralPlaces);
        Assert.Equal(PreciseIds(4), broken.Closures.Select(index => Laps.IdsOf(laps.Graph, index)).Order());
    }

    [Fact]
    public void They_outvote_a_step_if_that_leaves_the_route_smooth()
    {
        var laps = WithPreciseClosures(4).Corrupt(50, 51, Laps.Turn(1.5));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(PreciseIds(4)));

        Assert.Equal(doubted.Route.StepAfter[50], new FalseStep(doubted).Behind(BrokenRoute.In(doubted, all)!, all));
    }

    [Fact]
    public void A_slip_through_several_steps_is_cut_in_the_middle()
    {
        var laps = new Laps(inSpace: false, closedEvery: 15, laps: 2);
        Enumerable.Range(49, 5).ToList().ForEach(pose => laps.Corrupt(pose, pose + 1, Laps.Shift(1)));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(AtFourPlaces));

        Assert.Equal(doubted.Route.StepAfter[51], new FalseStep(doubted).Behind(BrokenRoute.In(doubted, all)!, all));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void Most_closures_must_still_fit_once_the_step_is_gone(int displaced, bool isMended)
    {
        var laps = MissingTurn(new(inSpace: false, closedEvery: 15, laps: 2), 50);
        Enumerable.Range(61, 50).ToList().ForEach(pose => laps.Add(pose, pose + 5));
        laps.Displace(AtFourPlaces.Take(displaced).Select(ids => ids.Item1), metres: 8);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(AtFourPlaces));
        var step = doubted.Route.StepAfter[50];
        List<int> closures = [.. doubted.Closures.Where(index => !all.IsKept[index])];
        var broken = new BrokenRoute(closures, [step], Pose3.Identity, IsSeenFromSeveralPlaces: true);

        Assert.Equal(isMended, broken.MendedAt(doubted, Laps.Auto, all, step) is not null);
    }

    [DataTheory]
    [InlineData("CSAIL", 271, 9)]
    [InlineData("CSAIL", 973, 4)]
    [InlineData("CSAIL", 22, 12)]
    [InlineData("CSAIL", 769, 6)]
    [InlineData("CSAIL", 851, 16)]
    public void A_real_map_survives_tracking_that_is_lost_in_a_turn(string name, int from, int count)
    {
        var graph = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireMeasurements();
        var steps = new Route(graph.Topology).StepAfter[from..(from + count)];
        var frozen = steps.Select((step, i) => new FalseClosure(from + i, from + i + 1, Pose3.Identity, step));

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(graph.WithOutliers([.. frozen], [], steps).Graph);

        var metres = MapDistance.Between(result.Answer!.InSpace.Poses, SolverCatalog.Optimum(graph)!.InSpace.Poses);
        Assert.InRange(metres, 0, 0.5);
        Assert.Contains("it overruled", result.Message);
    }

    private static BrokenRoute? BreakIn(Laps laps, params (int, int)[] rejected) =>
        BrokenRoute.In(new(laps.Graph, Trust.Default), laps.Rejecting(rejected));

    private static Laps WithNoClosures() => new Laps(inSpace: false, laps: 2).Without((from, to) => to > from + 1);

    private static (int, int)[] PreciseIds(int count) => [.. Enumerable.Range(20, count).Select(pose => (pose, 80))];

    /// <summary>Odometry is far noisier than those closures, and says so. Loops at the end show the scale.</summary>
    private static Laps WithPreciseClosures(int count, double drift = 1)
    {
        var laps = new Laps(inSpace: false, laps: 3, noise: 0.01) { OdometryInformation = 1e-4 / (drift * drift) };
        laps.Without((from, to) => to == from + 1 || from < 90);
        laps.Edges.AddRange(new Laps(inSpace: false, noise: drift).Edges.Where(edge => edge.To == edge.From + 1));
        Array.ForEach(PreciseIds(count), ids => laps.Add(ids.Item1, ids.Item2));
        return laps;
    }

    /// <summary>The robot spins on the spot after a pose, and odometry goes on as if it had not.</summary>
    private static Laps MissingTurn(Laps laps, int pose)
    {
        var pivot = Laps.At(pose + 1).Compose(Laps.Turn(1.5)).Compose(Laps.At(pose + 1).Inverse());
        foreach (var (i, (from, to, motion)) in laps.Edges.Index().ToList())
        {
            if (to > from + 1 && from <= pose && pose < to)
            {
                laps.Edges[i] = (from, to, Laps.At(from).Between(pivot.Compose(Laps.At(from))).Compose(motion));
            }
        }

        return laps;
    }
}
