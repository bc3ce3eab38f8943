using System.Text.RegularExpressions;
using System.Xml.Linq;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Reports;
using SlamBench.Results;
using SlamBench.Solvers;
using SlamBench.Statistics;

namespace SlamBench.Tests;

public partial class ReportWriterTests : Scratch
{
    private const string Hostile = "=<script>&\"'|_{\\x}$%#;";

    [ChartFact]
    public void Names_stay_text_in_every_file()
    {
        var solver = new FakeSolver(Hostile, SolverCatalog.Create("rfm").Solve);
        var runs = Grids.Run(Root, Grids.Small with { Maps = ["../" + Hostile[1..] + "=laps:100"], Runs = 1, Charts = true }, solver);

        Assert.Equal(runs, ResultSet.Load(Root).Records);
        Assert.Contains(",\"'=<script>", File.ReadAllText(PathOf("runs.csv")));
        Assert.DoesNotContain("<script>", File.ReadAllText(PathOf("report.html")));
        Assert.Contains(@"=&lt;script&gt;&amp;""'\|\_{\\x}\$%\#;", File.ReadAllText(PathOf("table2.md")));
        Assert.Contains(@"\_\{\textbackslash{}x\}\$\%\#;", File.ReadAllText(PathOf("table2.tex")));
        Assert.True(File.Exists(PathOf("charts/rmse-vs-sensor-map.1.png")));
        Assert.All(Directory.GetFiles(PathOf("charts"), "*.svg"), svg => Assert.DoesNotContain(XDocument.Load(svg).Descendants(), element => element.Name.LocalName == "script"));
    }

    [ChartFact]
    public void A_single_run_gets_a_whole_report_that_fetches_nothing()
    {
        Grids.Run(Root, Grids.Small with { Maps = ["M1"], SensorLevels = [2], Runs = 1, Charts = true }, [.. Grids.Solvers, new FakeSolver("never", _ => SolveResult.Failure("no idea"))]);
        var html = File.ReadAllText(PathOf("report.html"));

        Assert.Contains("--maps paper", html);
        Assert.Contains("failed. no idea", html);
        Assert.Contains("slambench simulate --map M1 --sensor 2 --odometry 2 --run 1 --seed 1", html);
        Assert.NotEmpty(Address().Matches(html));
        Assert.All(Address().Matches(html), address => Assert.StartsWith("data:", address.Groups[1].Value));
        Assert.DoesNotContain("NaN", Address().Replace(html, ""));
        Assert.Contains("Failed runs of 1", File.ReadAllText(PathOf("charts/failures.svg")));
        Assert.Contains("α = 2, β = 2, run 1", File.ReadAllText(PathOf("charts/worst-run-M1.svg")));
        Assert.Equal(16, Directory.GetFiles(PathOf("charts")).Length);
    }

    [Fact]
    public void The_answers_follow_from_the_rows()
    {
        Grids.Run(Root, Grids.Small with { Maps = ["M1"], SensorLevels = [1], OdometryLevels = [1], Runs = 50 });
        var real = ResultSet.Load(Root);

        var authors = real.Manifest with { Grid = real.Manifest.Grid with { Maps = [real.Manifest.Grid.Maps[0] with { Kind = MapKind.Authors }] } };

        // One cell cannot show that RFM-SLAM fails less, so no headline may say yes.
        const string Open = "Cannot tell yet: 1 of 4 hold, and the rest are open";
        Assert.Equal(["Its numbers agree where tested, but not every claim is shown", Open, "lm", "A tie", "lm"], Answers(authors, r => r with { Seconds = r.Solver == "lm" ? 1 : 2 }));
        Assert.Equal(["No", "In part", "rfm", "rfm", "rfm"], Answers(authors, r => r.Solver == "lm" ? r with { RmsePosition = 50, Catastrophic = true, Seconds = 9 } : r));
        Assert.Equal("No", Answers(authors, r => r with { RmsePosition = 2 * r.RmsePosition })[0]);

        // On any other map the numbers are not judged, and the claims come first.
        Assert.Equal(Open, Answers(real.Manifest, r => r with { RmsePosition = 2 * r.RmsePosition })[0]);

        string[] Answers(Manifest manifest, Func<RunRecord, RunRecord> change) =>
            [.. Findings.Of(new Analysis(new(real.Folder, manifest, real.Records.Select(change)))).Select(finding => finding.Answer)];
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_claim_is_judged_from_the_rows(bool asClaimed)
    {
        Grids.Run(Root, Grids.Small with { SensorLevels = [1, 4], OdometryLevels = [1, 4], Runs = 10 });
        var real = ResultSet.Load(Root);
        var rows = real.Records.Select(r => r with
        {
            RmsePosition = (1 + 0.01 * r.Run) * (asClaimed ? r.Sensor : r.Solver == "rfm" ? 9 * r.Odometry : 1),
            Catastrophic = asClaimed ? r is { Solver: "lm", Odometry: 4 } : r.Odometry == 1,
        });

        Assert.All(new PaperClaims(new(new(real.Folder, real.Manifest, rows))).All, claim => Assert.Equal(asClaimed, claim.Holds));
    }

    [ChartFact]
    public void Without_a_truth_outliers_are_judged_by_the_size_of_the_map()
    {
        var options = new GridOptions { Datasets = [Graphs.Blocks], OutlierShares = [0.3], Runs = 3 };
        var runs = Grids.Run(Root, options, SolverCatalog.Create("rfm"), SolverCatalog.Create("robust"));
        var charts = Directory.GetFiles(PathOf("charts"), "*.svg");
        string[] files = [PathOf("report.html"), PathOf("benchmark.json"), .. Directory.GetFiles(Root, "*.md"), .. charts];
        var text = Address().Replace(string.Concat(files.Select(File.ReadAllText)), "");

        Assert.All(runs, run => Assert.Equal(run.Solver == "rfm", run.Catastrophic));
        Assert.Contains("distance from the clean optimum is within 0.2 m", text);
        Assert.All(["floor", "RMSE", "against the truth", "Paired ratios", "NEES"], word => Assert.DoesNotContain(word, text));
    }

    [Fact]
    public void Gap_time_and_iterations_have_their_own_columns_and_nothing_empty_is_shown()
    {
        Grids.Run(Root, new() { Datasets = [Graphs.Blocks], Runs = 1, Charts = false }, new FakeSolver("idle", LmGraphSlam.OdometrySeed.Of));
        var analysis = new Analysis(ResultSet.Load(Root));

        Assert.Equal(["at optimum", "gap", "time", "iterations"], OptimumTables.All(analysis)[0].Header.TakeLast(4));
        Assert.Empty(Findings.Of(analysis));
    }

    [Fact]
    public void History_holds_a_name_a_unit_and_a_number_for_each_figure()
    {
        var runs = Grids.Run(Root);
        var history = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(PathOf("benchmark.json")))!.AsArray()
            .ToDictionary(entry => (string)entry!["name"]!, entry => ((string)entry!["unit"]!, (double)entry["value"]!));

        Assert.Equal(("m", runs.Where(run => run.Solver == "lm").Average(run => run.RmsePosition!.Value)), history["lm: position RMSE"]);
    }

    [GeneratedRegex("(?:src|srcset|href)=\"([^\"]*)\"")]
    private static partial Regex Address();
}
