using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RobustLeapTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_leap_in_shift_or_turn_is_found_and_noise_is_not(bool inSpace)
    {
        var laps = new Laps(inSpace);
        Assert.Empty(LeapsOf(laps));

        laps.Corrupt(30, 31, Laps.Shift(1)).Corrupt(90, 91, Laps.Turn(0.4));
        Assert.Equal([(30, 31), (90, 91)], LeapsOf(laps));
    }

    [Fact]
    public void Many_leaps_are_how_the_robot_moves()
    {
        var laps = new Laps(inSpace: false);
        for (var pose = 5; pose < 170; pose += 10)
        {
            laps.Corrupt(pose, pose + 1, Laps.Shift(1));
        }

        Assert.Empty(LeapsOf(laps));
    }

    [Theory]
    [InlineData(false, 7, true)]
    [InlineData(true, 7, true)]
    [InlineData(false, 3, false)]
    public void On_a_rough_route_a_step_is_a_leap_if_no_other_comes_near_it(bool inSpace, double ratio, bool isLeap)
    {
        var (shifted, turned) = (new Laps(inSpace, noise: 0.1), new Laps(inSpace, noise: 0.1));
        for (var pose = 0; pose + 1 < shifted.PoseCount; pose++)
        {
            var size = pose == 31 ? ratio : pose % 2;
            shifted.Corrupt(pose, pose + 1, Laps.Shift(0.3 * size));
            turned.Corrupt(pose, pose + 1, Laps.Turn(0.1 * size));
        }

        Assert.Equal(isLeap ? [(31, 32)] : [], LeapsOf(shifted));
        Assert.Equal(isLeap ? [(31, 32)] : [], LeapsOf(turned));
    }

    [Fact]
    public void The_roughest_step_of_exact_data_is_no_leap()
    {
        var laps = new Laps(inSpace: false, noise: 1e-6).Corrupt(30, 31, Laps.Shift(1e-5));

        Assert.Empty(LeapsOf(laps));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_leap_is_overruled_by_a_loop_that_is_too_loose_to_overrule_another_step(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 60).Corrupt(30, 31, Laps.Shift(2.5));

        Assert.Equal([(30, 31)], laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_few_closures_that_put_a_leap_right_are_not_taken_for_a_look_alike_place(bool inSpace)
    {
        for (var seed = 1; seed <= 5; seed++)
        {
            var laps = new Laps(inSpace, seed, closedEvery: 3, laps: 2).Corrupt(103, 104, Laps.Shift(3));

            Assert.Equal([(103, 104)], laps.Solve().Rejected);
        }
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_true_leap_that_its_loop_bears_out_is_kept_with_no_warning(bool inSpace)
    {
        var (result, rejected) = WithFramesDropped(new(inSpace), 4).Solve();

        Assert.Empty(rejected);
        Assert.Null(result.Message);
    }

    [Fact]
    public void A_true_leap_in_a_loose_loop_is_kept_with_a_warning_if_the_map_depends_on_it()
    {
        var (result, rejected) = WithFramesDropped(new(inSpace: false, closedEvery: 60, noise: 3), 1).Solve();
        Assert.Equal((0, null), (rejected.Length, result.Message));

        (result, rejected) = WithFramesDropped(new(inSpace: false, closedEvery: 60, noise: 8), 3).Solve();

        Assert.Empty(rejected);
        Assert.Contains("it kept the odometry from pose 30 to pose 31, which is quite unlike", result.Message);
    }

    [Theory]
    [InlineData(false, 90, true)]
    [InlineData(true, 90, true)]
    [InlineData(false, 177, false)]
    public void A_jump_on_no_loop_gets_a_warning_if_the_map_depends_on_it(bool inSpace, int from, bool isWarned)
    {
        var laps = new Laps(inSpace).Without((a, b) => b > a + 1).Corrupt(from, from + 1, Laps.Shift(0, 2));

        Assert.Equal(isWarned, laps.Solve().Result.Message?.Contains("quite unlike", StringComparison.Ordinal) == true);
        Assert.Null(laps.Solve(Trust.Odometry).Result.Message);
    }

    [Fact]
    public void A_sharp_turn_on_no_loop_gets_none()
    {
        var laps = new Laps(inSpace: false).Without((from, to) => to > from + 1).Corrupt(90, 91, Laps.Turn(1));

        Assert.Equal([(90, 91)], LeapsOf(laps));
        Assert.Null(laps.Solve().Result.Message);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void False_closures_that_are_rejected_cast_no_doubt_on_a_true_leap(bool inSpace)
    {
        var laps = WithFramesDropped(new(inSpace), 4).Add(50, 80, seemsTo: 50).Add(100, 135, seemsTo: 100);

        var (result, rejected) = laps.Solve();

        Assert.Equal((2, null), (rejected.Length, result.Message));
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 3)]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    public void A_corner_that_the_robot_takes_four_times_either_way_is_no_leap(bool inSpace, int corners)
    {
        var laps = WithCorners(new(inSpace), corners);

        Assert.Equal(corners < 4 ? corners : 0, LeapsOf(laps).Length);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Many_corners_do_not_hide_a_skid(bool inSpace)
    {
        var laps = WithCorners(new(inSpace), 16).Corrupt(34, 35, Laps.Turn(0.4));

        Assert.Equal([(34, 35)], LeapsOf(laps));
    }

    [Theory]
    [InlineData(false, 1, true)]
    [InlineData(true, 1, true)]
    [InlineData(false, 0.3, false)]
    public void A_slip_sideways_stands_out_on_a_jerky_route_if_it_is_as_large(bool inSpace, double slip, bool isLeap)
    {
        var laps = new Laps(inSpace, noise: 0.1).Without((from, to) => to - from > 1);
        for (var pose = 0; pose + 1 < laps.PoseCount; pose++)
        {
            laps.Corrupt(pose, pose + 1, Laps.Shift(pose % 2 * 0.5));
        }

        Assert.Equal(isLeap ? [(30, 31)] : [], LeapsOf(laps.Corrupt(30, 31, Laps.Shift(0.5, slip))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_loop_bears_a_leap_out_only_by_the_larger_of_the_scales_with_and_without_it(int seed)
    {
        // The closures and the steps between them are nearly exact, so without the leap the noise seems to be nothing.
        var laps = new Laps(inSpace: false, seed, laps: 2, noise: 12);
        laps.Without((from, to) => to - from > 1 || from % 60 < 4);
        var exact = new Laps(inSpace: false, closedEvery: 1, laps: 2, noise: 0.1);
        laps.Edges.AddRange(exact.Edges.Where(edge => edge.From % 60 < 4));
        var doubted = new DoubtedGraph(WithFramesDropped(laps, 3).Graph, Trust.Default);

        Assert.True(LeapTrial.Of(doubted, laps.Rejecting(), Assert.Single(doubted.Leaps)).IsDoubtful);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_step_whose_ids_or_noise_show_dropped_frames_is_no_leap(bool inSpace)
    {
        var laps = WithFramesDropped(new(inSpace), 3);
        var graph = laps.Graph;
        var leap = Assert.Single(new DoubtedGraph(graph, Trust.Default).Leaps).Steps.Single();
        var noisier = graph.Weighted([.. graph.Topology.PoseEdges.Select((_, edge) => edge == leap ? 0.25 : 1)]);
        laps.IdOf = pose => pose;

        Assert.Empty(new DoubtedGraph(noisier, Trust.Default).Leaps);
        Assert.Empty(LeapsOf(laps));
    }

    [Theory]
    [InlineData(false, 20)]
    [InlineData(true, 20)]
    [InlineData(false, 40)]
    public void A_true_corner_is_not_overruled_for_a_skid_in_its_loop(bool inSpace, int corner)
    {
        var laps = new Laps(inSpace, laps: 2).Without((from, to) => to > from + 1 && from > 0)
            .Moved(pose => Laps.Turn(pose > corner ? 0.5 : 0))
            .Corrupt(30, 31, Laps.Turn(0.9));

        Assert.Equal(2, LeapsOf(laps).Length);
        Assert.Equal([(30, 31)], laps.Solve().Rejected);
    }

    [Fact]
    public void Ids_in_no_order_show_no_dropped_frames() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        int[] ids = [.. Enumerable.Range(0, 3 * Laps.PerLap)];
        new Random(seed).Shuffle(ids);
        var laps = new Laps(inSpace: false) { IdOf = pose => ids[pose] }.Corrupt(30, 31, Laps.Shift(1));

        Assert.Equal([(ids[30], ids[31])], LeapsOf(laps));
    });

    [Fact]
    public void Rounding_in_exact_data_is_no_leap() =>
        Assert.Empty(LeapsOf(new Laps(inSpace: false, noise: 1e-9).Corrupt(30, 31, Laps.Shift(1e-6))));

    [Fact]
    public void The_noise_of_a_short_route_is_no_leap() => Assert.All(Enumerable.Range(1, 30), seed =>
        Assert.Empty(LeapsOf(new Laps(inSpace: false, seed, laps: 1).Without((from, to) => to > 13))));

    /// <summary>Every tenth step is a turn on the spot, to the left and to the right by turns.</summary>
    private static Laps WithCorners(Laps laps, int count)
    {
        for (var corner = 1; corner <= count; corner++)
        {
            var (from, to) = (10 * corner, 10 * corner + 1);
            laps.Corrupt(from, to, laps.MotionOf(from, to).Between(Laps.Turn(corner % 2 == 0 ? 0.8 : -0.8)));
        }

        return laps;
    }

    /// <summary>Pose 30 is followed by a later one, and the ids close up.</summary>
    private static Laps WithFramesDropped(Laps laps, int count)
    {
        laps.IdOf = pose => pose > 30 ? pose - count : pose;
        return laps.Without((from, to) => IsDropped(from) || IsDropped(to)).Add(30, 31 + count);

        bool IsDropped(int pose) => pose > 30 && pose <= 30 + count;
    }

    internal static (int, int)[] LeapsOf(Laps laps)
    {
        var graph = laps.Graph;
        var leaps = new DoubtedGraph(graph, Trust.Default).Leaps;
        return [.. leaps.Select(leap => (IdOf(leap.From), IdOf(leap.To))).Order()];

        int IdOf(int pose) => (int)graph.PoseIds[pose].Number;
    }
}
