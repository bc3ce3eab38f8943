using SlamBench.Contestants;
using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;

namespace SlamBench.Tests;

/// <summary>The gate's rules one at a time, on two cells of ten runs whose numbers are made up.</summary>
public class GateRuleTests : Scratch
{
    private readonly ResultSet sound;

    public GateRuleTests()
    {
        Grids.Run(Root, Grids.Small with { Maps = ["laps:100"], Runs = 10 });
        sound = Changed(ResultSet.Load(Root), r => r with
        {
            Status = RunStatus.Converged,
            Catastrophic = false,
            RmsePosition = 1 + 0.001 * r.Run,
            Chi2 = 1000,
            Chi2Gap = 0,
            Nees = 3 + 0.001 * r.Run,
            Iterations = 5,
            AllocatedBytes = 10_000_000,
            Seconds = 1,
            CalibrationSeconds = 0.1,
        });
    }

    [Theory]
    [InlineData(0.5, "Pass")]
    [InlineData(1.09, "Pass")]
    [InlineData(1.11, "Fail")]
    public void Allocation_may_grow_by_a_tenth(double factor, string verdict)
    {
        var check = Compared("allocated_bytes", sound, r => r with { AllocatedBytes = (long)(factor * 1e7) });

        Assert.Equal(verdict, check.Verdict.ToString());
        Near.Equal(factor, check.Change!.Value.Value, 1e-6);
    }

    [Fact]
    public void More_work_fails_in_one_cell_and_in_the_mean_of_all()
    {
        Assert.Equal(Verdict.Fail, With(r => r.Sensor == 3 ? 6 : 4));
        Assert.Equal(Verdict.Fail, With(r => IsOne(r) ? 11 : 5));
        Assert.Equal(Verdict.Pass, With(r => IsOne(r) ? 9 : 5));

        Verdict With(Func<RunRecord, int> steps) =>
            Compared("iterations", sound, r => r with { Iterations = steps(r) }).Verdict;
    }

    [Theory]
    [InlineData(7, "Inconclusive")]
    [InlineData(8, "Fail")]
    public void It_takes_eight_runs_that_were_timed_alike_to_judge_time(int alike, string verdict)
    {
        var check = Compared("time", sound, r =>
            r with { Seconds = 2, Timing = r.Sensor == 1 && r.Run <= alike ? r.Timing : Timing.Reported });

        Assert.Equal(verdict, check.Verdict.ToString());
    }

    [Fact]
    public void A_pair_is_slower_if_some_runs_are_or_if_all_are_but_for_bursts()
    {
        Assert.Equal(Verdict.Fail, With(r => r.Run <= 4 ? 3 : 1));
        Assert.Equal(Verdict.Fail, With(r => r.Run == 1 ? 0.1 : 1.3));

        Verdict With(Func<RunRecord, double> seconds) => PairedTime(
            Changed(sound, r => r.Solver == "lm" ? r with { Seconds = seconds(r) } : r)).Verdict;
    }

    [Fact]
    public void Solvers_that_did_not_take_turns_are_timed_against_the_calibration()
    {
        var slower = Changed(sound, r => r.Solver == "lm" ? r with { Seconds = 2, CalibrationSeconds = 0.2 } : r);
        var later = WithSolvers(slower, solver => solver with { Round = solver.Name == "lm" ? 1 : 0 });

        Near.Equal(2, PairedTime(slower).Change!.Value.Value, 1e-9);
        Near.Equal(1, PairedTime(later).Change!.Value.Value, 1e-9);
    }

    [Fact]
    public void A_held_vertex_may_move_a_tenth_further_or_anywhere_if_aligned()
    {
        var adrift = Changed(sound, r => r with { HeldPosition = 50 });
        var aligned = WithGrid(adrift, adrift.Manifest.Grid with { Align = true });

        Assert.Equal(Verdict.Pass, Compared("held", adrift, r => r with { HeldPosition = 54 }).Verdict);
        Assert.Equal(Verdict.Fail, Compared("held", adrift, r => r with { HeldPosition = 56 }).Verdict);
        Assert.Equal(Verdict.Skipped, Compared("held", aligned, r => r with { HeldPosition = 500 }).Verdict);
    }

    [Theory]
    [InlineData(1, "Fail")]
    [InlineData(2, "Pass")]
    public void As_many_runs_may_move_a_held_vertex_as_the_config_allows(int allowed, string verdict)
    {
        var moved = Changed(sound, r => r.Run == 4 ? r with { HeldPosition = 1 } : r);
        var config = new GateConfig { WorseRuns = allowed, MaxUnsolved = 0 };

        Assert.Equal(verdict, Named("held", Gate.Compare(sound, moved, config)).Verdict.ToString());
        Assert.Equal(verdict, Named("held", Gate.Limit(moved, config)).Verdict.ToString());
    }

