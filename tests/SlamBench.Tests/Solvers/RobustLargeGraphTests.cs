using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What keeps <c>robust</c> from taking a round for each of a large graph's closures.</summary>
public class RobustLargeGraphTests
{
    [Theory]
    [InlineData(18, -4, 3)]
    [InlineData(18, -8, 1)]
    [InlineData(9, -4, 1)]
    public void Mild_misfits_of_a_large_graph_go_together(int lapCount, double worst, int evicted)
    {
        using var scope = Workspace.Open();
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: lapCount);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var fit = Fit.Of(doubted, laps.Rejecting().Copy())!;
        var logOdds = doubted.Closures[100..103].Zip([worst, -1, -0.1]).ToDictionary();

        Assert.True(new Eviction(doubted).From(fit, one => logOdds.GetValueOrDefault(one.Index, 1)));

        Assert.Equal(evicted, fit.Selection.RejectedCount);
    }

    [Theory]
    [InlineData(100, 5, 96)]
    [InlineData(100, 4, 0)]
    [InlineData(8, 5, 0)]
    public void A_backlog_is_what_four_rounds_have_not_halved(int unlikely, int rounds, int backlog)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var (eviction, selection) = (new Eviction(doubted), laps.Rejecting().Copy());

        // Each is three times as bad as the next, so one goes in each round.
        var logOdds = doubted.Closures[..unlikely].Select((index, rank) => (index, -Math.Pow(3, rank))).ToDictionary();
        for (var round = 0; round < rounds; round++)
        {
            using var scope = Workspace.Open();
            eviction.From(Fit.Of(doubted, selection)!, one => logOdds.GetValueOrDefault(one.Index, 1));
        }

        Assert.Equal(backlog, eviction.Backlog);
    }

    [Fact]
    public void Growth_starts_from_dead_reckoning_if_the_solver_ends_further_out()
    {
        var doubted = new DoubtedGraph(new Laps(inSpace: false).Graph, Trust.Default);
        var elsewhere = new Laps(inSpace: false, seed: 2).Graph.DeadReckoning();
        var astray = new RefiningSolver("astray", _ => SolveResult.Of(SolveStatus.IterationLimit, elsewhere));

        var start = FirstInliers.Of(doubted, astray)!;

        Assert.InRange(doubted.Keeping(start.IsKept).Terms(start.Estimate).Sum(), 0, 1e-9);
    }

    [Fact]
    public void A_harmless_closure_on_the_line_gets_no_round_of_its_own()
    {
        var byMetres = Enumerable.Range(10, 60).Select(step => Math.Pow(1.04, step) / 5).Select(Grown);

        var (logOdds, isKept) = byMetres.First(one => one.LogOdds < 0.9);

        Assert.InRange(logOdds, 0.1, 0.9);
        Assert.False(isKept);

        static (double LogOdds, bool IsKept) Grown(double metres)
        {
            var laps = new Laps(inSpace: false, closedEvery: 1, laps: 18, noise: 2);
            var without = laps.Rejecting(laps.Displace([100], metres));
            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
            var odds = doubted.Examine(without).Odds.Single(one => !without.IsKept[one.Innovation.Index]);
            return (odds.LogOdds, new Growth(doubted).From(without).KeepsAll);
        }
    }

    [Fact]
    public void The_rest_of_a_short_run_waits_for_other_gambles_and_is_then_admitted()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 64, noise: 20)
            .Without((from, to) => to - from > 1 && from % 15 >= 4 && from > 10);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        bool[] steps = [.. doubted.Indices.Select(doubted.IsStep)];
        var growth = new Growth(doubted);

        var grown = growth.From(new(steps, doubted.Graph.Keeping(steps).DeadReckoning()));

        var gambles = growth.Gambles.FindAll(gamble => doubted.Company.ShortRunOf(gamble.Index).Count > 0);
        var firstRun = doubted.Company.ShortRunOf(gambles[0].Index);
        Assert.Equal((4, 1), (firstRun.Count, firstRun.Count(index => gambles[1].Before.IsKept[index])));
        Assert.DoesNotContain(firstRun, index => !grown.IsKept[index]);
    }

    [Theory]
    [InlineData(12, 200, 1.015)]
    [InlineData(18, 300, 1.01)]
    public void Near_misses_that_go_slowly_at_first_are_not_given_up(int lapCount, int count, double ratio)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: lapCount);
        (int, int)[] missed =
            [.. Enumerable.Range(0, count).SelectMany(i => laps.Displace([3 * i], 0.3 * Math.Pow(ratio, i)))];
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var nearMisses = doubted.Examine(laps.Rejecting(missed)).NearMisses;

        var grown = new Growth(doubted, nearMisses: nearMisses).From(laps.Rejecting());

        Assert.NotNull(grown.Fit);
        Assert.Equal(missed, Laps.RejectedBy(grown, doubted.Graph));
    }

    [Fact]
    public void A_well_checked_map_is_not_grown_again_at_the_stated_noise()
    {
        Assert.InRange(WorkAt(information: 30), 0, WorkAt(information: 1) + 5);

        static int WorkAt(double information)
        {
            var laps = new Laps(inSpace: false) { Information = information };
            var wrong = laps.AddFalse(40);
            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
            var ranked = Laps.SearchOf(doubted).Run(optimum: null, isAffordable: false);
            Assert.Equal(wrong, Laps.RejectedBy(ranked[0].Selection, doubted.Graph));
            return doubted.Work.Factorizations;
        }
    }

    [Fact]
    public void The_first_inliers_and_a_missed_loop_are_solved_only_roughly()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        laps.AddLookAlike(20, 50, count: 8);
        List<string> used = [];
        var plain = new PlainSolvers(Watched("thorough"), Watched("brief"), Watched("rough"));

        new HypothesisSearch(new(laps.Graph, Trust.Default), plain).Run(null, isAffordable: false);

        Assert.Equal(["rough", "rough"], used);

        RefiningSolver Watched(string name) => new(name, refiner =>
        {
            used.Add(name);
            return Laps.Auto.SolveAlone(refiner.Dataset);
        });
    }

    [DataTheory]
    [InlineData("public/M3500c.g2o", OutlierKind.Independent, 1500)]
    [InlineData("public/M3500c.g2o", OutlierKind.Consistent, 3000)]
    [InlineData("public3d/cubicle.g2o", OutlierKind.Independent, 550)]
    public void Three_false_closures_in_ten_start_no_long_search(string path, OutlierKind kind, int mostWork)
    {
        var problem = new AgainstOptimum(Read(path));
        var cell = new Cell(problem.Description.Label, default) { Outliers = 0.3 };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run: 1, kind);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(drawn.Dataset);

        var found = Rejection.Of(result.Rejected!, drawn.IsFalse!);
        Assert.InRange(Math.Min(found.Precision, found.Recall), 0.9, 1);
        Assert.InRange(result.Factorizations, 0, mostWork);
    }

    [DataTheory]
    [InlineData("public3d/sphere2500.g2o", 105)]
    [InlineData("public3d/torus3D.g2o", 110)]
    public void A_long_run_across_a_gap_is_not_given_up_for_a_chance_match(string path, int run)
    {
        var problem = new AgainstOptimum(Read(path));
        var cell = new Cell(problem.Description.Label, default) { Outliers = 0.1 };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run, OutlierKind.Sessions);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(drawn.Dataset);

        Assert.InRange(Rejection.Of(result.Rejected!, drawn.IsFalse!).Precision, 0.99, 1);
        Assert.InRange(result.Factorizations, 0, 400);
    }

    [DataFact]
    public void Long_tails_of_true_noise_are_soon_given_up_as_near_misses()
    {
        var doubted = new DoubtedGraph(Read("public3d/cubicle.g2o").Dataset, Trust.Default);
        var all = Fit.Settle(doubted, new(doubted.AllKept(), SolverCatalog.Optimum(doubted.Graph)!))!;
        var (terms, cut) = (doubted.Graph.Terms(all.Estimate), all.Copy());
        Connections.Reject(doubted, cut.IsKept, [.. doubted.Closures.OrderByDescending(i => terms[i]).Take(100)]);
        var growth = new Growth(doubted, nearMisses: doubted.Examine(Fit.Settle(doubted, cut)!).NearMisses);

        Assert.Null(growth.From(all).Fit);
        Assert.InRange(growth.Rounds, 1, 10);
    }

    private static RecordedFile Read(string path) => new(
        DatasetName.Expand(OutsideData.PathOf(path), new(), _ => { })[0], new() { RepairInformation = true }, _ => { });
}
