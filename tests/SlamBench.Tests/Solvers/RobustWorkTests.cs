using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What <c>robust</c> leaves unsolved because it could not change the choice.</summary>
public class RobustWorkTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(0.15, false)]
    [InlineData(1.5, true)]
    public void A_step_is_cut_only_if_its_misfit_could_be_confirmed(double metres, bool isCut)
    {
        var laps = new Laps(inSpace: false, laps: 9).Corrupt(30, 31, Laps.Shift(metres));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var misfit = doubted.Examine(all).Inliers.Max(one => one.Distance) / (3 * all.Fit!.NoiseScale);

        var work = WorkOf(doubted, () => new FalseStep(doubted).In(all));

        Assert.True(misfit > 10);
        Assert.Equal(isCut, work > 0);
    }

    [Fact]
    public void Nothing_is_peeled_where_the_worst_closures_carry_too_little()
    {
        var laps = new Laps(inSpace: false).Corrupt(20, 80, Laps.Shift(0.1));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var worst = doubted.Examine(all).Inliers.Max(one => one.Distance);

        Assert.InRange(worst / all.Fit!.Chi2, 0.1, 0.3);
        Assert.Equal(0, WorkOf(doubted, () => new Peeling(doubted, new(doubted)).From(all)));
    }

    [Fact]
    public void Nothing_is_peeled_where_that_could_not_rival_a_tighter_choice()
    {
        var laps = new Laps(inSpace: false);
        Enumerable.Range(0, 20).ToList().ForEach(i => laps.Corrupt(4 * i, 4 * i + 60, Laps.Shift(i < 2 ? 2 : 1)));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        Assert.NotEmpty(doubted.Examine(all).Inliers);

        Assert.Equal(0, WorkOf(doubted, () => new Peeling(doubted, new(doubted)).From(all, mostScale: 4)));
        Assert.NotEqual(0, WorkOf(doubted, () => new Peeling(doubted, new(doubted)).From(all)));
    }

    [Fact]
    public void A_stage_of_peeling_is_solved_once()
    {
        var laps = new Laps(inSpace: false, closedEvery: 6);
        laps.Corrupt(30, 90, Laps.Shift(3)).Corrupt(6, 66, Laps.Shift(1));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        var peeling = new Peeling(doubted, new(doubted));
        var last = peeling.From(laps.Rejecting((30, 90)))[^1];
        Assert.NotEmpty(doubted.Examine(all).Inliers);

        Assert.Equal(0, WorkOf(doubted, () => Assert.Same(last, peeling.From(all)[^1])));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Outliers_are_separate_unless_they_could_be_drift_or_a_true_loop(bool inSpace)
    {
        (int, int)[] apart = [(0, 60), (24, 84), (48, 108), (72, 132)];
        (int, int)[] inRow = [.. Enumerable.Range(10, 12).Select(i => (2 * i, 2 * i + 60))];

        Assert.Equal(new(AreSeparate: true, AreGross: false), Found(apart, _ => Laps.Shift(2)));
        Assert.Equal(new(AreSeparate: false, AreGross: false), Found(apart, _ => Laps.Shift(0.02)));
        Assert.Equal(new(true, AreGross: true), Found(apart, from => from < 30 ? Laps.Turn(2) : Laps.Shift(2)));
        Assert.Equal(default, Found(inRow, from => Laps.AlongX(2, from)));

        FoundOutliers Found((int From, int To)[] ids, Func<int, Pose3> errorAt)
        {
            var laps = new Laps(inSpace);
            Array.ForEach(ids, one => laps.Corrupt(one.From, one.To, errorAt(one.From)));
            return FoundOutliers.In(new(laps.Graph, Trust.Default), laps.Rejecting(ids));
        }
    }

    [Theory]
    [InlineData(0, 3, true, true)]
    [InlineData(2, 0, true, false)]
    [InlineData(20, 0, false, false)]
    public void The_optimum_of_all_is_sought_only_as_far_as_the_outliers_allow(
        double missed, double slipped, bool isTried, bool isFromNoGuess)
    {
        var laps = new Laps(inSpace: false).Corrupt(10, 70, Laps.Shift(missed)).Corrupt(40, 100, Laps.Shift(-missed));
        var graph = laps.Corrupt(130, 131, Laps.Shift(slipped)).Graph;
        var wasSolvedWhole = false;
        var watched = new RefiningSolver("watched", refiner =>
        {
            wasSolvedWhole |= refiner.Dataset == graph;
            return Laps.Auto.SolveAlone(refiner.Dataset);
        });

        var ranked = Laps.SearchOf(new(graph, Trust.Odometry), watched).Run(null, isAffordable: true);

        Assert.Equal(isTried, ranked.Exists(one => one.Selection.KeepsAll));
        Assert.Equal(isFromNoGuess, wasSolvedWhole);
    }

    [Fact]
    public void Looser_odometry_is_given_up_when_it_gains_too_slowly()
    {
        var laps = new Laps(inSpace: false, closedEvery: 15).Corrupt(30, 90, Laps.Shift(3));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var looser = doubted.Weighted([.. doubted.Indices.Select(index => doubted.IsStep(index) ? 0.1 : 1)]);
        var (judge, all, choice) = (new Judge(doubted), laps.Rejecting(), laps.Rejecting((30, 90)));
        using var scope = Workspace.Open();
        Fit first = null!;
        var ofFirst = WorkOf(doubted, () => first = Fit.Of(looser, all)!);

        Assert.NotEqual(0, ofFirst);
        Assert.True(new Judge(looser).EvidenceOf(first.Settled) > judge.EvidenceOf(all));
        Assert.Equal(ofFirst, WorkOf(doubted, () => Assert.Null(LooserOdometry.Of(doubted, judge, all, choice))));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(6, true)]
    public void One_unchecked_closure_among_hundreds_needs_no_search(int lapCount, bool isChecked)
    {
        // The last lap drifts so far that its one closure could be anywhere.
        var last = (lapCount - 1) * Laps.PerLap;
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: lapCount + 1, noise: 20);
        var graph = laps.Without((from, to) => to - from > 1 && from >= last && from != last + 59).Graph;

        var found = NothingFalse.At(new(graph, Trust.Default), SolverCatalog.Optimum(graph)!)!;

        Assert.Equal(isChecked, found.IsChecked);
    }

    [Fact]
    public void A_gamble_that_the_rest_bear_out_is_not_tried_again()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, noise: 10);
        var wrong = laps.AddFalse(20);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var start = OdometryOf(doubted);
        var growth = new Growth(doubted);
        var once = WorkOf(doubted, () => Assert.Equal(wrong, Laps.RejectedBy(growth.From(start), doubted.Graph)));

        Assert.NotEmpty(growth.Gambles);
        Assert.InRange(WorkOf(doubted, () => new SecondGuessing(doubted, new(doubted)).From(start)), once, once + 1);
    }

    [Fact]
    public void A_gamble_that_nothing_else_checks_is_tried_again_unless_the_first_outcome_will_do()
    {
        var laps = new Laps(inSpace: false, closedEvery: 30, noise: 15);
        laps.AddFalse(5);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var start = OdometryOf(doubted);
        var once = WorkOf(doubted, () => new Growth(doubted).From(start));

        Assert.True(WorkOf(doubted, () => new SecondGuessing(doubted, new(doubted)).From(start)) > once + 1);
        Assert.Equal(once, WorkOf(doubted, () => new SecondGuessing(doubted, new(doubted)).From(start, _ => true)));
    }

    [Fact]
    public void Growth_that_keeps_all_is_not_examined_for_a_second_guess()
    {
        var doubted = new DoubtedGraph(new Laps(inSpace: false, closedEvery: 30).Graph, Trust.Default);
        var isAsked = false;

        var (best, _) = new SecondGuessing(doubted, new(doubted)).From(OdometryOf(doubted), _ => isAsked = true);

        Assert.Equal((true, false), (best.KeepsAll, isAsked));
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(4, true)]
    public void A_look_alike_is_sought_only_where_other_loops_could_show_the_noise(int closedEvery, bool isSought)
    {
        var laps = new Laps(inSpace: false, closedEvery: closedEvery).Corrupt(30, 31, Laps.Shift(3));
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        Assert.True(doubted.Examine(all).ShareOfWorstStep > 0.5);

        Assert.Equal(isSought, WorkOf(doubted, () => KeptLookAlikes.In(doubted, all)) > 0);
    }

    [Fact]
    public void A_search_that_ends_at_its_first_map_tries_no_gamble_again()
    {
        var laps = new Laps(inSpace: false, closedEvery: 30, noise: 15);
        laps.AddFalse(5);

        Assert.True(WorkIf(endsAtFirstMap: true) < WorkIf(endsAtFirstMap: false));

        // Both end before the later hypotheses, so only the gambles differ.
        int WorkIf(bool endsAtFirstMap)
        {
            var (doubted, asked) = (new DoubtedGraph(laps.Graph, Trust.Default), 0);
            var search = new HypothesisSearch(doubted, Laps.Plain) { EndsAt = _ => endsAtFirstMap || ++asked > 1 };
            var work = WorkOf(doubted, () => search.Run(null, isAffordable: false));
            Assert.True(search.HasEndedEarly);
            return work;
        }
    }

    [Fact]
    public void A_close_call_that_hardly_moves_the_map_is_passed_over()
    {
        var tried = Enumerable.Range(1, 60).Select(step =>
        {
            var laps = new Laps(inSpace: false, closedEvery: 6, noise: step % 2 == 0 ? 1.5 : 0.1);
            laps.Corrupt(30, 90, Laps.Shift((step % 2 == 0 ? 0.025 : 0.003) * step));
            var (doubted, without) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting((30, 90)));
            var isClose = doubted.Examine(without).Odds.Any(one => Math.Abs(one.LogOdds) < 4);
            return (isClose, IsSolved: WorkOf(doubted, () => Assert.Null(CloseCall.In(doubted, without))) > 0);
        }).ToList();

        Assert.Contains((true, true), tried);
        Assert.Contains((true, false), tried);
    }

    [Fact]
    public void Growth_gambles_while_it_creeps_along_a_noisy_route()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6, noise: 20);
        laps.AddFalse(60);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var growth = new Growth(doubted);

        growth.From(OdometryOf(doubted));

        // One safe closure at a time would take over 200.
        Assert.InRange(growth.Rounds, 1, 100);
    }

    [Fact]
    public void The_search_does_not_grow_a_crumpled_map()
    {
        var laps = new Laps(inSpace: false).Corrupt(130, 131, Laps.Shift(3));
        laps.AddFalse(10);

        // That would take about 100 more.
        Assert.InRange(laps.Solve().Result.Factorizations, 1, 330);
    }

    [Fact]
    public void A_choice_is_disputed_if_it_keeps_a_false_closure_or_rejects_a_true_one()
    {
        var laps = new Laps(inSpace: false).Corrupt(20, 80, Laps.Shift(1));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        Assert.False(IsDisputed(laps.Rejecting((20, 80))));
        Assert.True(IsDisputed(laps.Rejecting()));
        Assert.True(IsDisputed(laps.Rejecting((20, 80), (40, 100))));

        bool IsDisputed(Selection selection) => doubted.Examine(selection).IsDisputed;
    }

    [Fact]
    public void A_round_that_evicts_still_admits_what_is_harmless()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 5).Corrupt(20, 80, Laps.Shift(2));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var growth = new Growth(doubted);

        var grown = growth.From(laps.Rejecting((100, 160)));

        Assert.Equal([(20, 80)], Laps.RejectedBy(grown, doubted.Graph));
        Assert.Equal(2, growth.Rounds);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(0.02, 0)]
    public void A_substitute_is_tried_only_if_it_would_move_the_map(double metres, int tried)
    {
        var laps = new Laps(inSpace: false, noise: metres);
        laps.Without((from, to) => to - from > 1 && from is > 60 and not 110);
        laps.Add(111, 171).Corrupt(111, 171, Laps.Shift(0, metres));

        Assert.Equal(tried, Substitutes.In(new(laps.Graph, Trust.Default), laps.Rejecting((111, 171))).Count);
    }

    [Fact]
    public void Only_a_gamble_that_could_bend_the_graph_is_kept_for_a_second_guess()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 6, noise: 20);
        laps.AddFalse(60);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var growth = new Growth(doubted);
        growth.From(OdometryOf(doubted));

        Assert.NotEmpty(growth.Gambles);
        Assert.All(growth.Gambles, gamble =>
        {
            using var scope = Workspace.Open();
            Assert.True(Fit.Of(doubted, gamble.Before)!.OfCandidates([gamble.Index])[0].IsLoose(axes: 3));
        });
    }

    [Fact]
    public void A_sound_map_with_rough_odometry_is_not_grown_again_at_the_stated_noise()
    {
        var laps = new Laps(inSpace: false) { Information = 1000 }.Corrupt(20, 80, Laps.Shift(1));

        var (choice, solves) = laps.Search();

        Assert.Equal((1, 0), (choice.RejectedCount, solves));
    }

    [DataTheory]
    [InlineData("public/kitti_05.g2o", 1, 30)]
    [InlineData("public3d/cubicle.g2o", 30, 100)]
    public void The_long_tails_of_a_clean_set_start_no_long_search(string path, int mostRejected, int mostWork)
    {
        var graph = GraphFile.Read(OutsideData.PathOf(path), new() { RepairInformation = true }).RequireMeasurements();

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(graph);

        Assert.InRange(result.Rejected!.Count, 0, mostRejected);
        Assert.InRange(result.Factorizations, 0, mostWork);
        Assert.Null(result.Message);
    }

    private static Selection OdometryOf(DoubtedGraph doubted)
    {
        bool[] steps = [.. doubted.Indices.Select(doubted.IsStep)];
        return new(steps, doubted.Graph.Keeping(steps).DeadReckoning());
    }

    private static int WorkOf(DoubtedGraph doubted, Action action)
    {
        var before = doubted.Work.Factorizations;
        action();
        return doubted.Work.Factorizations - before;
    }
}
