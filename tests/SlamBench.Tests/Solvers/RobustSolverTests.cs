using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RobustSolverTests : Scratch
{
    [Theory]
    [InlineData(false, OutlierKind.Independent)]
    [InlineData(false, OutlierKind.Consistent)]
    [InlineData(true, OutlierKind.Independent)]
    public void It_rejects_the_false_closures_and_ends_at_the_clean_optimum(bool inSpace, OutlierKind kind)
    {
        var file = Write("laps.g2o", Worlds3.Text(inSpace ? Loops.InSpace(new(1)) : Loops.Planar(new(1))));
        var options = new GridOptions { Datasets = [file], OutlierShares = [0, 0.5], OutlierKind = kind, Runs = 3, Charts = false };

        var runs = Grids.Run(PathOf("r"), options, SolverCatalog.Create("robust"));

        Assert.Equal(6, runs.Count);
        Assert.All(runs, run => Assert.Equal((1, 1), (run.Precision, run.Recall)));
        Assert.All(runs, run => Assert.InRange(run.RmsePosition!.Value, 0, 1e-3));
    }

    [Theory]
    [InlineData("M1", OutlierKind.Independent, 0.98)]
    [InlineData("hills:laps:300", OutlierKind.Independent, 0.98)]
    [InlineData("M1", OutlierKind.Consistent, 0.8)] // A run of five can outvote what is left of a landmark's true sightings.
    public void It_finds_wrong_ids(string name, OutlierKind kind, double least) => Property.ForSeeds(4, random =>
    {
        var run = Outliers.Draw(NamedMap.LoadAny(name, new()), 1, new(name, new(2, 2)) { Outliers = 0.2 }, random.Next(), kind);
        var told = LocalMinimum.Near(run.TrueMeasurements, run.Truth!.Values, new()).Answer!;

        var result = SolverCatalog.Find("robust").Solve(run.Dataset);

        Assert.InRange(Rejection.Of(result.Rejected!, run.IsFalse!).Precision, least, 1);
        Assert.InRange(Rejection.Of(result.Rejected!, run.IsFalse!).Recall, least, 1);
        Assert.InRange(EstimateError.Of(result.Answer!, new(told), align: true).RmsePosition, 0, 1);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_inlier_scores_as_it_would_if_it_were_left_out(bool inSpace)
    {
        using var scope = Workspace.Open();
        FactorGraph dataset = inSpace ? Worlds3.Mixed(new(2), noise: 0.1).Dataset : Worlds.Mixed(new(2), noise: 0.1).Dataset;
        var whole = Factorized(dataset);
        var doubted = new DoubtedGraph(dataset, Trust.Default);
        foreach (var index in (int[])[4, dataset.Topology.MeasurementCount - 5])
        {
            var rest = Factorized(dataset.Keeping([.. Enumerable.Range(0, dataset.Topology.MeasurementCount).Select(i => i != index)]));

            var exact = new Innovations(doubted, whole.Estimate, whole.Refiner).OfInliers([(index, index)])[0];
            var sampled = new Innovations(doubted, rest.Estimate, rest.Refiner).OfCandidates([index])[0];

            Near.Equal(whole.Cost - rest.Cost, exact.Distance, 0.02);
            Near.Equal(whole.Refiner.Cholesky.LogDeterminant() - rest.Refiner.Cholesky.LogDeterminant(), exact.InformationGain, 0.02);
            Near.Equal(exact.InformationGain, sampled.InformationGain, 0.4);
        }

        static (IRefiner Refiner, Estimate3 Estimate, double Cost) Factorized(FactorGraph data)
        {
            var (refiner, optimum) = (IRefiner.For(data), SolverCatalog.Optimum(data)!);
            Assert.True(refiner.FactorizeAt(optimum));
            return (refiner, optimum.InSpace, data.Chi2(optimum));
        }
    }

    [Fact]
    public void Its_covariances_are_those_of_what_it_kept()
    {
        var clean = Loops.Planar(new(2));
        var corrupted = Worlds.Parse(Worlds3.Text(clean) + "EDGE_SE2 10 100 0 0 0 100 0 0 100 0 400\n").RequireDataset();
        ICovarianceSolver robust = SolverCatalog.Create("robust"), auto = SolverCatalog.Create("auto");

        var claimed = robust.Covariances(corrupted, robust.Solve(corrupted).Estimate!)!;

        Near.Equal(Dense.Of(auto.Covariances(clean, auto.Solve(clean).Estimate!)!.Poses[100]), Dense.Of(claimed.Poses[100]), 1e-6);
    }

    [DataTheory]
    [InlineData("intel")]
    [InlineData("CSAIL")]
    [InlineData("MITb")]
    public void It_rejects_nothing_of_a_clean_public_set(string name) =>
        Assert.Empty(SolverCatalog.Create("robust").Solve(GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireDataset()).Rejected!);
}
