using System.Globalization;
using System.Text.Json.Nodes;

namespace SlamBench.Tests;

/// <summary>Small files as other tools write them. The right values in expected.csv are SciPy's, on g2o's errors.</summary>
public class FieldFileTests : ToolRunner
{
    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "fixtures", "cases");

    public FieldFileTests() => Array.ForEach(Directory.GetFiles(Cases), file => File.Copy(file, PathOf(Path.GetFileName(file))));

    public static TheoryData<string> Rows => [.. File.ReadLines(Path.Combine(Cases, "expected.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void Each_gives_its_right_value_or_message(string row)
    {
        var (command, field, value) = row.Split(',') is [var a, var b, var c] ? (a, b, c) : default;
        if (field == "mentions")
        {
            Assert.Contains(value, Run(command.Contains("false-loop") ? 0 : 2, command).Errors);
            return;
        }

        var expected = double.Parse(value, CultureInfo.InvariantCulture);
        Assert.Equal(expected, (double)JsonNode.Parse(Run(0, command + " --json").Output)![field]!, 1e-5 * Math.Max(expected, 1));
    }

    [Theory]
    [InlineData("solve one-false-loop.g2o", "on 159 degrees of freedom")]
    [InlineData("solve one-false-loop.g2o", "line 352 (chi2")]
    [InlineData("solve isam-edge2-sqrtinfo.txt", "read as square-root information")]
    [InlineData("solve g2o-offset.g2o", "g2o's own error ignores it")]
    [InlineData("solve self-edge.g2o", "to itself")]
    [InlineData("solve lone-pose.g2o", "nothing measures")]
    [InlineData("convert wide-ids.g2o out.g2o", "32-bit")]
    [InlineData("convert to-gtsam-landmark.g2o out.graph", "GTSAM replaces the noise")]
    [InlineData("evaluate tiny-z.tum ids-truth.tum", "projected onto the x-y plane")]
    public void What_is_odd_is_said(string command, string warning) => Assert.Contains(warning, Run(0, command).Errors);

    [Fact]
    public void A_graph_is_not_taken_for_a_map() => Assert.Contains("this is a graph file", Run(2, "reproduce --maps base.g2o").Errors);

    [Fact]
    public void Other_tools_can_read_what_is_written()
    {
        Run(0, "solve chain-ids-unordered.g2o --out out.tum");
        Run(0, "convert fix-landmarks.g2o out.g2o");

        Assert.Equal(["0", "1", "2", "3"], File.ReadLines(PathOf("out.tum")).Select(line => line.Split(' ')[0]));
        Assert.Equal(["FIX 10", "FIX 11"], File.ReadLines(PathOf("out.g2o")).SkipWhile(line => !line.StartsWith("FIX", StringComparison.Ordinal)).Order());
    }

    [Fact]
    public void A_factor_that_will_not_fit_is_refused_with_its_size()
    {
        var random = new Random(1);
        var edges = Enumerable.Range(0, 9999).SelectMany(i => new[] { (i, i + 1), (i, random.Next(10_000)) });
        Write("dense.g2o", string.Concat(edges.Select(edge => Invariant($"EDGE_SE2 {edge.Item1} {edge.Item2} 1 0 0 1 0 0 1 0 1\n"))));
        Variables["DOTNET_GCHeapHardLimit"] = "0x20000000";

        Assert.Matches(@"its factor needs [\d.]+ GB; this process may use 512 MB", Run(1, "solve dense.g2o").Errors);

        // Where only the proof needs that factor, the rest is still reported.
        var poses = Enumerable.Range(0, 10_000).Select(i => Invariant($"VERTEX_SE2 {i} {i / 3.0} {i / 7.0} {i / 7e5}\n"));
        Write("line.g2o", string.Concat(poses));
        var evaluated = Run(0, "evaluate line.g2o --graph dense.g2o");
        Assert.Contains("not enough memory to try the proof", evaluated.Errors);
        Assert.Contains("chi2", evaluated.Output);
    }

    [DataTheory]
    [InlineData("freiburg1_xyz-rgbdslam.txt", "freiburg1_xyz-groundtruth.txt", 785, 0.0200794, 0.0134701, 0.00576437)]
    [InlineData("V102.txt", "V102_groundtruth.csv", 798, 2.554174, 0.0917271, 0.0150767)]
    public void Evaluate_gives_evos_figures(string estimate, string truth, int pairs, double rmse, double aligned, double rpe)
    {
        var command = $"evaluate '{OutsideData.PathOf("trajectories/" + estimate)}' '{OutsideData.PathOf("trajectories/" + truth)}' --json";
        var plain = JsonNode.Parse(Run(0, command).Output)!;

        Assert.Equal(pairs, (int)plain["poses"]!);
        Near.Equal(rmse, (double)plain["rmse_position"]!, 1e-5);
        Near.Equal(rpe, (double)plain["rpe_position"]!, 1e-5);
        Near.Equal(aligned, (double)JsonNode.Parse(Run(0, command + " --align").Output)!["rmse_position"]!, 1e-5);
    }
}
