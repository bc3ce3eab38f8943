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

    [DataTheory]
    [InlineData("public/M3500c.g2o", OutlierKind.Independent, 1500)]
    [InlineData("public/M3500c.g2o", OutlierKind.Consistent, 3000)]
    [InlineData("public3d/cubicle.g2o", OutlierKind.Independent, 450)]
    public void Three_false_closures_in_ten_start_no_long_search(string path, OutlierKind kind, int mostWork)
    {
        var file = DatasetName.Expand(OutsideData.PathOf(path), new(), _ => { })[0];
        var problem = new AgainstOptimum(new RecordedFile(file, new() { RepairInformation = true }, _ => { }));
        var cell = new Cell(problem.Description.Label, default) { Outliers = 0.3 };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run: 1, kind);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(drawn.Dataset);

        var found = Rejection.Of(result.Rejected!, drawn.IsFalse!);
        Assert.InRange(Math.Min(found.Precision, found.Recall), 0.9, 1);
        Assert.InRange(result.Factorizations, 0, mostWork);
    }
}
