using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>
/// The route has too many jerks for a skid to be a leap. One closure alone closes its first lap, which is so loose
/// that the skid misfits by little.
/// </summary>
public class RobustStepRepairTests
{
    private const string Kept = "it kept the odometry from pose 30 to pose 31, although a loop would close better";

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_skid_is_overruled_if_its_loop_is_out_by_just_that(bool inSpace, bool isReversed)
    {
        var laps = Jerky(inSpace).Corrupt(30, 31, Laps.Turn(0.6)).Reversed((_, _) => isReversed);

        var (result, rejected) = laps.Solve();

        Assert.Empty(new DoubtedGraph(laps.Graph, Trust.Default).Leaps);
        Assert.Equal([isReversed ? (31, 30) : (30, 31)], rejected);
        Assert.Contains("it overruled the odometry", result.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_true_turn_that_is_just_as_rough_is_kept_with_no_warning(bool inSpace)
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var (result, rejected) = Jerky(inSpace, seed).Moved(pose => Laps.Turn(pose > 30 ? 0.6 : 0)).Solve();

            Assert.Empty(rejected);
            Assert.Null(result.Message);
        }
    }

    [Fact]
    public void Two_skids_in_two_loops_are_both_overruled()
    {
        var laps = Jerky(inSpace: false, laps: 5).Without((from, to) => to > from + 1 && from is > 120 and not 200);

        laps.Corrupt(30, 31, Laps.Turn(0.6)).Corrupt(230, 231, Laps.Turn(-0.6));

        Assert.Equal([(30, 31), (230, 231)], laps.Solve().Rejected);
    }

    [Fact]
    public void Trusted_odometry_is_kept_with_a_warning()
    {
        var (result, rejected) = Jerky(inSpace: false).Corrupt(30, 31, Laps.Turn(0.6)).Solve(Trust.Odometry);

        Assert.DoesNotContain((30, 31), rejected);
        Assert.Contains(Kept, result.Message);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Among_false_closures_the_only_one_across_a_spin_comes_back(bool inSpace, bool isReversed)
    {
        var laps = Jerky(inSpace).Corrupt(30, 31, Laps.Turn(2.5));
        var expected = laps.AddFalse(5).Append((30, 31));

        var rejected = laps.Reversed((_, _) => isReversed).Solve().Rejected;

        Assert.Equal(expected.Select(ids => isReversed ? (ids.Item2, ids.Item1) : ids).Order(), rejected);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(3, false)]
    public void The_closure_must_fit_the_repair_as_a_true_one_would(double metresOut, bool isFound)
    {
        var laps = Jerky(inSpace: false).Corrupt(30, 31, Laps.Turn(2.5)).Corrupt(0, 60, Laps.Shift(metresOut));
        var repairs = new StepRepairs(new(laps.Graph, Trust.Default), Laps.Auto);

        Assert.Equal(isFound, repairs.In(laps.Rejecting((0, 60))) is not null);
    }

    [Fact]
    public void No_solve_is_spent_on_closures_that_no_repair_brings_near()
    {
        var laps = Jerky(inSpace: false).Without((from, to) => (from, to) == (0, 60));
        var falseOnes = laps.AddLookAlike(20, 50, 3);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var selection = laps.Rejecting(falseOnes);
        var unused = new RefiningSolver("unused", _ => throw new InvalidOperationException("it was solved"));

        Assert.Null(new StepRepairs(doubted, unused).In(selection));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_noisiest_step_of_a_well_checked_route_is_kept(bool inSpace)
    {
        for (var seed = 1; seed <= 40; seed++)
        {
            Assert.Empty(new Laps(inSpace, seed, closedEvery: 1).Solve().Rejected);
        }
    }

    [DataTheory]
    [InlineData("CSAIL", 487, 0.5)]
    [InlineData("CSAIL", 606, -0.5)]
    [InlineData("M3500", 2956, 0.5)]
    public void A_skid_in_a_real_loose_loop_is_found_at_its_own_step(string name, int from, double radians)
    {
        var graph = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireMeasurements();
        var step = new Route(graph.Topology).StepAfter[from];
        var skid = new FalseClosure(from, from + 1, graph.MotionOf(step).Compose(Laps.Turn(radians)), step);
        var skidded = graph.WithOutliers([skid], [], [step]).Graph;

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(skidded);

        Assert.Equal([(from, from + 1)], result.Rejected!.Select(index => Laps.IdsOf(skidded, index)));
    }

    /// <summary>It truly turns by 0.15 rad more at every tenth step, and once by 1.2.</summary>
    private static Laps Jerky(bool inSpace, int seed = 1, int laps = 3) =>
        new Laps(inSpace, seed, laps: laps, noise: 3)
            .Without((from, to) => to > from + 1 && from is > 0 and < Laps.PerLap)
            .Moved(pose => Laps.Turn((pose + 4) / 10 * 0.15 + (pose > 100 ? 1.2 : 0)));
}
