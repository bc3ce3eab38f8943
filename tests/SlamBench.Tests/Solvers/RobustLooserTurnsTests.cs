using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Files that understate the noise of their turns by far more than that of their shifts.</summary>
public class RobustLooserTurnsTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(false, 1e4, 0.4)]
    [InlineData(true, 1e4, 0.4)]
    [InlineData(false, 1e5, 1)]
    [InlineData(true, 1e5, 1)]
    public void Near_misses_that_such_turns_hide_are_rejected(bool inSpace, double understatedBy, double metres)
    {
        var laps = new Laps(inSpace, closedEvery: 1) { TurnInformation = understatedBy };
        var misses = laps.Displace(Enumerable.Range(0, 20).Select(i => 6 * i), metres);

        Assert.Equal(misses, laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Near_misses_that_are_so_many_as_to_hide_the_imbalance_are_rejected(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1) { TurnInformation = 1e3 };
        var misses = laps.Displace(Enumerable.Range(0, 40).Select(i => 3 * i), metres: 1);

        Assert.Null(Of(laps));
        Assert.Equal(misses, laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(1, 0.2, true)]
    [InlineData(1, 0.05, false)]
    [InlineData(100, 0.02, false)]
    public void Near_misses_that_stay_hidden_are_warned_of_if_the_shifts_of_odometry_are_as_stated(
        double information, double metres, bool isWarned)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1) { Information = information, TurnInformation = 1e4 };
        laps.Displace(Enumerable.Range(0, 40).Select(i => 3 * i), metres);

        var (result, rejected) = laps.Solve();

        Assert.Empty(rejected);
        Assert.Equal(isWarned, result.Message?.Contains("the translations that it kept have") == true);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(20, true)]
    public void Shifts_that_misfit_by_no_more_than_bias_explains_are_not_warned_of(double scale, bool isWarned)
    {
        var doubted = new DoubtedGraph(new Laps(inSpace: false).Graph, Trust.Default);

        Assert.Equal(isWarned, HypothesisSearch.AreShiftsUnexplained(doubted, new(100 * scale, 100, 50, 50)));
    }

    /// <summary>Once their turns are loose they have long tails, or leave nothing to tell the balance by.</summary>
    [DataTheory]
    [InlineData("public/MITb.g2o", 1)]
    [InlineData("public/CSAIL.g2o", 0.15)]
    [InlineData("public3d/smallGrid3D.g2o", 0.3)]
    public void A_few_true_closures_are_all_kept_where_all_noise_is_understated(string path, double share)
    {
        var file = DatasetName.Expand(OutsideData.PathOf(path), new(), _ => { })[0];
        var graph = new RecordedFile(file, new(), _ => { }).Dataset;
        var (edges, random) = (graph.Topology.PoseEdges, new Random(1));
        var sparse = graph.Weighted([.. edges.Select(_ => 1e3)])
            .Keeping([.. edges.Select(edge => edge.JoinsSuccessivePoses || random.NextDouble() < share)]);

        Assert.Empty(SolverCatalog.Find(SolverCatalog.Robust).Solve(sparse).Rejected!);
    }

    /// <summary>They stand out only at the optimum of the looser turns.</summary>
    [DataTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_aliased_closures_of_a_public_set_with_such_turns_are_rejected(int run)
    {
        var file = DatasetName.Expand(OutsideData.PathOf("public3d/smallGrid3D.g2o"), new(), _ => { })[0];
        var problem = new AgainstOptimum(new RecordedFile(file, new(), _ => { }));
        var cell = new Cell("grid", default) { Outliers = 1 / 6.0 };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run, OutlierKind.Aliased);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(drawn.Dataset.WithTurnsWeighted(100));

        var kept = drawn.Dataset.Without(result.Rejected!);
        Assert.Equal(drawn.TrueMeasurements.Topology.PoseEdges.ToArray(), kept.Topology.PoseEdges.ToArray());
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void With_nothing_false_the_answer_is_the_optimum_as_stated(bool inSpace)
    {
        var laps = new Laps(inSpace) { TurnInformation = 1e4 };

        var (result, rejected) = laps.Solve();

        Assert.Empty(rejected);
        Assert.Null(result.Message);
        Assert.Equal(1, result.Cost / SolverCatalog.Find(SolverCatalog.Auto).Solve(laps.Graph).Cost, precision: 4);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void The_degrees_of_freedom_and_chi2_divide_between_shifts_and_turns(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1, laps: 9);
        var all = laps.Rejecting();

        var balance = new DoubtedGraph(laps.Graph, Trust.Default).Examine(all).Balance;

        Assert.Equal(all.Fit!.Freedom, balance.ShiftFreedom + balance.TurnFreedom, precision: 0);
        Assert.Equal(1, (balance.ShiftChi2 + balance.TurnChi2) / all.Fit.Chi2, precision: 3);
        Assert.InRange(balance.TurnScale, 0.85, 1.15);
        Assert.InRange(balance.Excess, 0.8, 1.25);
    }

    [Theory]
    [InlineData(false, 1e2)]
    [InlineData(true, 1e2)]
    [InlineData(false, 1e4)]
    [InlineData(true, 1e4)]
    public void The_turns_are_weighted_down_to_about_their_true_noise(bool inSpace, double understatedBy)
    {
        var truly = new Laps(inSpace).Graph.NoiseOf(0);

        var found = Of(new(inSpace) { TurnInformation = understatedBy })!.Graph.Graph.NoiseOf(0);

        Assert.InRange(found.Rotation.TT / truly.Rotation.TT, 1 / 3.0, 3);
        Assert.Equal(truly.Position.XX, found.Position.XX, precision: 12);
    }

    [Theory]
    [InlineData(false, 1e3, false)]
    [InlineData(true, 1e3, false)]
    [InlineData(false, 1e5, true)]
    [InlineData(true, 1e5, true)]
    public void Among_near_misses_the_roughness_gives_the_true_noise_and_only_a_plain_map_is_built_on(
        bool inSpace, double understatedBy, bool isPlain)
    {
        var truly = new Laps(inSpace).Graph.NoiseOf(0).Rotation.TT;
        var laps = new Laps(inSpace, closedEvery: 1) { TurnInformation = understatedBy };
        laps.Displace(Enumerable.Range(0, 30).Select(i => 4 * i), metres: 1);

        var found = LooserTurns.ByRoughness(new(laps.Graph, Trust.Default), laps.Rejecting())!;

        Assert.InRange(found.Graph.Graph.NoiseOf(0).Rotation.TT / truly, 0.5, 2);
        Assert.Equal(isPlain, found.Selection is not null);
    }

    [Theory]
    [InlineData(1e4, 0)]
    [InlineData(3, 0.2)]
    public void The_roughness_is_not_used_if_the_shifts_fit_or_the_imbalance_is_small(double ofTurns, double metres)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1) { Information = 100, TurnInformation = ofTurns };
        laps.Displace(Enumerable.Range(0, 30).Select(i => 4 * i), metres);

        Assert.Null(LooserTurns.ByRoughness(new(laps.Graph, Trust.Default), laps.Rejecting()));
    }

    [Fact]
    public void The_residuals_give_the_balance_where_closures_shift_more_than_odometry_is_rough()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1) { TurnInformation = 1e5 };
        var random = new Random(1);
        foreach (var pose in Enumerable.Range(0, 2 * Laps.PerLap))
        {
            var error = Worlds3.Draw(random, 0.1);
            laps.Corrupt(pose, pose + Laps.PerLap, Laps.Shift(error.X, error.Y));
        }

        var search = new BalancedSearch(new(laps.Graph, Trust.Default), Laps.Plain, laps.Rejecting().Estimate, true);

        Assert.InRange(search.Run()!.Choice.Fit!.NoiseScale, 30, 150);
    }

    [Fact]
    public void Weighting_the_turns_keeps_their_correlation_with_the_shifts()
    {
        var builder = new DatasetBuilder();
        builder.AddPoseEdge(0, 1, new(1, 0, 0), new Symmetric3x3(4, 1, 2, 5, -1, 9));

        var weighted = (Dataset)builder.Build().Graph.WithTurnsWeighted(0.25);

        Assert.Equal(new(4, 1, 1, 5, -0.5, 2.25), weighted.PoseEdges[0].Information);
    }

    [Fact]
    public void A_small_imbalance_is_left_alone() =>
        Assert.Null(Of(new(inSpace: true) { Information = 100, TurnInformation = 3 }));

    [Theory]
    [InlineData(1, true)]
    [InlineData(30, false)]
    public void Only_a_well_checked_map_shows_them_plainly(int closedEvery, bool arePlain)
    {
        var laps = new Laps(inSpace: false, closedEvery: closedEvery) { TurnInformation = 1e4 };
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());

        Assert.True(doubted.Examine(all).Balance.Excess > 10);
        Assert.Equal(arePlain, LooserTurns.ArePlain(doubted, all));
    }

    [Theory]
    [InlineData(1e-4, 1e3, 2)]
    [InlineData(1, 1e4, 40)]
    public void Nothing_is_solved_unless_enough_loops_show_that_the_turns_are_understated(
        double information, double ofTurns, int closedEvery)
    {
        var laps = new Laps(inSpace: false, closedEvery: closedEvery);
        (laps.Information, laps.TurnInformation) = (information, ofTurns);
        var (doubted, all) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting());
        Assert.NotEmpty(doubted.Examine(all).Inliers);
        var before = doubted.Work.Factorizations;

        Assert.Null(LooserTurns.ByResiduals(doubted, all));
        Assert.Equal(before, doubted.Work.Factorizations);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(400, true)]
    public void Odometry_that_turns_as_smoothly_as_stated_is_not_weighted_down(double ofOdometry, bool isFound)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1);
        var random = new Random(1);
        foreach (var (from, to, _) in laps.Edges.ToList())
        {
            var variance = to - from > 1 ? 400 : ofOdometry - 1;
            laps.Corrupt(from, to, Laps.Turn(Worlds3.Draw(random, 0.005 * Math.Sqrt(variance)).Z));
        }

        Assert.Equal(isFound, Of(laps) is not null);
    }

    [Fact]
    public void One_skid_on_a_winding_route_does_not_pass_for_them()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 9).Moved(pose => Laps.Turn(Math.Sin(pose)));
        laps.Corrupt(30, 31, Laps.Turn(1));

        Assert.True(new DoubtedGraph(laps.Graph, Trust.Default).Examine(laps.Rejecting()).Balance.TurnScale > 4);
        Assert.Null(Of(laps));
    }

    [Fact]
    public void A_graph_with_no_closures_is_left_alone()
    {
        var laps = new Laps(inSpace: false) { TurnInformation = 1e4 }.Without((from, to) => to - from > 1);
        Enumerable.Range(0, 160).ToList().ForEach(pose => laps.AddLandmark(pose, poseCount: 20));

        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var all = NothingFalse.At(doubted, SolverCatalog.Optimum(doubted.Graph)!)!.Selection;

        Assert.InRange(doubted.Examine(all).Balance.Excess, 10, 1e4);
        Assert.Null(LooserTurns.ByResiduals(doubted, all));
    }

    [Fact]
    public void A_search_that_starts_from_a_map_does_not_grow_one_from_odometry()
    {
        var laps = new Laps(inSpace: false);
        var wrong = laps.AddFalse(20);

        Assert.True(WorkFrom(laps.Rejecting(wrong)) < WorkFrom(null));

        int WorkFrom(Selection? start)
        {
            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
            var ranked = Laps.SearchOf(doubted, start: start).Run(null, false);
            Assert.Equal(wrong, Laps.RejectedBy(ranked[0].Selection, doubted.Graph));
            return doubted.Work.Factorizations;
        }
    }

    [Fact]
    public void A_search_ends_as_soon_as_a_well_checked_map_shows_such_turns()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1) { TurnInformation = 1e4 };
        laps.Corrupt(30, 31, Laps.Shift(6)).AddFalse(20);

        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var search = new HypothesisSearch(doubted, Laps.Plain) { EndsAt = one => LooserTurns.ArePlain(doubted, one) };

        var first = search.Run(null, false)[0].Selection;

        Assert.DoesNotContain((30, 31), Laps.RejectedBy(first, laps.Graph));
        Assert.Contains((30, 31), laps.Solve().Rejected);
    }

    [Fact]
    public void A_search_that_ended_early_is_done_in_full_if_no_other_balance_is_found()
    {
        var laps = new Laps(inSpace: true, closedEvery: 8) { TurnInformation = 100 };
        var wrong = laps.Corrupt(30, 31, Laps.Shift(6)).AddFalse(5);

        var found = new BalancedSearch(new(laps.Graph, Trust.Default), Laps.Plain, null, false).Run()!;

        Assert.Null(found.Search.Start);
        Assert.Equal(wrong.Append((30, 31)).Order(), Laps.RejectedBy(found.Choice, laps.Graph));
    }

    private static LooserTurns? Of(Laps laps)
    {
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        return LooserTurns.ByResiduals(doubted, laps.Rejecting());
    }
}
