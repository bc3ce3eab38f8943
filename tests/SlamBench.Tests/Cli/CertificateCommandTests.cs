using System.Text.Json.Nodes;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class CertificateCommandTests : ToolRunner
{
    [Fact]
    public void Solve_and_evaluate_prove_the_optimum_and_measure_other_estimates_against_it()
    {
        Write("laps.g2o", Worlds3.Text(new Laps(inSpace: false).Graph));

        var solved = JsonNode.Parse(Run(0, "solve laps.g2o --out best.g2o --json").Output)!;
        var ofBest = JsonNode.Parse(Run(0, "evaluate best.g2o --graph laps.g2o --json").Output)!;
        var (ofGuess, warning) = Run(0, "evaluate laps.g2o --graph laps.g2o --json");

        var bound = solved["chi2_lower_bound"]!.GetValue<double>();
        Assert.InRange(bound / solved["chi2"]!.GetValue<double>(), 0.9999, 1);
        Assert.True(solved["certified"]!.GetValue<bool>() && ofBest["certified"]!.GetValue<bool>());
        Assert.False(JsonNode.Parse(ofGuess)!["certified"]!.GetValue<bool>());
        Assert.Equal(bound, JsonNode.Parse(ofGuess)!["chi2_lower_bound"]!.GetValue<double>(), 1e-3);
        Assert.Contains("above the proved optimum", warning);
    }

    [Fact]
    public void Robust_is_proved_on_what_it_kept_and_the_proof_can_be_turned_off()
    {
        var laps = new Laps(inSpace: true);
        laps.AddFalse(3);
        Write("laps.g2o", Worlds3.Text(laps.Graph));

        var robust = Run(0, "solve laps.g2o --solver robust").Output;
        var without = Run(0, "solve laps.g2o --solver robust --no-certify --json").Output;

        Assert.Contains("on what it kept, proved optimal", robust);
        Assert.Contains("\"chi2_lower_bound\": null, \"certified\": false}", without);
    }

    [Fact]
    public void A_certified_grid_parts_the_catastrophic_runs_and_can_be_gated_on_its_gaps()
    {
        const string Grid = "reproduce --maps laps:200 --sensor 4 --odometry 4 --runs 4 --solvers rfm,auto --no-charts";
        Write("limit.json", """{ "max_chi2_gap": 0.001 }""");

        Run(0, $"{Grid} --certify --failure-threshold 1e-6 --out strict");
        Run(0, $"{Grid} --certify --out usual");

        var table = File.ReadAllText(PathOf("strict/proofs.md"));
        Assert.Contains("| auto | 4 of 4 | 4 | 0 | 4 | 0 |", table);
        Assert.Contains("The optimum is proved in 4 of 4 runs.", table);
        Assert.Contains("Against the proved optimum", File.ReadAllText(PathOf("usual/report.html")));
        Assert.Contains("rfm", Run(1, "gate usual --config limit.json").Output);
        Assert.Contains("uses of --certify", Run(2, $"{Grid} --out usual").Errors);
    }

    [Fact]
    public void A_solver_that_stops_short_of_a_good_optimum_is_stuck()
    {
        var idle = new FakeSolver("idle", dataset => new(SolveStatus.Converged, (Estimate)dataset.Graph.DeadReckoning()));
        var options = Grids.Small with { SensorLevels = [1], Runs = 2, Certify = true, FailureThreshold = "1" };

        var runs = Grids.Run(PathOf("grid"), options, idle, SolverCatalog.Create("auto"));

        Assert.Contains("| idle | 0 of 2 | 2 | 2 | 0 | 0 |", File.ReadAllText(PathOf("grid/proofs.md")));
        Assert.All(runs.Where(run => run.Solver == "auto"), run =>
        {
            Assert.Equal(run.RmsePosition!.Value, run.OptimumRmsePosition!.Value, 1e-6);
            Assert.InRange(run.Chi2LowerBound!.Value / run.Chi2!.Value, 0.999, 1);
        });
    }

    [Fact]
    public void Bench_and_datasets_say_which_references_are_proved()
    {
        var tangled = new Laps(inSpace: false, closedEvery: 10);
        tangled.AddFalse(10);
        Write("clean.g2o", Worlds3.Text(new Laps(inSpace: false).Graph));
        Write("tangled.g2o", Worlds3.Text(tangled.Graph));

        Run(0, "bench clean.g2o tangled.g2o --runs 1 --solvers auto --no-charts --out bench");

        var table = File.ReadAllText(PathOf("bench/datasets.md"));
        Assert.Contains("It is proved to be the least chi2 that any estimate can have on clean.", table);
        Assert.Contains("not proved on tangled.", table);
        Assert.Matches(@"intel .* 45\.0047 +no +yes(.|\n)*cubicle .* 2379\.915 +no +no", Run(0, "datasets").Output);
    }
}
