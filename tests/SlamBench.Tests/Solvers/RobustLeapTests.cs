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
    public void A_true_leap_in_a_loose_loop_is_kept_with_a_warning()
    {
        var laps = new Laps(inSpace: false, closedEvery: 60, noise: 3);

        var (result, rejected) = WithFramesDropped(laps, 1).Solve();

        Assert.Empty(rejected);
        Assert.Contains("it kept the odometry from pose 30 to pose 31, which is quite unlike", result.Message);
    }

    /// <summary>Pose 30 is followed by a later one, and the ids close up.</summary>
    private static Laps WithFramesDropped(Laps laps, int count)
    {
        laps.IdOf = pose => pose > 30 ? pose - count : pose;
        return laps.Without((from, to) => IsDropped(from) || IsDropped(to)).Add(30, 31 + count);

        bool IsDropped(int pose) => pose > 30 && pose <= 30 + count;
    }

    private static (int, int)[] LeapsOf(Laps laps)
    {
        var graph = laps.Graph;
        return [.. Leaps.Of(graph, new(graph.Topology)).Keys.Select(step => Laps.IdsOf(graph, step)).Order()];
    }
}
