using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>One lap with no closure, so that only position fixes check its odometry.</summary>
public class RobustLeapAmongFixesTests
{
    private const string Overruled = "robust is unsure: it overruled the odometry from pose 30 to pose 31";
    private const string Kept = "robust is unsure: it kept the odometry from pose 30 to pose 31, although ";

    private static int[] Spread => [0, 10, 20, 38, 48, 58];

    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    [InlineData(false, false, false)]
    [InlineData(true, false, false)]
    public void A_false_step_is_overruled_and_costs_no_true_fix(bool inSpace, bool isReversed, bool isSkid)
    {
        var laps = OneLap(inSpace).AddFixes(Spread).Corrupt(30, 31, isSkid ? Laps.Turn(0.5) : Laps.Shift(2));

        var result = Solve(laps.Reversed((_, _) => isReversed));

        Assert.Equal([30], result.Rejected!);
        Assert.Equal(Overruled, result.Message);
        Assert.InRange(MetresOut(result), 0, 0.25);
    }

    [Fact]
    public void A_false_fix_beside_it_is_still_rejected()
    {
        var laps = OneLap().AddFixes(Enumerable.Range(0, 15).Select(i => 4 * i)).Corrupt(30, 31, Laps.Turn(0.5));
        laps.Fixes[3] = (12, new(40, 0, 0));

        Assert.Equal([30, laps.Edges.Count + 3], Solve(laps).Rejected!);
    }

