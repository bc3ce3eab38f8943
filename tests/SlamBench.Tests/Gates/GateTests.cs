using System.Text.Json;
using System.Xml.Linq;
using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Tests;

/// <summary>Real rows with made-up times, so that no test depends on a clock.</summary>
public class GateTests : Scratch
{
    private readonly ResultSet baseline;

    public GateTests()
    {
        Grids.Run(Root, Grids.Small with { Runs = 10 });
        var real = ResultSet.Load(Root);
        baseline = new(real.Folder, real.Manifest, real.Records.Select(record => record with { Seconds = 0.01, CalibrationSeconds = 0.001 }));
    }

    [Fact]
    public void The_same_results_pass_and_so_do_better_ones()
    {
        Assert.All(Compare(r => r).Checks, check => Assert.Equal(Verdict.Pass, check.Verdict));
        Assert.True(Compare(r => r with { RmsePosition = 0.5 * r.RmsePosition, Iterations = r.Iterations - 1, Seconds = 0.001 }).Passed);
    }

    [Fact]
    public void Each_kind_of_regression_fails_its_own_check_alone()
    {
        Assert.Equal("rmse", Failed(r => r with { RmsePosition = r.RmsePosition * (1.05 + 0.02 * (r.Run % 3 - 1)) }));
        Assert.Equal("failures", Failed(r => r is { Run: 4, Sensor: 3 } ? r with { RmsePosition = 90, Catastrophic = true } : r));
        Assert.Equal("failures", Failed(r => r is { Run: 4, Sensor: 3 } ? r with { RmsePosition = null, Status = "crashed" } : r));
        Assert.Equal("status", Failed(r => r is { Run: 4, Sensor: 3 } ? r with { Status = "stalled" } : r));
        Assert.Equal("lost", Failed(r => r.Run == 4 ? r with { Nees = null } : r));
        Assert.Equal("chi2", Failed(r => r is { Run: 4, Sensor: 3 } ? r with { Chi2 = 1.001 * r.Chi2 } : r));
        Assert.Equal("rmse", Failed(r => r is { Run: < 4, Sensor: 1 } ? r with { RmsePosition = 19 } : r));
        Assert.Equal("rmse_heading", Failed(r => r.Run == 4 ? r with { RmseHeadingDegrees = 3 * r.RmseHeadingDegrees } : r));
        Assert.Equal("rmse_landmark", Failed(r => r.Run == 4 ? r with { RmseLandmark = 3 * r.RmseLandmark } : r));
        Assert.Equal("lost", Failed(r => r with { Seconds = 0 }));
        Assert.Equal("held", Failed(r => r.Run == 4 ? r with { HeldPosition = 0.01 } : r));
        Assert.Equal("held", Failed(r => r.Run == 4 ? r with { HeldHeadingDegrees = 0.1 } : r));
        Assert.Equal("iterations", Failed(r => r with { Iterations = r.Iterations + 1 }));
        Assert.Equal("factorizations", Failed(r => r with { Factorizations = r.Factorizations + 1 }));
        Assert.Equal("allocated_bytes", Failed(r => r with { AllocatedBytes = 2 * r.AllocatedBytes }));
        Assert.Equal("time", Failed(r => r with { Seconds = 0.015 * (1 + 0.05 * (r.Run % 3 - 1)) }));
    }