    [Fact]
    public void One_folder_is_not_said_to_pass_what_it_has_no_record_of()
    {
        var unheld = Changed(sound, r => r with { HeldPosition = null, Chi2Rounding = null });
        var crashed = Changed(sound, r => r with { Status = RunStatus.Crashed });
        var withoutChi2 = Changed(AsPrograms(unheld), r => r with { Chi2 = null });
        var config = new GateConfig { MaxUnsolved = 20 };

        Assert.Equal(Verdict.Skipped, Named("held", Gate.Limit(unheld, config)).Verdict);
        Assert.Equal(Verdict.Skipped, Named("held", Gate.Limit(withoutChi2, config)).Verdict);
        Assert.Equal(Verdict.Skipped, Named("status", Gate.Limit(crashed, config)).Verdict);
    }

    [Fact]
    public void A_loose_threshold_leaves_a_limit_open_only_if_it_seems_kept()
    {
        var loose = WithMaps(sound, map => map with { ErrorsFromOptimum = true, FailureThreshold = null });

        Assert.Equal(Verdict.Inconclusive, Of(loose));
        Assert.Equal(Verdict.Fail, Of(Changed(loose, r => r with { Catastrophic = IsOne(r) })));
        Assert.Equal(Verdict.Pass, Of(WithMaps(loose, map => map with { FailureThreshold = 5 })));

        static Verdict Of(ResultSet results) =>
            Named("max_catastrophic", Gate.Limit(results, new() { MaxCatastrophic = 0 })).Verdict;
    }

    [Theory]
    [InlineData(MapEntry.FromCatalogue, 1e-5, true)]
    [InlineData(MapEntry.FromCatalogue, 3e-5, false)]
    [InlineData(MapEntry.FromTruth, 1e-5, false)]
    public void A_gap_within_the_digits_of_a_published_optimum_is_none(string source, double gap, bool passes)
    {
        var results = WithMaps(Changed(sound, r => r with { Chi2Gap = gap }), m => m with { ReferenceFrom = source });

        Assert.Equal(passes, Gate.Limit(results, new() { MaxChi2Gap = 0 }).Passed);
    }

    [Fact]
    public void A_limit_that_no_dataset_can_measure_is_refused()
    {
        var bare = WithMaps(sound, map => map with { ReferenceFrom = null, FailureThreshold = null });
        var floorless = new ResultSet(bare.Folder, bare.Manifest with { Floors = [] }, bare.Records);

        Assert.Contains("has a reference optimum", Refusal(() => Gate.Limit(bare, new() { MaxChi2Gap = 1 })));
        Assert.Contains("a failure threshold", Refusal(() => Gate.Limit(floorless, new() { MaxCatastrophic = 0 })));
    }

    [Fact]
    public void A_limit_passes_over_the_datasets_that_cannot_measure_it()
    {
        Grids.Run(PathOf("two"), Grids.Small with { Maps = ["laps:100", "laps:120"], Runs = 1 });
        var mixed = WithMaps(ResultSet.Load(PathOf("two")), map => map with { HasTruth = map.Label == "laps:100" });
        mixed = Changed(mixed, r => r with { RmsePosition = r.Map == "laps:100" ? 1 : null });

        var check = Named("max_rmse", Gate.Limit(mixed, new() { MaxRmse = 2 }));

        Assert.Equal(Verdict.Pass, check.Verdict);
        Assert.EndsWith("it does not apply to 2 more", check.Summary);
    }

    [Theory]
    [InlineData(500, "Pass")]
    [InlineData(1000, "Fail")]
    public void A_run_need_not_converge_if_it_has_left_a_catastrophe(double chi2, string verdict)
    {
        var wrecked = Changed(sound, r => r with { Catastrophic = IsOne(r) });
        var check = Compared("status", wrecked, r => IsOne(r) ? r with { Status = RunStatus.Stalled, Chi2 = chi2 } : r);

        Assert.Equal(verdict, check.Verdict.ToString());
    }

    [Fact]
    public void A_program_has_not_lost_what_only_a_solver_in_process_can_have()
    {
        Assert.Equal(Verdict.Fail, Compared("lost", sound, Without).Verdict);
        Assert.Equal(Verdict.Pass, Compared("lost", AsPrograms(sound), Without).Verdict);

        static RunRecord Without(RunRecord run) => run with { Nees = null, AllocatedBytes = null };
    }

    [Fact]
    public void A_candidate_is_judged_by_the_threshold_that_only_the_baseline_knows()
    {
        var loose = WithMaps(sound, map => map with { ErrorsFromOptimum = true, FailureThreshold = null });
        var sized = WithMaps(loose, map => map with { Extent = 1000 });
        var far = Changed(loose, r => IsOne(r) ? r with { RmsePosition = 900 } : r);

        Assert.StartsWith("1 new catastrophic", Named("failures", Gate.Compare(sized, far, new())).Summary);
    }