    [Fact]
    public void Both_copies_of_a_repeated_step_go()
    {
        var laps = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5));
        laps.Edges.AddRange([.. laps.Edges]);

        Assert.Equal([60, 61], Solve(laps).Rejected!);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(27)]
    [InlineData(33)]
    public void A_true_corner_is_not_taken_for_the_skid(int corner)
    {
        var laps = OneLap().AddFixes(Spread).Moved(pose => Laps.Turn(pose > corner ? 0.47 : 0));

        Assert.Equal([30], Solve(laps.Corrupt(30, 31, Laps.Turn(0.5))).Rejected!);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_true_corner_gets_no_warning(bool inSpace)
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var result = Solve(OneLap(inSpace, seed).AddFixes(Spread).Moved(pose => Laps.Turn(pose > 30 ? 0.5 : 0)));

            Assert.Empty(result.Rejected!);
            Assert.Null(result.Message);
        }
    }

    [Fact]
    public void A_corner_that_no_fix_checks_gets_no_warning()
    {
        var laps = OneLap().AddFixes(0, 10, 20).Moved(pose => Laps.Turn(pose > 30 ? 0.5 : 0));

        Assert.Null(Solve(laps).Message);
    }

    [Fact]
    public void Trusted_odometry_is_kept_with_a_warning()
    {
        var result = Solve(OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5)), Trust.Odometry);

        Assert.DoesNotContain(30, result.Rejected!);
        Assert.StartsWith(Kept, result.Message);
    }

    [Theory]
    [InlineData(1, "1 prior that it rejected would fit")]
    [InlineData(3, "3 priors that it rejected would fit")]
    [InlineData(4, Overruled)]
    public void Only_four_or_more_rejected_fixes_outvote_a_step(int count, string doubt)
    {
        var beyond = Enumerable.Range(0, count).Select(i => 59 - 6 * i);
        var laps = OneLap().AddFixes(Enumerable.Range(0, 20)).AddFixes(beyond);

        var result = Solve(laps.Corrupt(30, 31, Laps.Turn(1)));

        Assert.Equal(count >= 4 ? [30] : Enumerable.Range(laps.Edges.Count + 20, count), result.Rejected!);
        Assert.Contains(doubt, result.Message);
    }

    [Fact]
    public void A_repair_that_leaves_a_poor_fit_is_only_warned_of()
    {
        var laps = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5));
        laps.Information = 20;

        var found = Search(laps).Found!;

        Assert.DoesNotContain(false, found.Choice.IsTrue);
        Assert.Equal((true, false), (found.LogOdds > RepairOdds.Clear, found.IsClear));
    }

    [Fact]
    public void A_repair_that_costs_a_fix_is_only_warned_of()
    {
        var laps = OneLap().AddFixes(Enumerable.Range(0, 10).Select(i => 6 * i)).Corrupt(30, 31, Laps.Turn(0.5));
        laps.Fixes[2] = (12, laps.Fixes[2].Position + new Point3(0.7, 0, 0));
        var graph = laps.Graph;
        var optimum = SolverCatalog.Optimum(graph)!;
        var chi2 = graph.Chi2(optimum);
        var all = new FixChoice([.. laps.Fixes.Select(_ => true)], optimum, chi2, chi2, NoiseScale: 1);

        var found = new LeapAmongFixes(new(graph, Trust.Default), [], all).FindLikeliest()!;

        Assert.Equal([2], all.KeptBeyond(found.Choice));
        Assert.Equal((true, false), (found.LogOdds > RepairOdds.Clear, found.IsClear));
    }

    [Fact]
    public void Doubts_of_the_closures_and_of_the_fixes_form_one_list()
    {
        var laps = OneLap().AddFixes(Enumerable.Range(0, 20).Select(i => 3 * i)).Add(2, 25, seemsTo: 2);

        var result = Solve(laps.Corrupt(40, 41, Laps.Turn(0.5)));

        Assert.Equal(
            "robust is unsure: it rejected 1 of the 1 loop closures; it overruled the odometry from pose 40 to pose 41",
            result.Message);
    }

    [Fact]
    public void A_kept_step_that_hardly_moves_the_map_is_not_named()
    {
        var laps = OneLap().AddFixes(Enumerable.Range(0, Laps.PerLap)).Corrupt(30, 31, Laps.Shift(0.6));

        Assert.Equal([30], Solve(laps).Rejected!);
        Assert.Null(Solve(laps, Trust.Odometry).Message);
    }

    [Theory]
    [InlineData(false, new[] { 0, 10, 20, 58 })]
    [InlineData(true, new[] { 0, 10, 20, 45, 58 })]
    [InlineData(true, new[] { 0, 10, 20, 56, 57, 58 })]
    public void A_step_is_kept_with_a_warning_if_the_fixes_cannot_hold_the_route(bool inSpace, int[] fixedPoses)
    {
        var result = Solve(OneLap(inSpace).AddFixes(fixedPoses).Corrupt(30, 31, Laps.Turn(0.3)));

        Assert.DoesNotContain(30, result.Rejected!);
        Assert.StartsWith(Kept, result.Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1000)]
    public void Understated_noise_seldom_makes_a_true_corner_look_false(double information)
    {
        var named = Enumerable.Range(1, 40).Count(seed =>
        {
            // One fix so near the corner says little of it.
            var laps = OneLap(seed: seed).AddFixes(0, 5, 10, 15, 20, 25, 30, 31);
            laps.Moved(pose => Laps.Turn(pose > 29 ? 0.2 : 0)).Information = information;
            return Solve(laps).Message?.Contains("the odometry", StringComparison.Ordinal) == true;
        });

        Assert.InRange(named, 0, 2);
    }

    [Fact]
    public void No_warning_is_left_of_the_strain_that_the_step_caused()
    {
        var laps = OneLap().AddFixes(Enumerable.Range(0, 20).Select(i => 3 * i)).AddLandmark(5, 6).Add(40, 45);

        var result = Solve(laps.Corrupt(30, 31, Laps.Turn(0.5)));

        Assert.Equal(Overruled, result.Message);
    }

    [Fact]
    public void A_step_that_closures_have_overruled_is_named_once()
    {
        var laps = new Laps(inSpace: false).AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5));

        var (result, rejected) = laps.Solve();

        Assert.Equal([(30, 31)], rejected);
        Assert.Equal(Overruled, result.Message);
    }

    [Fact]
    public void A_step_stays_if_the_route_would_be_free_to_turn_without_it()
    {
        var result = Solve(OneLap().AddFixes(0, 5, 10, 20, 30, 40, 50, 59, 59, 59, 59).Corrupt(57, 58, Laps.Shift(8)));

        Assert.DoesNotContain(57, result.Rejected!);
    }

    [Fact]
    public void As_the_odds_rise_a_step_is_warned_of_before_it_is_overruled()
    {
        var messages = Enumerable.Range(0, 16).Select(power =>
        {
            var laps = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5));
            laps.Information = 1e-3 * Math.Pow(1.5, power);
            return Solve(laps).Message?[..Kept.IndexOf(" from", StringComparison.Ordinal)];
        });

        Assert.Collection(
            messages.Distinct(),
            Assert.Null,
            message => Assert.StartsWith(message, Kept),
            message => Assert.StartsWith(message, Overruled));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_true_repair_fits_as_noise_would_whichever_way_its_edge_is_written(bool isReversed)
    {
        var laps = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Turn(0.5)).Reversed((_, _) => isReversed);

        var choice = Search(laps).Found!.Choice;

        Assert.DoesNotContain(false, choice.IsTrue);
        Assert.InRange(choice.NoiseScale, 0.1, 3);
    }

    [Fact]
    public void A_corner_that_the_fixes_bear_out_costs_one_descent()
    {
        var laps = OneLap().AddFixes(Spread).Moved(pose => Laps.Turn(pose > 30 ? 1.5 : 0));

        Assert.InRange(Search(laps).Factorizations, 1, 10);
    }

    [Fact]
    public void No_descent_is_spent_on_a_longer_leap_or_on_one_that_is_out_already()
    {
        var longer = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Shift(2)).Corrupt(31, 32, Laps.Shift(2));
        var single = OneLap().AddFixes(Spread).Corrupt(30, 31, Laps.Shift(2));

        Assert.Equal([(30, 32)], RobustLeapTests.LeapsOf(longer));
        Assert.Equal((0, 0), (Search(longer).Factorizations, Search(single, falseEdges: 30).Factorizations));
    }

    private static (RepairedLeap? Found, int Factorizations) Search(Laps laps, params int[] falseEdges)
    {
        var graph = laps.Graph;
        var rest = graph.Without(falseEdges);
        var choice = new FalseFixes(rest).From(SolverCatalog.Optimum(rest)!);
        var search = new LeapAmongFixes(new(graph, Trust.Default), falseEdges, choice);
        return (search.FindLikeliest(), search.Work.Factorizations);
    }

    private static Laps OneLap(bool inSpace = false, int seed = 1) => new(inSpace, seed, laps: 1);

    private static SolveResult Solve(Laps laps, Trust trust = Trust.Default) =>
        SolverCatalog.Find(SolverCatalog.Robust, trust: trust).Solve(laps.Graph);

    private static double MetresOut(SolveResult result) =>
        MapDistance.Between(result.Answer!.InSpace.Poses, Enumerable.Range(0, Laps.PerLap).Select(Laps.At));
}
