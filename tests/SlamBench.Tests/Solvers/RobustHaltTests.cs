using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A robot that truly stands still or turns on the spot, as suddenly as odometry fails.</summary>
public class RobustHaltTests
{
    private const int At = 30;

    [Theory]
    [InlineData(8, 1)]
    [InlineData(9, 0)]
    public void Only_a_halt_of_up_to_eight_steps_is_as_likely_false_as_true(int steps, int shortLeaps)
    {
        var doubted = new DoubtedGraph(Halting(new(inSpace: false), steps).Graph, Trust.Default);

        Assert.Equal((1, shortLeaps), (doubted.Leaps.Count, doubted.ShortLeaps.Count));
    }

    [Theory]
    [InlineData(false, 9, 0)]
    [InlineData(true, 9, 0)]
    [InlineData(false, 12, 0)]
    [InlineData(false, 12, 1)]
    [InlineData(false, 20, 0)]
    [InlineData(false, 20, 1)]
    public void One_closure_that_says_the_robot_drove_on_does_not_outvote_a_long_halt(
        bool inSpace, int steps, int turns)
    {
        var laps = Halting(OpenAtFirst(inSpace), steps, turns).Add(5, 55 + steps);

        var (result, rejected) = laps.Solve();

        Assert.Equal([(5, 55 + steps)], rejected);
        Assert.Contains("robust is unsure", result.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Closures_at_several_places_do(bool inSpace)
    {
        var laps = Halting(OpenAtFirst(inSpace), steps: 11).Add(0, 60).Add(12, 72).Add(24, 84);

        Assert.Equal([(At + 5, At + 6)], laps.Solve().Rejected);
    }

    /// <summary>No loop checks the first lap.</summary>
    private static Laps OpenAtFirst(bool inSpace) =>
        new Laps(inSpace).Without((from, to) => to > from + 1 && from < Laps.PerLap);

    private static Laps Halting(Laps laps, int steps, int turns = 0)
    {
        laps.Without((from, to) => to == from + 1 && from >= At && from < At + steps);
        var motion = Laps.Turn(Math.Tau * turns / steps);
        laps.Edges.AddRange(Enumerable.Range(At, steps).Select(pose => (pose, pose + 1, motion)));
        return laps;
    }
}
