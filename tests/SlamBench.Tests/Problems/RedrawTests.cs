using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Reports;
using SlamBench.Results;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RedrawTests : Scratch
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    public void Every_kind_of_measurement_errs_by_its_stated_noise(double level) => Property.ForSeeds(4, random =>
    {
        var (pattern, truth) = Worlds.Placed(random);
        var (redraw, noise) = (pattern.Graph.RedrawingAround(truth), new NoiseStream(default));
        var measured = ChiSquared.DegreesOfFreedom(pattern) + 3 * pattern.PoseCount + 2 * (pattern.LandmarkCount - pattern.FixedLandmarks.Length);

        Assert.InRange(redraw.At(level, () => 0).Chi2(truth), 0, 1e-8);
        Near.Equal(measured, Enumerable.Range(0, 150).Average(_ => redraw.At(level, noise.Normal).Chi2(truth)), 0.025);
    });

    [Fact]
    public void The_optimum_of_redrawn_data_lies_on_the_floor_with_honest_covariances()
    {
        var options = new GridOptions { Datasets = [Save("loop", 1)], NoiseLevels = [0.5], Runs = 400, Charts = false };
        var runs = Grids.Run(PathOf("r"), options, SolverCatalog.Create("auto"));
        var manifest = ResultSet.Load(PathOf("r")).Manifest;

        Near.Equal(manifest.Floors[0].Mean, runs.Average(run => run.RmsePosition!.Value), 0.06);
        Near.Equal(3, runs.Average(run => run.Nees!.Value), 0.1);
        Assert.Equal(10 * manifest.Floors[0].Mean, manifest.ThresholdOf(runs[0].Key.Cell));
    }

    [Fact]
    public void Runs_that_were_drawn_around_another_minimum_are_refused_and_not_failed()
    {
        Grids.Run(PathOf("r"), new() { Datasets = [Save("loop", 1)], NoiseLevels = [1], Runs = 2, Charts = false }, SolverCatalog.Create("rfm"));
        var stored = ResultSet.Load(PathOf("r"));
        var (grid, map) = (stored.Manifest.Grid, stored.Manifest.Grid.Maps[0]);
        var other = new ResultSet(stored.Folder, stored.Manifest with { Grid = grid with { Maps = [map with { StandInTruth = "another" }] } }, stored.Records);

        Assert.Contains("drawn around different minima", Assert.Throws<InputException>(() => Gate.Compare(stored, other, new())).Message);
    }

    [Fact]
    public void The_gate_fails_a_solver_that_sticks_on_one_dataset_of_ten()
    {
        var (auto, mark) = (SolverCatalog.Create("auto"), Worlds.Mixed(new(7)).Dataset.PoseEdges[0].Motion);
        var options = new GridOptions { Datasets = [.. Enumerable.Range(0, 10).Select(seed => Save($"set{seed}", seed))], Runs = 2, Charts = false };
        var sticky = new FakeSolver("sticky", data => data.PoseEdges[0].Motion == mark ? SolverCatalog.Create("rfm").Solve(data) : auto.Solve(data));
        Grids.Run(PathOf("r"), options, new FakeSolver("good", auto.Solve), sticky);

        var failure = Assert.Single(Gate.Pair(ResultSet.Load(PathOf("r")), "good", "sticky", new() { FailOnTime = false }).Checks, check => check is { FailsGate: true, Name: "chi2" });

        Assert.Equal("set7", failure.WorstRun?.Cell.Map);
    }

    [ChartFact]
    public void The_report_draws_each_estimate_and_says_who_beat_the_reference()
    {
        Grids.Run(PathOf("r"), new() { Datasets = [Save("loop", 1)], Runs = 2, Pdf = true }, SolverCatalog.Create("auto"), SolverCatalog.Create("rfm"));
        var stored = ResultSet.Load(PathOf("r"));
        var lower = new ResultSet(stored.Folder, stored.Manifest, stored.Records.Select(row => row.Solver == "rfm" ? row with { Chi2Gap = -0.02 } : row));

        Assert.Contains("loop closures", File.ReadAllText(PathOf("r/charts/estimates-loop.svg")));
        Assert.StartsWith("%PDF", File.ReadAllText(PathOf("r/charts/profile.pdf")));
        Assert.DoesNotContain(Findings.Of(new(stored)), finding => finding.Question == "Beats the reference");
        Assert.Equal("rfm", Findings.Of(new(lower)).Single(finding => finding.Question == "Beats the reference").Answer);
    }

    private string Save(string name, int seed) => Write(name + ".g2o", Worlds.Text(Worlds.Mixed(new(seed)).Dataset, GraphFormat.G2o));
}
