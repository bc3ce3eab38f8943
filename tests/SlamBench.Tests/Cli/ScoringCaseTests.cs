using System.Globalization;
using System.Text.Json.Nodes;

namespace SlamBench.Tests;

/// <summary>One made-up track in many layouts, with the right values in expected.csv.</summary>
public class ScoringCaseTests : ToolRunner
{
    private const string Noise = "1 0 0 1 0 1";

    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "fixtures", "scoring");

    public ScoringCaseTests()
    {
        Array.ForEach(Directory.GetFiles(Cases), file => File.Copy(file, PathOf(Path.GetFileName(file))));
        Write("turn.g2o", $"EDGE_SE2 0 1 1 0 1.5707963267949 {Noise}\nEDGE_SE2 1 2 1 0 0 {Noise}\n");
        Write("space.g2o", "EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n");
        Write("positions.csv", "id,x,y\n0,0,0\n1,1,0\n2,1,1\n");
        Write("identity.txt", "0 0 0 0 0 0 0 1\n1 1 0 0 0 0 0 1\n2 1 1 0 0 0 0 1\n");
        Write("unnamed.txt", "0 0 0 0\n1 1 0 2\n2 1 1 4\n");
    }

    public static TheoryData<string> Rows => [.. File.ReadLines(Path.Combine(Cases, "expected.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void Each_gives_its_right_value_or_warning(string row)
    {
        var cells = row.Split(',');
        var (command, field, value) = (string.Join(',', cells[..^2]).Trim('"'), cells[^2], cells[^1]);
        if (field == "mentions")
        {
            Assert.Contains(value, Run(0, command).Errors);
            return;
        }

        Assert.Equal(double.Parse(value, CultureInfo.InvariantCulture), (double)Json(command)[field]!, 1e-4);
    }

    [Theory]
    [InlineData("traj-est.tum truth-leica.csv")]
    [InlineData("traj-est.tum truth-identity-quaternion.txt --rpe-distance 1000")]
    [InlineData("truth-t-xyz.txt traj-est.tum --columns t,x,y,z")]
    public void Positions_alone_have_no_error_that_needs_orientation(string arguments)
    {
        var (output, errors) = Run(0, $"evaluate {arguments} --json");
        var facts = JsonNode.Parse(output)!;

        Assert.Equal(0.649666581, (double)facts["rmse_position"]!, 1e-6);
        Assert.All(["rmse_heading_deg", "rpe_position", "rpe_heading_deg"], field => Assert.Null(facts[field]));
        Assert.Contains("only positions are scored", errors);
    }

    [Fact]
    public void Solve_takes_a_truth_of_positions()
    {
        var facts = Json("solve turn.g2o --truth - --truth-columns y,x,id", "0 0 0\n0 1 1\n1 1 2\n");
        Assert.Equal(0, (double)facts["rmse_position"]!, 1e-9);
    }

    [Fact]
    public void Convert_takes_given_columns()
    {
        var output = Run(0, "convert - - --columns theta,y,x,id", "0.5 2 1 7\n").Output;
        Assert.Contains("VERTEX_SE2 7 1 2 0.5", output);
    }

    [Fact]
    public void Positions_alone_have_no_chi2() =>
        Assert.Null(Json("evaluate positions.csv identity.txt --graph turn.g2o")["chi2"]);

    [Theory]
    [InlineData(2, "convert positions.csv out.g2o", "no orientation")]
    [InlineData(0, "convert identity.txt out.g2o", "may hold only positions")]
    [InlineData(0, "convert identity.txt out.g2o --columns id,x,y,t,qx,qy,qz,qw", "timestamps are left out")]
    [InlineData(2, "evaluate positions.csv --graph turn.g2o", "no orientation")]
    [InlineData(0, "evaluate identity.txt --graph turn.g2o", "chi2 takes them as written")]
    [InlineData(2, "evaluate unnamed.txt --graph space.g2o", "could be x y z")]
    [InlineData(0, "evaluate truth-t-xyz.txt truth.tum", "pass --columns t,x,y,z")]
    [InlineData(0, "evaluate traj-est.tum truth-t-xyz.txt", "pass --truth-columns t,x,y,z")]
    [InlineData(0, "evaluate tilted.tum up.tum --align --truth-columns t,x,y,...", "the estimate is tilted by")]
    [InlineData(0, "evaluate unnamed.txt identity.txt --columns id,x,y,t", "would match otherwise")]
    [InlineData(2, "evaluate identity.txt --graph turn.g2o --truth-columns x,y", "needs a TRUTH")]
    [InlineData(2, "solve turn.g2o --truth-columns x,y", "needs --truth")]
    public void Nothing_is_assumed_silently(int exitCode, string command, string message) =>
        Assert.Contains(message, Run(exitCode, command).Errors);

    [Theory]
    [InlineData("positions.csv")]
    [InlineData("identity.txt")]
    public void Bench_scores_a_truth_of_positions(string truth)
    {
        File.Copy(PathOf(truth), PathOf("turn.truth.tum"));
        Assert.Contains("only positions are scored", Run(0, "bench turn.g2o --runs 1 --no-charts --out results").Errors);
        Assert.All(Results.ResultSet.Load(PathOf("results")).Records, run =>
            Assert.Equal((true, null, null), (run.RmsePosition < 1e-6, run.RmseHeadingDegrees, run.Nees)));
    }

    private JsonNode Json(string command, string input = "") =>
        JsonNode.Parse(Run(0, command + " --json", input).Output)!;
}
