using System.Globalization;
using System.Text.Json.Nodes;

namespace SlamBench.Tests;

/// <summary>The records of real systems, with the right values in expected.csv.</summary>
public class MeasurementCaseTests : ToolRunner
{
    private const string Unit = "1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1";

    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "fixtures", "measurements");

    public MeasurementCaseTests()
    {
        Array.ForEach(Directory.GetFiles(Cases), file => File.Copy(file, PathOf(Path.GetFileName(file))));

        // Two turns about z that differ by 0.02 rad.
        var turned = FormattableString.Invariant($"0 0 {Math.Sin(0.01)} {Math.Cos(0.01)}");
        Write("bare.g2o", $"EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1\nEDGE_SE3:QUAT 0 1 1 0 0 {turned}\n");
        Write("turns.g2o", $"EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 {Unit}\nEDGE_SE3:QUAT 0 1 1 0 0 {turned} {Unit}\n");
    }

    public static TheoryData<string> Rows => [.. File.ReadLines(Path.Combine(Cases, "expected.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void Each_has_its_right_chi2_also_when_converted_and_evaluated(string row)
    {
        var cells = row.Split(',');
        var (file, expected) = (cells[0].Split(' ')[1], double.Parse(cells[2], CultureInfo.InvariantCulture));
        Run(0, $"convert {file} again.g2o");

        Assert.Equal(expected, Chi2($"{cells[0]} --out estimate.g2o --covariance covariance.csv"), 1e-4);
        Assert.Equal(expected, Chi2("solve again.g2o"), 1e-4);
        Assert.Equal(expected, Chi2($"evaluate estimate.g2o --graph {file}"), 1e-4);
    }

    [Theory]
    [InlineData("solve turns.g2o", 5e-5)]
    [InlineData("solve turns.g2o --rotation-error whole", 2e-4)]
    [InlineData("solve bare.g2o --default-noise 1,0.01", 2)]
    [InlineData("solve bare.g2o --default-noise 1,0.01 --rotation-error whole", 2)]
    public void Rotations_weigh_as_the_options_say(string command, double chi2) => Near.Equal(chi2, Chi2(command), 1e-4);

    [Fact]
    public void A_file_for_GTSAM_has_a_quarter_of_the_numbers_and_the_same_chi2()
    {
        Run(0, "convert se3-prior.g2o gtsam.g2o --out-rotation-error whole");

        Assert.Contains(" 2500 0 0 2500 0 2500\n", File.ReadAllText(PathOf("gtsam.g2o")));
        Assert.Equal(15.6566242, Chi2("solve gtsam.g2o"), 1e-4);
    }

    [Fact]
    public void An_edge_with_no_noise_names_the_option() => Assert.Contains("--default-noise", Run(2, "solve bare.g2o").Errors);

    /// <summary>Two motions differ by 0.001 in one number, whose square-root information is 1000 times its place.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void The_noise_of_EDGE3_is_on_the_difference_of_Euler_vectors(int axis)
    {
        const string Root = "1000 0 0 0 0 0 2000 0 0 0 0 3000 0 0 0 4000 0 0 5000 0 6000";
        double[] motion = [1, 2, 3, 0.7, -0.9, 2];
        var other = motion.Select((value, i) => i == axis ? value + 0.001 : value);
        Write("euler.txt", $"EDGE3 0 1 {TextOf(motion)} {Root}\nEDGE3 0 1 {TextOf(other)} {Root}\n");

        Near.Equal((axis + 1) * (axis + 1) / 2.0, Chi2("solve euler.txt --noise-format sqrt-information"), 2e-3);

        static string TextOf(IEnumerable<double> values) =>
            string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData(0.01, "noise read as square-root information (x y z")]
    [InlineData(0.1, "noise read as information (x y z")]
    public void The_layout_of_EDGE3_is_judged_by_solving(double error, string note)
    {
        const string Noise = "100 0 0 0 0 0 100 0 0 0 0 100 0 0 0 100 0 0 100 0 100";
        Write("euler.txt", string.Concat(Enumerable.Range(0, 20).Select(i => (i % 2 * 2 - 1) * error)
            .Select(e => FormattableString.Invariant($"EDGE3 0 1 {1 + e} {e} {e} {e} {e} {e} {Noise}\n"))));

        Assert.Contains(note, Run(0, "solve euler.txt").Errors);
    }

    [Fact]
    public void A_skipped_vertex_may_be_fixed()
    {
        Write("unknown.g2o", $"VERTEX_SIM3 7 1 2 3\nFIX 7\nEDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 {Unit}\n");

        Assert.Equal(0, Chi2("solve unknown.g2o --ignore-unknown"));
    }

    [Fact]
    public void PyFG_keeps_its_names_and_times_and_its_truth_starts_nobody()
    {
        Run(0, "convert range-only.pyfg again.pyfg");
        Run(0, "convert range-only.pyfg again.g2o");
        var file = GraphFile.Read(PathOf("again.pyfg"));

        Assert.Contains("EDGE_RANGE 0 A0 L1 1.615674 ", File.ReadAllText(PathOf("again.pyfg")));
        Assert.Null(file.Vertices);
        Assert.Equal(new(-3.714298, 5.992779), file.Truth!.Landmarks[0]);
        Assert.DoesNotContain("-3.714298", File.ReadAllText(PathOf("again.g2o")));
        Assert.Equal(9.0737046, Chi2("solve again.pyfg"), 1e-4);
    }

    [Fact]
    public void PyFG_in_space_has_the_covariance_of_the_whole_angle()
    {
        Run(0, "convert se3-prior.g2o space.pyfg");

        Assert.Equal(4e-4, double.Parse(File.ReadLines(PathOf("space.pyfg")).Last().Split(' ')[^1], CultureInfo.InvariantCulture), 1e-12);
        Assert.Equal(15.6566242, Chi2("solve space.pyfg"), 1e-4);
        Assert.Contains("PyFG has no record", Run(2, "convert hdl-floor.g2o floor.pyfg").Errors);
    }

    [Fact]
    public void A_truth_in_its_own_frame_is_scored_after_alignment()
    {
        Write("far.pyfg", "VERTEX_SE2 0 A0 50 50 0.1\nVERTEX_SE2 1 A1 50 52 0\nEDGE_SE2 1 A0 A1 1 0 0 1 0 0 1 0 1\n");
        Run(0, "bench far.pyfg --runs 1 --solvers auto --no-charts --out grid");
        var rows = File.ReadLines(PathOf("grid/runs.csv")).Select(line => line.Split(',')).ToList();

        Assert.Equal(0.5, (double)Json("solve far.pyfg")["rmse_position"]!, 1e-9);
        Assert.Equal("0.5", rows[1][Array.IndexOf(rows[0], "rmse_position")]);
    }

    [Theory]
    [InlineData("EDGE_SE2_SWITCHABLE 0 4 99", "", 1)]
    [InlineData("EDGE_SE2 0 4", "EDGE_SE2_SWITCHABLE 1 8 99 7 0 0 100 0 0 100 0 100", 0)]
    public void Robust_doubts_only_the_switchable_edges(string falseClosure, string more, int falseRejected)
    {
        const string Noise = "100 0 0 100 0 100";
        var sound = Enumerable.Range(0, 12).SelectMany(i => Enumerable.Range(1, 2).Select(span => $"EDGE_SE2 {i} {i + span} {span}.0{i % 3} 0 0 {Noise}"));
        Write("switches.g2o", string.Join('\n', [$"{falseClosure} 9 0 0 {Noise}", more, .. sound]));
        Run(0, "solve switches.g2o --solver robust --rejected rejected.csv");
        var rejected = File.ReadLines(PathOf("rejected.csv")).Skip(1).Select(line => line.Split(',')[0]).ToList();

        Assert.Equal(falseRejected, rejected.Count(line => line == "1"));
        Assert.All(rejected, line => Assert.True(line is "1" or "2"));
    }

    private double Chi2(string command) => (double)Json(command)["chi2"]!;

    private JsonNode Json(string command) => JsonNode.Parse(Run(0, $"{command} --json").Output)!;
}
