using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Tests;

public class LimitTests : ToolRunner
{
    private static readonly GateConfig All = new() { MaxUnsolved = 1, MaxCatastrophic = 1, MaxChi2Gap = 0.01, MaxRmse = 2, MaxSeconds = 1 };

    private readonly ResultSet sound;

    public LimitTests()
    {
        Grids.Run(PathOf("r"), new() { Datasets = [Graphs.Blocks], NoiseLevels = [1, 2], Runs = 3, Charts = false });
        sound = ResultSet.Load(PathOf("r"));
        sound = Changed(r => r with { RmsePosition = 1, Chi2Gap = 0, Seconds = 0.5, Catastrophic = false }, everySolver: true);
    }

    [Fact]
    public void Each_limit_fails_alone_and_in_every_form_of_the_gate()
    {
        Assert.Empty(Broken(r => r, All));
        Assert.Equal(["max_unsolved"], Broken(r => r.Run == 2 ? Crashed(r) : r, All));
        Assert.Equal(["max_catastrophic"], Broken(r => r with { Catastrophic = r.Run == 2 }, All));
        Assert.Equal(["max_chi2_gap"], Broken(r => IsOne(r) ? r with { Chi2Gap = 0.011 } : r, All));
        Assert.Equal(["max_rmse"], Broken(r => IsOne(r) ? r with { RmsePosition = 2.1 } : r, All));
        Assert.Equal(["max_seconds"], Broken(r => r is { Run: > 1, Sensor: 2 } ? r with { Seconds = 1.1 } : r, All with { FailOnTime = false }));
    }

    [Fact]
    public void What_is_within_the_limits_passes()
    {
        Assert.Empty(Broken(r => IsOne(r) ? Crashed(r) : r, All));
        Assert.Empty(Broken(r => IsOne(r) ? r with { Catastrophic = true, Seconds = 9 } : r, All));
        Assert.Empty(Broken(r => r with { Chi2Gap = 0.02, Chi2GapRounding = 0.015 }, All));
    }

    [Fact]
    public void A_run_without_the_number_cannot_meet_a_limit()
    {
        var strict = All with { MaxUnsolved = null, MaxCatastrophic = 0 };

        Assert.Equal(["max_catastrophic", "max_chi2_gap", "max_rmse", "max_seconds"], Broken(r => IsOne(r) ? Crashed(r) : r, strict));
        Assert.Equal(["max_chi2_gap"], Broken(r => r with { Chi2Gap = null }, All));
        Assert.Equal(["max_seconds"], Broken(r => r with { Seconds = 0 }, All));
    }

    [Fact]
    public void A_solver_that_the_baseline_lacks_is_held_to_them_too()
    {
        var grid = sound.Manifest.Grid;
        var onlyRfm = new ResultSet(sound.Folder, sound.Manifest with { Grid = grid with { Solvers = [grid.Solvers[0]] } }, sound.Records);
        var far = Changed(r => r with { RmsePosition = 9 });

        Assert.False(Gate.Compare(onlyRfm, far, All).Passed);
        Assert.True(Gate.Compare(onlyRfm, far, All, ["rfm"]).Passed);
    }

    [Fact]
    public void One_folder_is_gated_and_a_gate_that_could_not_fail_is_refused()
    {
        Write("gap.json", """{"max_chi2_gap": 1e-6}""");
        Write("rmse.json", """{"max_rmse": 1}""");
        Write("bad.json", """{"max_seconds": -1}""");
        Run(0, $"bench '{Graphs.Blocks}' --solvers auto,rfm --runs 1 --no-charts --out one");

        Run(0, "gate one --config gap.json --solvers auto");
        Assert.Contains("slambench solve run.g2o --solver rfm", Run(1, "gate one --config gap.json --junit g.xml --markdown g.md").Output);
        Assert.Contains("none is set", Run(2, "gate one").Errors);
        Assert.Contains("max_rmse cannot be checked", Run(2, "gate one --config rmse.json").Errors);
        Assert.Contains("negative", Run(2, "gate one --config bad.json").Errors);
    }

    private static bool IsOne(RunRecord run) => run is { Run: 2, Sensor: 2 };

    private static RunRecord Crashed(RunRecord run) => run with { Status = "crashed", RmsePosition = null, Chi2Gap = null };

    private ResultSet Changed(Func<RunRecord, RunRecord> change, bool everySolver = false) =>
        new(sound.Folder, sound.Manifest, sound.Records.Select(run => everySolver || run.Solver == "lm" ? change(run) : run));

    private string[] Broken(Func<RunRecord, RunRecord> changeToLm, GateConfig limits)
    {
        var changed = Changed(changeToLm);
        var broken = Names(Gate.Limit(changed, limits));
        Assert.Equal(broken, Names(Gate.Compare(sound, changed, limits)));
        Assert.Equal(broken, Names(Gate.Pair(changed, "rfm", "lm", limits)));
        return broken;

        static string[] Names(GateOutcome outcome) =>
            [.. outcome.Checks.Where(check => check.FailsGate && check.Name.StartsWith("max_", StringComparison.Ordinal)).Select(check => check.Name)];
    }
}