    [Fact]
    public void What_the_runtime_itself_may_allocate_is_no_change()
    {
        var small = Changed(baseline, r => r with { AllocatedBytes = 16384 });

        Assert.True(Gate.Compare(small, Changed(small, r => r with { AllocatedBytes = 5 * 16384 }), new()).Passed);
        Assert.False(Gate.Compare(small, Changed(small, r => r with { AllocatedBytes = 6 * 16384 }), new()).Passed);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1.9)]
    [InlineData(0.52)]
    [InlineData(0.001)]
    public void Covariances_may_not_move_away_from_honest(double factor)
    {
        var honest = Changed(baseline, r => r with { Nees = 3 + 0.01 * (r.Run - 5) });
        var scaled = Changed(honest, r => r with { Nees = factor * r.Nees });

        Assert.Equal("nees", Assert.Single(Gate.Compare(honest, scaled, new()).Checks, check => check.FailsGate).Name);
        Assert.True(Gate.Compare(scaled, honest, new()).Checks.Single(check => check is { Solver: "lm", Name: "nees" }).Improved);
    }

    [Fact]
    public void Nees_is_judged_in_one_run_and_in_one_cell_but_not_by_luck()
    {
        var honest = Changed(baseline, r => r with { Nees = (r.Run % 2 == 0 ? 0.5 : 5.5) + 0.001 * r.Run });

        Assert.False(Passes(r => r is { Run: 4, Sensor: 3 } ? r with { Nees = r.Nees / 1000 } : r));
        Assert.False(Passes(r => r with { Nees = r.Nees * (r.Sensor == 3 ? 1.8 : 0.9) }));
        Assert.True(Passes(r => r with { Nees = 1.2 * r.Nees }));
        Assert.True(Passes(r => r is { Run: 4, Sensor: 3 } ? r with { Nees = 0.1, Chi2 = 0.9 * r.Chi2 } : r));
        Assert.True(Gate.Compare(Changed(honest, r => r with { Nees = 4 * r.Nees }), honest, new()).Passed);

        bool Passes(Func<RunRecord, RunRecord> change) => Gate.Compare(honest, Changed(honest, change), new()).Passed;
    }

    [Fact]
    public void Runs_that_neither_side_solved_are_named_in_every_format()
    {
        var holed = Changed(baseline, r => r.Run == 4 ? r with { Status = "timeout", RmsePosition = null } : r);
        var outcome = Gate.Compare(holed, holed, new());

        Assert.True(outcome.Passed);
        Assert.Contains("unsolved on both sides", outcome.Headline);
        Assert.All(
            [GateFormats.Text(outcome), GateFormats.Json(outcome), GateFormats.JUnit(outcome), GateFormats.PullRequest(outcome)],
            text => Assert.Contains("2 of 20 runs are unsolved on both sides", text));
        Assert.Contains("very same measurements", XDocument.Parse(GateFormats.JUnit(outcome)).Descendants("system-err").First().Value);
    }

    [Fact]
    public void Errors_that_are_nothing_may_grow_many_times()
    {
        var exact = Changed(baseline, r => r with { RmsePosition = 1e-6, RmseHeadingDegrees = 4e-5 });

        Assert.True(Gate.Compare(exact, Changed(exact, r => r with { RmsePosition = 3e-4, RmseHeadingDegrees = 1e-3 }), new()).Passed);
        Assert.False(Gate.Compare(exact, Changed(exact, r => r with { RmsePosition = 0.01 }), new()).Passed);
        Assert.False(Gate.Compare(exact, Changed(exact, r => r with { RmseHeadingDegrees = 0.1 }), new()).Passed);
    }

    [Fact]
    public void A_frame_that_never_was_held_may_stay_so_but_one_with_no_record_is_taken_as_held()
    {
        var adrift = Changed(baseline, r => r with { HeldPosition = 50 });
        var unrecorded = Changed(baseline, r => r with { HeldPosition = null, HeldHeadingDegrees = null });
        var programs = baseline.Manifest.Grid.Solvers.Select(solver => solver with { Kind = Contestants.SolverKind.Library });
        var ofUser = new ResultSet(baseline.Folder, baseline.Manifest with { Grid = baseline.Manifest.Grid with { Solvers = [.. programs] } }, unrecorded.Records);

        Assert.True(Gate.Compare(adrift, adrift, new()).Passed);
        Assert.True(Gate.Compare(unrecorded, adrift, new()).Passed);
        Assert.True(Gate.Compare(ofUser, baseline, new()).Passed);
        Assert.False(Gate.Compare(ofUser, adrift, new()).Passed);
    }

    [Fact]
    public void A_regression_in_one_cell_is_not_averaged_away() =>
        Assert.Equal("rmse", Failed(r => r with { RmsePosition = r.RmsePosition * (r.Sensor == 3 ? 1.05 : 0.9) }));

    [Fact]
    public void A_better_fit_excuses_an_unlucky_run_but_not_a_worse_mean()
    {
        var outcome = Compare(r => r with { Chi2 = 0.9 * r.Chi2, RmsePosition = r.Run == 4 && r.Sensor == 3 ? 25 : r.RmsePosition, Catastrophic = r.Run == 4 && r.Sensor == 3 });

        Assert.True(outcome.Passed);
        Assert.Contains("Solver 'lm' got better in chi2.", outcome.Notes);
        Assert.Equal("rmse", Failed(r => r with { Chi2 = 0.9 * r.Chi2, RmsePosition = r.RmsePosition + 5 }));
        Assert.Equal("rmse", Failed(r => r is { Run: 4, Sensor: 3 } ? r with { Chi2 = r.Chi2 - 0.01, RmsePosition = 19 } : r));
    }

    [Fact]
    public void Errors_that_move_without_chi2_point_to_the_frame()
    {
        Assert.Contains(Compare(r => r with { RmsePosition = r.RmsePosition + 5 }).Notes, note => note.Contains("frame may have moved"));
        Assert.Empty(Compare(r => r with { RmsePosition = r.RmsePosition + 5, Chi2 = 2 * r.Chi2 }).Notes);
    }

    [Theory]
    [InlineData(1.0, 1.0, "Pass")]
    [InlineData(1.3, 1.3, "Fail")]
    [InlineData(0.9, 1.6, "Fail")]
    public void A_pair_is_timed_through_drift_and_bursts(double slowdown, double inOneCell, string verdict)
    {
        var rows = baseline.Records.Where(r => r.Solver == "lm").SelectMany(r => new[]
        {
            r with { Solver = "rfm", Seconds = r.Run * (r is { Run: 2, Sensor: 1 } ? 3 : 1.01) },
            r with { Seconds = r.Run * (r is { Run: 7, Sensor: 1 } ? 3 : 1) * (r.Sensor == 3 ? inOneCell : slowdown) },
        });

        var outcome = Gate.Pair(new(baseline.Folder, baseline.Manifest, rows), "rfm", "lm", new());

        Assert.Equal(verdict, outcome.Checks.Single(check => check.Name == "time").Verdict.ToString());
    }

    [Fact]
    public void JUnit_has_times_and_only_the_attributes_that_Jenkins_allows()
    {
        var root = XDocument.Parse(GateFormats.JUnit(Compare(r => r))).Root!;

        Assert.Equal(["name", "tests", "failures", "errors", "time"], root.Attributes().Select(attribute => attribute.Name.LocalName));
        Assert.Equal("0.400", (string?)root.Attribute("time"));
        Assert.Equal(0.4, root.Descendants("testcase").Sum(test => (double)test.Attribute("time")!), 1e-9);
    }

    [Fact]
    public void A_slower_or_busier_machine_is_inconclusive_and_passes_by_default()
    {
        Func<RunRecord, RunRecord>[] machines =
        [
            r => r with { Seconds = 0.033, CalibrationSeconds = 0.003 },
            r => r with { Seconds = 0.02, CalibrationSeconds = r.Run % 4 == 0 ? 0.005 : 0.001 },
        ];
        Assert.All(machines, machine =>
        {
            Assert.Equal(Verdict.Inconclusive, Compare(machine).Checks.Single(check => check is { Solver: "lm", Name: "time" }).Verdict);
            Assert.True(Compare(machine).Passed);
            Assert.False(Compare(machine, new() { FailOnInconclusive = true }).Passed);
        });
    }

    [Fact]
    public void A_config_file_changes_the_tolerances()
    {
        var config = GateConfig.Read(Write("gate.json", "{ // ours\n\"rmse_tolerance\": 0.1, \"new_failures\": 0.0, \"fail_on_time\": false }"));

        Assert.True(Compare(r => r with { RmsePosition = 1.05 * r.RmsePosition, Seconds = 1 }, config).Passed);
        Assert.False(Compare(r => r with { Iterations = r.Iterations + 1 }, config).Passed);
        Assert.Contains("'rmse_tolerence' is not a known setting", Assert.Throws<InputException>(() => GateConfig.Read(Write("typo.json", "{\"rmse_tolerence\": 1}"))).Message);
    }

    [Fact]
    public void A_failure_names_solver_cell_size_and_replay_in_every_format()
    {
        var outcome = Compare(r => r is { Run: 4, Sensor: 3 } ? r with { RmsePosition = null, Status = "crashed", Message = "<b>&|\u0001" } : r);
        const string Simulate = "slambench simulate --map laps:200 --sensor 3 --odometry 2 --run 4 --seed 1 --out run.graph --truth truth.g2o";

        Assert.Contains("laps:200, sensor 3, odometry 2, run 4", GateFormats.Text(outcome));
        Assert.Contains(Simulate + "\n      slambench solve run.graph --solver lm --truth truth.g2o", GateFormats.Text(outcome));
        Assert.Contains(@"&lt;b&gt;&amp;\|", GateFormats.PullRequest(outcome));
        Assert.Contains("<b>&|", XDocument.Parse(GateFormats.JUnit(outcome)).Descendants("failure").Single().Value);
        using var json = JsonDocument.Parse(GateFormats.Json(outcome));
        Assert.False(json.RootElement.GetProperty("passed").GetBoolean());
        Assert.Equal(Simulate, json.RootElement.GetProperty("checks").EnumerateArray().Single(check => check.GetProperty("verdict").GetString() == "fail").GetProperty("replay")[0].GetString());
    }

    [Fact]
    public void Folders_that_cannot_be_paired_are_refused()
    {
        var (manifest, grid) = (baseline.Manifest, baseline.Manifest.Grid);

        Assert.Contains("seeds differ (1 against 2)", Refusal(manifest with { Seed = 2 }));
        Assert.Contains("different coordinates", Refusal(manifest with { Grid = grid with { Maps = [grid.Maps[0] with { Fingerprint = "0" }] } }));
        Assert.Contains("failure thresholds differ", Refusal(manifest with { Grid = grid with { Maps = [grid.Maps[0] with { FailureThreshold = 99 }] } }));
        Assert.Contains("runs per cell differ", Refusal(manifest with { Grid = grid with { Runs = 9 } }));
        Assert.Contains("no runs of solver 'lm'", Refusal(manifest with { Grid = grid with { Solvers = [grid.Solvers[0]] } }));
        Assert.Contains("only shard 1/2", Refusal(manifest with { Shard = new(1, 2) }));
        Assert.Contains("1 of 40 rows are missing", Refusal(manifest, skipped: 1));

        string Refusal(Manifest candidate, int skipped = 0) =>
            Assert.Throws<InputException>(() => Gate.Compare(baseline, new(baseline.Folder, candidate, baseline.Records.Skip(skipped)), new())).Message;
    }

    private GateOutcome Compare(Func<RunRecord, RunRecord> changeToLm, GateConfig? config = null) =>
        Gate.Compare(baseline, Changed(baseline, changeToLm), config ?? new());

    private static ResultSet Changed(ResultSet results, Func<RunRecord, RunRecord> changeToLm) =>
        new(results.Folder, results.Manifest, results.Records.Select(record => record.Solver == "lm" ? changeToLm(record) : record));

    private string Failed(Func<RunRecord, RunRecord> changeToLm)
    {
        var check = Assert.Single(Compare(changeToLm).Checks, check => check.FailsGate);
        Assert.Equal("lm", check.Solver);
        return check.Name;
    }
}
