using System.Globalization;
using System.Text.Json.Nodes;

namespace SlamBench.Tests;

public class RobustCommandTests : ToolRunner
{
    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "fixtures", "robust");

    public static TheoryData<string> Rows => [.. File.ReadLines(Path.Combine(Cases, "expected.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_stored_case_gives_its_expected_value(string row)
    {
        var cells = row.Split(',');
        var file = cells[0].Split(' ')[1];
        File.Copy(Path.Combine(Cases, file), PathOf(file));

        var printed = JsonNode.Parse(Run(0, $"{cells[0]} --json").Output)!;

        Near.Equal(double.Parse(cells[2], CultureInfo.InvariantCulture), printed[cells[1]]!.GetValue<double>(), 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--trust nothing")]
    public void A_slip_is_listed_as_odometry_with_a_warning(string trust)
    {
        WriteSlip();

        var errors = Run(0, $"solve slip.g2o --solver robust --rejected false.csv {trust}").Errors;

        Assert.Contains(",odometry,90,91,", Assert.Single(File.ReadAllLines(PathOf("false.csv")).Skip(1)));
        Assert.Contains("robust is unsure: it overruled the odometry from pose 90 to pose 91", errors);
    }

    [Fact]
    public void Trusted_odometry_is_never_listed()
    {
        WriteSlip();

        Run(0, "solve slip.g2o --solver robust --rejected false.csv --trust odometry");

        var rows = File.ReadAllLines(PathOf("false.csv"));
        Assert.Equal("line,kind,from,to,chi2", rows[0]);
        Assert.All(rows.Skip(1), row => Assert.Equal("closure", row.Split(',')[1]));
    }

    [Theory]
    [InlineData("--trust odometry", "--trust needs --solver robust")]
    [InlineData("--solver lm --trust nothing", "--trust needs --solver robust")]
    [InlineData("--solver robust --trust closures", "nothing")]
    public void Trust_is_refused_for_other_solvers_and_other_values(string options, string message)
    {
        WriteSlip();

        Assert.Contains(message, Run(2, $"solve slip.g2o {options}").Errors);
    }

    private void WriteSlip() =>
        Write("slip.g2o", Worlds3.Text(new Laps(inSpace: false, closedEvery: 1).Corrupt(90, 91, Laps.Shift(3)).Graph));
}
