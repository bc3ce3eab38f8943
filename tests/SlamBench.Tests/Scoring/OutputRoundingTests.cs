using System.Globalization;
using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Reports;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>On graphs so far from the origin that six digits are half a centimetre, beside noise of three.</summary>
public class OutputRoundingTests : ToolRunner
{
    public static TheoryData<string> Both => [Graphs.Blocks, Graphs.Ramp];

    [Theory]
    [MemberData(nameof(Both))]
    public void Rounding_explains_the_gap_of_an_optimum_and_of_nothing_else(string path)
    {
        var dataset = Placed(path, 2000);
        var optimum = SolverCatalog.Optimum(dataset)!;
        var best = dataset.Chi2(optimum);
        var rounded = Score.WithoutTruth(dataset, Printed(optimum, "G6"));
        var worse = SolverCatalog.Optimum(dataset.Keeping([.. dataset.Topology.PoseEdges.Select((edge, i) => edge.To == edge.From + 1 || i % 50 != 0)]))!;

        Assert.True(rounded.GapTo(best) > 10 * Score.Reached);
        Assert.InRange(rounded.Chi2!.Value - rounded.Chi2Rounding!.Value, best * (1 - 1e-9), best * (1 + 1e-4));
        Assert.Equal(0, rounded.Held!.Metres);
        Assert.False(Score.WithoutTruth(dataset, Printed(worse, "G6")).Reaches(best));
        Assert.False(Score.WithoutTruth(dataset, Printed(optimum, "G5")).Reaches(best));
        Assert.Null(Score.WithoutTruth(dataset, optimum).Chi2Rounding);
    }

    [Theory]
    [InlineData(0, "F2")]
    [InlineData(5e6, "G6")]
    public void Rounding_that_ruins_an_estimate_is_not_allowed_for(double metres, string format)
    {
        var dataset = Placed(Graphs.Blocks, metres);
        var optimum = SolverCatalog.Optimum(dataset)!;

        Assert.False(Score.WithoutTruth(dataset, Printed(optimum, format)).Reaches(dataset.Chi2(optimum)));
    }

    [Theory]
    [InlineData("G6", 1234.5678, 5e-3)]
    [InlineData("G8", 1234.5678, 5e-5)]
    [InlineData("F7", 0.001, 5e-8)]
    [InlineData("F2", 0.25, 5e-6)]
    public void The_digits_are_those_that_were_written_but_at_least_six(string format, double value, double bound)
    {
        var optimum = SolverCatalog.Optimum(Placed(Graphs.Blocks, 0))!;

        Near.Equal(bound, OutputRounding.Of(Printed(optimum, format))!.BoundOn(value), 1e-9);
    }

    [Fact]
    public void The_gate_and_the_report_allow_for_it_and_say_so()
    {
        var path = Write("far.g2o", Worlds3.Text(Placed(Graphs.Blocks, 2000)));
        Grids.Run(PathOf("r"), new() { Datasets = [path], Runs = 1, Charts = false }, Printing("whole", "R"), Printing("six", "G6"), Printing("five", "G5"));
        var results = ResultSet.Load(PathOf("r"));
        var config = new GateConfig { FailOnTime = false, AllocationTolerance = 1000 };
        var outcome = Gate.Pair(results, "whole", "six", config with { MaxChi2Gap = 1e-4 });
        var tables = OptimumTables.All(new(results));

        Assert.True(outcome.Passed);
        Assert.Contains(outcome.Notes, note => note.Contains("only by the rounding"));
        Assert.False(Gate.Pair(results, "six", "five", config).Passed);
        Assert.Contains(tables[0].Notes, note => note.StartsWith("* six writes few digits", StringComparison.Ordinal));
        Assert.Equal(["six", "whole"], Assert.Single(tables[1].Rows).Take(2));

        static FakeSolver Printing(string name, string format) =>
            new(name, data => SolveResult.Of(SolveStatus.Converged, Printed(SolverCatalog.Optimum(data)!, format)));
    }

    [Fact]
    public void Digits_too_few_to_judge_are_named_by_the_gate_the_report_and_evaluate()
    {
        const string Cause = "too few digits to judge";
        var dataset = Placed(Graphs.Blocks, 20000);
        var rounded = Printed(SolverCatalog.Optimum(dataset)!, "G6");
        var path = Write("far.g2o", Worlds3.Text(dataset));
        var options = new GridOptions { Datasets = [path], Runs = 1, Charts = false };
        Grids.Run(PathOf("r"), options, new FakeSolver("six", _ => SolveResult.Of(SolveStatus.Converged, rounded)));
        var results = ResultSet.Load(PathOf("r"));
        var outcome = Gate.Limit(results, new() { MaxChi2Gap = 0.001 });
        using (var text = File.CreateText(PathOf("six.g2o")))
        {
            GraphWriter.WriteAny(text, GraphFormat.G2o, rounded);
        }

        Assert.Contains(Cause, outcome.Checks.Single(check => check.FailsGate).Summary);
        Assert.Contains("write more digits", Assert.Single(outcome.Warnings));
        Assert.Contains(Cause, Findings.Caveat(new(results)));
        Assert.Contains(OptimumTables.All(new(results))[0].Notes, note => note.Contains(Cause));
        Assert.Contains(Cause, Run(0, "evaluate six.g2o --graph far.g2o").Errors);
    }

    [Fact]
    public void The_digits_of_an_estimate_far_from_the_optimum_are_not_blamed()
    {
        var dataset = Placed(Graphs.Blocks, 2000);
        var reckoned = Printed(dataset.DeadReckoning(), "G6");
        var score = Score.WithoutTruth(dataset, reckoned);

        Assert.Equal(0, score.Chi2Rounding);
        Assert.Null(score.DigitsWarning(dataset, reckoned, reference: null));
    }

    private static FactorGraph Placed(string path, double metres)
    {
        var vertex = path == Graphs.Blocks
            ? Invariant($"VERTEX_SE2 0 {metres + 0.1234} {metres} 0.3\n")
            : Invariant($"VERTEX_SE3:QUAT 0 {metres + 0.1234} {metres} 0 0 0 0 1\n");
        return Worlds.Parse(vertex + File.ReadAllText(path)).RequireMeasurements();
    }

    private static IEstimate Printed(IEstimate estimate, string format)
    {
        using var text = new StringWriter();
        GraphWriter.WriteAny(text, GraphFormat.G2o, estimate);
        var lines = text.ToString().Split('\n').Select(line => string.Join(' ', line.Split(' ').Select((field, i) =>
            i < 2 ? field : double.Parse(field, CultureInfo.InvariantCulture).ToString(format, CultureInfo.InvariantCulture))));
        return Worlds.Parse(string.Join('\n', lines)).Guess!;
    }
}
