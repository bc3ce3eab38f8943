using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>One run of closures is all that closes a loop, and odometry leaps on the way round.</summary>
public class RobustLeapExchangeTests
{
    private static (int, int)[] Run => [(0, 60), (1, 61), (2, 62), (3, 63)];

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_run_outvotes_a_spin(bool inSpace, bool isReversed)
    {
        var laps = ClosedOnce(inSpace).Corrupt(30, 31, Laps.Turn(2.5));
        var falseOnes = laps.AddFalse(3);

        var (result, rejected) = laps.Reversed((from, to) => isReversed && to == from + Laps.PerLap).Solve();

        Assert.Equal(falseOnes.Append((30, 31)).Order(), rejected);
        Assert.Contains("it overruled the odometry from pose 30 to pose 31", result.Message);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(4, false)]
    public void The_run_must_fit_the_route_without_the_leap(double metresOut, bool isMended)
    {
        var laps = ClosedOnce(inSpace: false).Corrupt(30, 31, Laps.Shift(0, 3));
        laps.DisplaceAlike([0, 1, 2, 3], metresOut);

        Assert.Equal(isMended, Mended(laps, Run) is not null);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70)]
    public void A_longer_run_that_does_not_span_the_leap_is_passed_over(int from)
    {
        var laps = ClosedOnce(inSpace: false).Corrupt(50, 51, Laps.Turn(2.5));
        var beside = laps.AddLookAlike(from, from + 30, 6);

        var mended = Mended(laps, [.. Run, .. beside])!;

        Assert.Equal(beside.Append((50, 51)).Order(), Laps.RejectedBy(mended, laps.Graph));
    }

    [Fact]
    public void Other_closures_across_the_leap_come_back_with_the_run()
    {
        var laps = ClosedOnce(inSpace: false).Add(25, 85).Corrupt(30, 31, Laps.Turn(2.5));

        Assert.Equal([(30, 31)], Laps.RejectedBy(Mended(laps, [.. Run, (25, 85)])!, laps.Graph));
    }

    [Fact]
    public void The_nearest_step_that_was_overruled_comes_back()
    {
        var laps = new Laps(inSpace: false).Without((from, to) => to > from + 1 && from is not (0 or 100));

        var mended = Mended(laps.Corrupt(130, 131, Laps.Turn(2.5)), [(20, 21), (133, 134)])!;

        Assert.Equal((false, true), (IsKept(130), IsKept(133)));

        bool IsKept(int pose) => !Laps.RejectedBy(mended, laps.Graph).Contains((pose, pose + 1));
    }

    [DataTheory]
    [InlineData("kitti_05", 1000, 1.5)]
    [InlineData("kitti_05", 1821, -1.5)]
    [InlineData("kitti_05", 2064, 2.5)]
    public void A_spin_in_a_real_loop_is_found_at_its_own_step(string name, int from, double radians)
    {
        var rejected = TurnedStep.RejectedIn(name, from, radians, falseClosures: 7);

        Assert.Contains((from, from + 1), rejected);
    }

    private static Laps ClosedOnce(bool inSpace) =>
        new Laps(inSpace, closedEvery: 1, laps: 2).Without((from, to) => to > from + 1 && from > 3);

    private static Selection? Mended(Laps laps, (int, int)[] rejected)
    {
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        return LeapExchange.In(doubted, Laps.Auto, laps.Rejecting(rejected), Assert.Single(doubted.Leaps));
    }
}
