using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A wheel that slips through several steps.</summary>
public class RobustLongSlipTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(false, 2, true)]
    [InlineData(true, 3, true)]
    [InlineData(false, 30, true)]
    [InlineData(false, 31, false)]
    public void Up_to_thirty_steps_of_shift_or_turn_are_one_leap(bool inSpace, int steps, bool isLeap)
    {
        var laps = Slip(Slip(new(inSpace), 30, steps, Laps.Shift(1)), 90, steps, Laps.Turn(0.3));

        Assert.Equal(isLeap ? [(30, 30 + steps), (90, 90 + steps)] : [], RobustLeapTests.LeapsOf(laps));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void The_true_steps_between_a_short_slip_and_a_long_one_are_no_leap(int first, int second)
    {
        var laps = Slip(Slip(new(inSpace: false), 30, first, Laps.Shift(1)), 37, second, Laps.Shift(1));

        Assert.Equal([(30, 30 + first), (37, 37 + second)], RobustLeapTests.LeapsOf(laps));
    }

    [Fact]
    public void The_true_steps_between_two_long_slips_are_no_leap()
    {
        var laps = Slip(Slip(new(inSpace: false), 30, 3, Laps.Shift(1)), 48, 3, Laps.Shift(1));

        Assert.Equal([(30, 33), (48, 51)], RobustLeapTests.LeapsOf(laps));
    }

    [Fact]
    public void A_slip_may_follow_straight_on_another()
    {
        var laps = Slip(Slip(new(inSpace: false), 30, 3, Laps.Shift(2)), 33, 10, Laps.Shift(-1));

        Assert.Contains(RobustLeapTests.LeapsOf(laps), leap => leap.Item2 == 43);
    }

    [Fact]
    public void An_uneven_slip_is_one_leap()
    {
        var laps = new Laps(inSpace: false).Corrupt(30, 31, Laps.Shift(3)).Corrupt(31, 32, Laps.Shift(1));

        Assert.Equal([(30, 32)], RobustLeapTests.LeapsOf(laps));
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(4, 0)]
    public void A_bend_that_the_robot_takes_four_times_is_no_leap(int bends, int leaps)
    {
        var laps = new Laps(inSpace: false);
        Enumerable.Range(1, bends).ToList().ForEach(bend => Slip(laps, 30 * bend, 3, Laps.Turn(0.5)));

        Assert.Equal(leaps, RobustLeapTests.LeapsOf(laps).Length);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(6, 0)]
    public void Bends_that_are_a_habit_hide_no_skid_of_under_half_their_length(int steps, int leaps)
    {
        var laps = Slip(new(inSpace: false), 10, steps, Laps.Turn(0.5));
        Enumerable.Range(1, 4).ToList().ForEach(bend => Slip(laps, 30 * bend, 12, Laps.Turn(0.5)));

        Assert.Equal(leaps, RobustLeapTests.LeapsOf(laps).Length);
    }

    [Fact]
    public void A_loop_that_only_refutes_the_bend_before_a_halt_does_not_bear_the_halt_out()
    {
        // The robot goes straight on for ten steps, and odometry reports none of it.
        var laps = new Laps(inSpace: false, laps: 2, noise: 4).Without((from, to) => to > from + 1 || from / 10 == 3);
        var steps = Enumerable.Range(0, 119).Select(at => at / 10 == 3 ? Laps.Shift(1) : laps.MotionOf(at, at + 1));
        laps.Edges.Add((0, 119, steps.Aggregate((sum, step) => sum.Compose(step))));
        laps.Edges.AddRange(Enumerable.Range(30, 10).Select(pose => (pose, pose + 1, Pose3.Identity)));

        // Short loops show the scale of the noise.
        Enumerable.Range(50, 60).ToList().ForEach(pose => laps.Add(pose, pose + 5));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var trial = LeapTrial.Of(doubted, laps.Rejecting(), Assert.Single(doubted.Leaps));

        Assert.Null(trial.Without);
        Assert.True(trial.IsDoubtful);
    }

    [Fact]
    public void A_loose_loop_bears_out_a_sharp_turn()
    {
        var laps = new Laps(inSpace: false, laps: 2, noise: 4).Without((from, to) => to > from + 1);
        laps.Corrupt(30, 31, Laps.Turn(1.5));
        var steps = Enumerable.Range(0, 119).Select(at => laps.MotionOf(at, at + 1));
        laps.Edges.Add((0, 119, steps.Aggregate((sum, step) => sum.Compose(step)).Compose(Laps.Shift(1, 1))));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var trial = LeapTrial.Of(doubted, laps.Rejecting(), Assert.Single(doubted.Leaps));

        Assert.Null(trial.Without);
        Assert.False(trial.IsDoubtful);
    }

    [Theory]
    [InlineData(31, 32, 0)]
    [InlineData(31, 31, 1)]
    public void Dropped_frames_explain_a_stretch_only_if_each_step_shows_them(int first, int last, int leaps)
    {
        var laps = Slip(new(inSpace: false), 30, 2, Laps.Shift(1));
        laps.IdOf = pose => pose + Math.Clamp(pose - first + 1, 0, last - first + 1);

        Assert.Equal(leaps, RobustLeapTests.LeapsOf(laps).Length);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_loose_loop_overrules_the_middle_of_a_long_leap(bool inSpace)
    {
        var laps = Slip(new(inSpace, closedEvery: 60), 30, 3, Laps.Shift(0.8));

        Assert.Equal([(31, 32)], laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Every_step_of_it_goes_where_closures_hold_the_poses(bool inSpace)
    {
        var laps = Slip(new(inSpace, closedEvery: 1), 90, 4, Laps.Shift(1));

        Assert.Equal([(90, 91), (91, 92), (92, 93), (93, 94)], laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(false, 1.2)]
    [InlineData(true, 1.2)]
    [InlineData(false, -1.2)]
    public void Tight_loops_find_it_on_a_route_that_is_too_jerky_for_leaps(bool inSpace, double metres)
    {
        var laps = Slip(Jerky(new(inSpace, closedEvery: 10)), 93, 3, Laps.Shift(metres));

        Assert.Empty(RobustLeapTests.LeapsOf(laps));
        Assert.Equal([(94, 95)], laps.Solve().Rejected);
    }

    [Fact]
    public void A_gap_that_smooths_no_suspect_shows_no_slip()
    {
        var laps = Slip(new(inSpace: false), 93, 3, Laps.Shift(1));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        Pose3[] poses = [.. Enumerable.Range(0, laps.PoseCount).Select(Laps.At)];
        var gap = GapOf(3, 0);
        HashSet<int> around = [.. doubted.Route.StepAfter[90..100]], elsewhere = [.. doubted.Route.StepAfter[80..90]];

        Assert.Equal(93, LongSlip.Among(doubted, around, poses, gap)!.From);
        Assert.Equal(93, LongSlip.Among(doubted, around, poses, gap.Inverse())!.From);

        // A closure in the middle leaves the rest of the slip with a true step on one side only.
        Assert.Equal(94, LongSlip.Among(doubted, [.. doubted.Route.StepAfter[94..100]], poses, GapOf(2, 0))!.From);
        Assert.Null(LongSlip.Among(doubted, elsewhere, poses, gap));
        Assert.Null(LongSlip.Among(doubted, around, poses, GapOf(1, 1.5)));
    }

    [Fact]
    public void The_one_slip_of_a_short_route_is_rare()
    {
        var laps = Slip(new(inSpace: false, laps: 1), 33, 3, Laps.Shift(1));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        Pose3[] poses = [.. Enumerable.Range(0, laps.PoseCount).Select(Laps.At)];

        // Pose 34 lies where pose 94 would.
        Assert.Equal(33, LongSlip.Among(doubted, [.. doubted.Route.StepAfter[30..40]], poses, GapOf(3, 0))!.From);
    }

    [Fact]
    public void A_lurch_that_the_route_often_makes_shows_no_slip()
    {
        var laps = new Laps(inSpace: false);
        Enumerable.Range(0, 6).ToList().ForEach(lurch => Slip(laps, 13 + 20 * lurch, 3, Laps.Shift(1.1)));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        Pose3[] poses = [.. Enumerable.Range(0, laps.PoseCount).Select(Laps.At)];

        Assert.Null(LongSlip.Among(doubted, [.. doubted.Route.StepAfter[90..100]], poses, GapOf(3, 0)));
    }

    [Fact]
    public void A_stretch_has_the_noise_of_all_its_steps()
    {
        var doubted = new DoubtedGraph(Slip(new(inSpace: false), 30, 3, Laps.Shift(1)).Graph, Trust.Default);
        var leap = Assert.Single(doubted.Leaps);

        var compared = Comparison.OfStretch(doubted, doubted.Graph.DeadReckoning().InSpace, leap, leap.Motion);

        Assert.Equal(3 * 0.005 * 0.005, compared.Noise.TurnTurn.Z.Z, 1e-12);
        Assert.InRange(compared.Error.Shift.Length, 0, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Each_stretch_chains_its_own_steps_and_those_beside_it(bool inSpace)
    {
        var laps = new Laps(inSpace, noise: 20);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var stretches = Stretch.StepsOf(doubted.Graph, doubted.Route).Single(step => step.From == 30).Extensions(8);

        Assert.Equal(Enumerable.Range(2, 7), stretches.Select(stretch => stretch.Length));
        foreach (var stretch in stretches)
        {
            Assert.Equal(stretch.Steps.Last(), stretch.LastStep);
            AssertChains(stretch.Motion, Enumerable.Range(30, stretch.Length));
            AssertChains(stretch.AsBefore, Enumerable.Repeat(29, stretch.Length));
            AssertChains(stretch.AsAfter, Enumerable.Repeat(stretch.To, stretch.Length));
        }

        void AssertChains(Pose3 found, IEnumerable<int> poses)
        {
            var steps = poses.Select(pose => laps.MotionOf(pose, pose + 1));
            Assert.InRange(Smoothness.Apart(found, steps.Aggregate((sum, step) => sum.Compose(step))), 0, 1e-12);
        }
    }

    /// <summary>The motion of the world that shifts pose 94 in its own frame.</summary>
    private static Pose3 GapOf(double x, double y) =>
        Laps.At(94).Compose(Laps.Shift(x, y)).Compose(Laps.At(94).Inverse());

    private static Laps Slip(Laps laps, int from, int steps, Pose3 error) =>
        Enumerable.Range(from, steps).Aggregate(laps, (slipped, pose) => slipped.Corrupt(pose, pose + 1, error));

    /// <summary>Every fifth pose lies off the route, in both directions.</summary>
    private static Laps Jerky(Laps laps) => laps.Moved(pose => pose % 5 == 0 ? Laps.Shift(0.2, 0.2) : Pose3.Identity);
}
