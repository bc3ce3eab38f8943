using System.Text.Json.Nodes;

namespace SlamBench.Tests;

public class FileCommandTests : ToolRunner
{
    private const string Simulate = "simulate --map laps:150 --alpha 2 --beta 1.5 --run 2 --out run.graph --truth truth.g2o";

    [Fact]
    public void Simulate_solve_convert_and_evaluate_agree()
    {
        Run(0, Simulate);
        var solved = Json(Run(0, "solve run.graph --out estimate.g2o --truth truth.g2o --covariance covariance.csv --json").Output);
        Run(0, "convert run.graph run.g2o.gz");
        Run(0, "convert estimate.g2o estimate.tum");

        Assert.Equal(["solver", "status", "poses", "landmarks", "chi2", "degrees_of_freedom", "cost", "iterations", "factorizations", "seconds", "rmse_position", "nees", "chi2_lower_bound", "certified", "certificate"], solved.Select(entry => entry.Key));
        Assert.Equal(("auto", "converged"), ((string?)solved["solver"], (string?)solved["status"]));
        Assert.Equal(1 + (int)solved["poses"]! + (int)solved["landmarks"]!, File.ReadAllLines(PathOf("covariance.csv")).Length);
        Near.Equal((double)solved["chi2"]!, (double)Json(Run(0, "solve run.g2o.gz --json").Output)["chi2"]!, 1e-7);
        Assert.Equal((double)solved["chi2"]!, (double)Json(Run(0, "solve - --json", File.ReadAllText(PathOf("run.graph"))).Output)["chi2"]!);
        Assert.Equal((double)solved["rmse_position"]!, (double)Json(Run(0, "evaluate estimate.tum truth.g2o --json").Output)["rmse_position"]!);
    }

    [ChartFact]
    public void Solve_draws_png_and_svg()
    {
        Run(0, Simulate);
        Run(0, "solve run.graph --plot a.png");
        Run(0, "solve run.graph --plot a.svg --ellipses");

        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(PathOf("a.png"))[1..4]);
        Assert.Contains("ellipses of some poses", File.ReadAllText(PathOf("a.svg")));

        Write("utm.g2o", "VERTEX_SE2 0 512345 5403210 0\nEDGE_SE2 0 1 30 20 0 1 0 0 1 0 1\n");
        Run(0, "solve utm.g2o --plot utm.svg");
        Run(0, "solve utm.g2o --plot utm.pdf");
        Assert.Contains("y − 5403200 (m)", File.ReadAllText(PathOf("utm.svg")));
        Assert.StartsWith("%PDF", File.ReadAllText(PathOf("utm.pdf")));
    }

    [Theory]
    [InlineData(2, "solve bad.g2o --out kept.g2o", "bad.g2o: line 2: ")]
    [InlineData(2, "convert bad.g2o kept.g2o", "bad.g2o: line 2: ")]
    [InlineData(2, "solve missing.g2o --out kept.g2o", "missing.g2o: no such file")]
    [InlineData(2, "solve loose.graph --out kept.g2o --truth bad.g2o", "bad.g2o: line 2: ")]
    [InlineData(2, "solve kept.g2o --out kept.g2o", "overwrite")]
    [InlineData(2, "solve loose.graph --solver ceres --out kept.g2o", "rfm, lm, lm-smooth")]
    [InlineData(2, "simulate --map M1 --sensor 1 --odometry 1 --out kept.g2o --truth kept.g2o/x.g2o", "cannot be written")]
    [InlineData(2, "simulate --map M9 --sensor 1 --odometry 1 --out kept.g2o", "M1, M2")]
    [InlineData(2, "simulate --map M1 --sensor 0 --odometry 1 --out kept.g2o", "sensor level 0")]
    [InlineData(2, "solve --jsn", "Unknown option '--jsn'")]
    [InlineData(2, "slove", "The commands are")]
    [InlineData(1, "solve loose.graph --solver rfm --out kept.g2o", "no estimate")]
    [InlineData(1, "solve loose.graph --covariance c.csv --out kept.g2o", "no covariances")]
    public void A_failed_command_says_why_and_writes_nothing(int exitCode, string arguments, string cause)
    {
        Write("bad.g2o", "VERTEX_SE2 0 0 0 0\nVERTEX_SE2 1 NaN 0 0\n");
        Write("loose.graph", "BR 0 9 0.3 2.1 0.1 0.1\nBR 1 9 0.7 3.3 0.1 0.1\n");
        Write("kept.g2o", "precious");
        var before = Snapshot(Root);

        Assert.Contains(cause, Run(exitCode, arguments).Errors);
        Assert.Equal(before, Snapshot(Root));
    }

    [LinuxFact]
    public void A_full_disk_is_named() => Assert.Contains("/dev/full: cannot be written: the disk is full", Run(2, "simulate --map M1 --sensor 1 --odometry 1 --out /dev/full").Errors);

    [Fact]
    public void Every_command_has_an_example_in_its_help() => Assert.All(
        ["reproduce", "simulate", "solve", "evaluate", "convert", "gate", "merge", "report", "bench", "datasets"],
        command => Assert.Contains($"Examples:\n  slambench {command}", Run(0, $"{command} --help").Output));

    private static JsonObject Json(string text) => JsonNode.Parse(text)!.AsObject();
}
