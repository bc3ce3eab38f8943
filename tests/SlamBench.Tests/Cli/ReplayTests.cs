using System.Diagnostics;
using System.Text.Json.Nodes;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Tests;

/// <summary>Replay commands, run by a real shell, must print the numbers of the row that they are for.</summary>
public class ReplayTests : ToolRunner
{
    private const string Program = "--solvers none --external 'x=sh program.sh {input} {output}'";

    public ReplayTests()
    {
        File.Copy(Graphs.Blocks, PathOf("blocks.g2o"));
        File.Copy(Graphs.Ramp, PathOf("ramp.g2o"));
        var (dataset, truth) = Worlds.Mixed(new(2));
        var (poseIds, landmarkIds) = (dataset.PoseIds, dataset.PoseIds[..dataset.LandmarkCount]);
        Write("clash.g2o", Worlds3.Text(((FactorGraph)dataset).Renamed(poseIds, landmarkIds)));
        using var text = new StreamWriter(PathOf("clash.truth.g2o"));
        GraphWriter.WriteTruth(text, GraphFormat.G2o, ((IEstimate)truth).Renamed(poseIds, landmarkIds));
    }

    [LinuxTheory]
    [InlineData("reproduce --maps laps:100 --sensor 2 --odometry 3 --solvers lm")]
    [InlineData("reproduce --maps hills:laps:100 --sensor 1 --odometry 1 --solvers rfm --align --rfm-weight variance")]
    [InlineData("reproduce --maps laps:100 --sensor 1 --odometry 1 --outliers 0.2 --outlier-kind consistent --solvers robust")]
    [InlineData("bench blocks.g2o --solvers rfm")]
    [InlineData("bench blocks.g2o --outliers 0.3 --solvers rfm --align")]
    [InlineData("bench ramp.g2o --outliers 0.3 --noise 2 --seed 4 --solvers robust")]
    [InlineData($"bench blocks.g2o --outliers 0.3 {Program}")]
    [InlineData($"bench ramp.g2o --start odometry {Program}")]
    [InlineData($"bench clash.g2o --outliers 0.2 --external-format g2o {Program}")]
    [InlineData($"reproduce --maps laps:100 --sensor 1 --odometry 1 {Program}")]
    public void Every_kind_gives_the_numbers_of_its_row(string grid)
    {
        // It answers with its guess, moved and rounded, depends on its ids, and rejects some lines at the end of its input.
        Write("program.sh", """
            awk '/^VERTEX/ { for (i = 3; i <= NF; i++) $i = sprintf("%.6g", $i + (i == 3) * (1 + $2 / 1000)); print }' "$1" >"$2"
            n=$(wc -l <"$1")
            echo "{\"rejected\": [$(seq -s, $((n - 30)) $((n - 2)))]}"
            """);
        Run(0, $"{grid} --runs 2 --no-charts --out r");
        var results = ResultSet.Load(PathOf("r"));
        var row = results.Records[^1];
        var commands = Replay.Commands(results.Manifest, row, withNees: row.Nees is not null);
        var printed = new Dictionary<string, double?>();

        foreach (var command in commands)
        {
            var prints = command.StartsWith("slambench solve", StringComparison.Ordinal) || command == commands[^1];
            var output = Shell(prints ? command + " --json" : command);
            foreach (var (name, value) in prints ? JsonNode.Parse(output)!.AsObject() : [])
            {
                printed[name] = value?.GetValueKind() == System.Text.Json.JsonValueKind.Number ? (double)value : null;
            }
        }

        Assert.All(Numbers(row).Where(number => number.Value is not null), number =>
            Assert.Equal(number.Value!.Value, printed[number.Name]!.Value, 1e-7 * Math.Max(number.Value.Value, 1)));
    }

    [Fact]
    public void Lines_that_hold_no_measurement_are_refused()
    {
        Write("false.csv", "line\n2\n1\n");
        Run(0, "solve blocks.g2o --out e.g2o");

        Assert.Contains("false.csv: line 3: line 1 of blocks.g2o", Run(2, "evaluate e.g2o --graph blocks.g2o --false-lines false.csv").Errors);
        Assert.Contains("needs --graph", Run(2, "evaluate e.g2o e.g2o --false-lines false.csv").Errors);
    }

    private static (string Name, double? Value)[] Numbers(RunRecord row) =>
    [
        ("rmse_position", row.RmsePosition), ("rmse_heading_deg", row.RmseHeadingDegrees), ("rmse_landmark", row.RmseLandmark),
        ("chi2", row.Chi2), ("chi2_rounding", row.Chi2Rounding), ("nees", row.Nees),
        ("held_position", row.HeldPosition), ("held_heading_deg", row.HeldHeadingDegrees),
        ("precision", row.Precision), ("recall", row.Recall),
        ("iterations", row.Iterations), ("factorizations", row.Factorizations),
    ];

    private string Shell(string command)
    {
        var script = $"slambench() {{ dotnet '{Tool}' \"$@\"; }}; {command}";
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-c", script]) { WorkingDirectory = Root, RedirectStandardOutput = true })!;
        var output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, command);
        return output;
    }
}
