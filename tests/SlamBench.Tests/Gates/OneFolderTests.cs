using SlamBench.Contestants;
using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Reports;
using SlamBench.Results;

namespace SlamBench.Tests;

/// <summary>What a gate must see with no baseline to compare with.</summary>
public class OneFolderTests : ToolRunner
{
    private static readonly GateConfig Limits = new() { MaxUnsolved = 5, MaxChi2Gap = 0.001 };

    private readonly ResultSet sound;

    public OneFolderTests()
    {
        var options = new GridOptions { Datasets = [Graphs.Blocks], Runs = 2, Charts = false };
        Grids.Run(PathOf("r"), options, Solvers.SolverCatalog.Create("auto"));
        sound = ResultSet.Load(PathOf("r"));
    }

    [Theory]
    [InlineData(50, 0, false, false)]
    [InlineData(0, 0.1, false, false)]
    [InlineData(5e-4, 0.005, false, true)]
    [InlineData(50, 30, true, true)]
    public void Held_vertices_must_stay_unless_aligned(double metres, double degrees, bool align, bool passes)
    {
        var moved = Program(run => run with { HeldPosition = metres, HeldHeadingDegrees = degrees }, align);

        Assert.Equal(passes, Gate.Limit(moved, Limits).Passed);
    }

    [Fact]
    public void Every_format_tells_of_runs_that_did_not_converge()
    {
        var stopped = Program(run => run.Run == 2 ? run with { Status = RunStatus.NotConverged } : run);
        var outcome = Gate.Limit(stopped, Limits);
        Func<GateOutcome, string>[] formats =
            [GateFormats.Text, GateFormats.Json, GateFormats.JUnit, GateFormats.PullRequest];

        Assert.Empty(Gate.Limit(Program(run => run), Limits).Warnings);
        Assert.Contains("1 of 2 runs did not converge", Assert.Single(outcome.Warnings));
        Assert.All(formats, format => Assert.Contains("1 of 2 runs did not converge", format(outcome)));
        Assert.True(outcome.Passed);
        Assert.False(Gate.Limit(stopped, Limits with { FailOnInconclusive = true }).Passed);
    }

    [Fact]
    public void A_limit_that_was_measured_on_no_run_does_not_pass()
    {
        var crashed = Program(run => run with { Status = RunStatus.Crashed, Chi2 = null, Chi2Gap = null });

        Assert.False(Gate.Limit(crashed, Limits).Passed);
        Assert.False(Gate.Limit(crashed, new() { MaxUnsolved = 5, MaxSeconds = 9 }).Passed);
    }

    [Fact]
    public void A_stored_time_that_is_impossible_meets_no_limit() =>
        Assert.False(Gate.Limit(Program(run => run with { Seconds = 1e-30 }), new() { MaxSeconds = 9 }).Passed);

    [Fact]
    public void Rows_without_the_rounding_and_held_columns_are_named_by_the_gate_and_the_report()
    {
        const string Cause = "1 of 2 runs of 'auto' were stored without the rounding and held columns";
        var mixed = Program(run =>
            run.Run == 1 ? run with { HeldPosition = null, Chi2Rounding = null, Chi2Gap = 0.002 } : run);
        var outcome = Gate.Limit(mixed, Limits);

        Assert.Contains(Cause, Assert.Single(outcome.Warnings));
        Assert.Contains(Cause, Findings.Caveat(new(mixed)));
        Assert.Contains("without the rounding columns", outcome.Checks.Single(check => check.FailsGate).Summary);
        Assert.Equal(Verdict.Inconclusive, outcome.Checks.Single(check => check.Name == HeldCheck.Name).Verdict);
    }

    [LinuxFact]
    public void A_new_row_of_a_graph_that_holds_nothing_is_not_taken_for_one()
    {
        Write("priors.g2o", """
            VERTEX_SE2 0 0.12345678901234567 0 0
            VERTEX_SE2 1 1 0 0
            EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1
            EDGE_PRIOR_SE2 0 0 0 0 1 0 0 1 0 1
            """);
        const string Copier = "--external-format g2o --external 'copy=cp {input} {output}'";
        var errors = Run(0, $"bench priors.g2o --runs 1 --solvers none --no-charts {Copier} --out p").Errors;

        Assert.Null(ResultSet.Load(PathOf("p")).Records[0].HeldPosition);
        Assert.DoesNotContain("stored without", errors);
    }

    [Fact]
    public void A_threshold_that_ignores_the_size_of_the_map_cannot_show_that_no_run_is_catastrophic()
    {
        var stored = ResultSet.Load(Path.Combine(AppContext.BaseDirectory, "fixtures", "results-v2", "outliers"));
        var outcome = Gate.Limit(stored, new() { MaxCatastrophic = 99 });

        Assert.False(outcome.Passed);
        Assert.Contains(outcome.Warnings, warning => warning.Contains("does not follow the size of the map"));
        Assert.True(Gate.Limit(stored, new() { MaxUnsolved = 0 }).Passed);
    }

    /// <summary>The sound runs, changed, as those of an external program.</summary>
    private ResultSet Program(Func<RunRecord, RunRecord> change, bool align = false)
    {
        var grid = sound.Manifest.Grid with { Solvers = [new("auto", SolverKind.External, "auto")], Align = align };
        return new(sound.Folder, sound.Manifest with { Grid = grid }, sound.Records.Select(change));
    }
}