    [Fact]
    public void An_unfinished_folder_is_refused_in_every_form_of_the_gate()
    {
        const string Cause = "1 of 40 rows are missing";
        var unfinished = new ResultSet(sound.Folder, sound.Manifest, sound.Records.Skip(1));

        Assert.Contains(Cause, Refusal(() => Gate.Compare(unfinished, sound, new())));
        Assert.Contains(Cause, Refusal(() => Gate.Limit(unfinished, new() { MaxUnsolved = 0 })));
        Assert.Contains(Cause, Refusal(() => Gate.Pair(unfinished, "rfm", "lm", new())));
    }

    [Fact]
    public void A_pair_that_tests_no_change_is_refused_or_warned_of()
    {
        var twins = WithSolvers(sound, solver => solver with { Kind = SolverKind.External, Command = "solve" });

        Assert.Contains("'lm' is named twice", Refusal(() => Gate.Pair(sound, "lm", "lm", new())));
        Assert.Contains("the same command", Assert.Single(Gate.Pair(twins, "rfm", "lm", new()).Warnings));
    }

    [Fact]
    public void The_caveats_of_the_baseline_are_told_too()
    {
        var programs = AsPrograms(sound);
        var old = Changed(programs, r => r.Solver == "lm" ? r with { HeldPosition = null, Chi2Rounding = null } : r);

        var warning = Assert.Single(Gate.Compare(old, programs, new(), ["lm"]).Warnings);

        Assert.Contains("20 of 20 runs of 'lm' were stored without", warning);
    }

    [Fact]
    public void A_guess_that_is_the_optimum_is_a_warning_only_where_a_program_gets_it()
    {
        var easy = WithMaps(sound, map => map with { GuessIsOptimum = true });
        var config = new GateConfig { MaxUnsolved = 0 };

        Assert.Empty(Gate.Limit(easy, config).Warnings);
        Assert.Contains("already the optimum", Assert.Single(Gate.Limit(AsPrograms(easy), config).Warnings));
    }

    [Fact]
    public void Runs_that_were_catastrophic_already_hide_no_change_in_the_rest()
    {
        var wrecked = Changed(sound, r =>
            r.Run == 4 ? r with { Catastrophic = true, RmsePosition = 900, Nees = 1e6 } : r);

        var error = Compared("rmse", wrecked, r => r with { RmsePosition = r.Run == 4 ? 90 : 1.05 * r.RmsePosition });
        var nees = Compared("nees", wrecked, r => r.Run == 4 ? r : r with { Nees = 1.9 * r.Nees });

        Assert.Equal((Verdict.Fail, Verdict.Fail), (error.Verdict, nees.Verdict));
        Near.Equal(1.05, error.Change!.Value.Value, 1e-9);
    }

    [Theory]
    [InlineData(0.01, 0.10, 0, false)]
    [InlineData(0.01, 0.12, 0, true)]
    [InlineData(1, 1.25, 0, true)]
    [InlineData(1, 1.25, 0.01, false)]
    [InlineData(1, 1.35, 0.01, true)]
    public void One_error_may_grow_by_a_tenth_of_the_usual_and_by_what_a_fall_in_chi2_explains(
        double before, double after, double fall, bool fails)
    {
        var baseline = Changed(sound, r => IsOne(r) ? r with { RmsePosition = before } : r);

        var check = Compared("rmse", baseline, r => IsOne(r) ? r with { RmsePosition = after, Chi2 = 1000 - fall } : r);

        Assert.Equal(fails, check.FailsGate);
    }

    private static bool IsOne(RunRecord run) => run is { Run: 4, Sensor: 3 };

    private static string Refusal(Func<GateOutcome> gate) => Assert.Throws<InputException>(gate).Message;

    private static Check Named(string name, GateOutcome outcome) =>
        outcome.Checks.Single(check => check.Solver == "lm" && check.Name == name);

    private static Check Compared(string name, ResultSet baseline, Func<RunRecord, RunRecord> change) =>
        Named(name, Gate.Compare(baseline, Changed(baseline, change), new(), ["lm"]));

    private static Check PairedTime(ResultSet results) => Named("time", Gate.Pair(results, "rfm", "lm", new()));

    private static ResultSet Changed(ResultSet results, Func<RunRecord, RunRecord> change) =>
        new(results.Folder, results.Manifest, results.Records.Select(change));

    private static ResultSet WithGrid(ResultSet results, GridEntry grid) =>
        new(results.Folder, results.Manifest with { Grid = grid }, results.Records);

    private static ResultSet WithMaps(ResultSet results, Func<MapEntry, MapEntry> change) =>
        WithGrid(results, results.Manifest.Grid with { Maps = [.. results.Manifest.Grid.Maps.Select(change)] });

    private static ResultSet WithSolvers(ResultSet results, Func<SolverEntry, SolverEntry> change) =>
        WithGrid(results, results.Manifest.Grid with { Solvers = [.. results.Manifest.Grid.Solvers.Select(change)] });

    private static ResultSet AsPrograms(ResultSet results) =>
        WithSolvers(results, solver => solver with { Kind = SolverKind.External, Command = solver.Name });
}
