using SlamBench.Contestants;
using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Reports;
using SlamBench.Results;
using SlamBench.Running;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What users have stored must keep working. The fixture is never regenerated.</summary>
public class StoredFormatTests : Scratch
{
    private static readonly string Fixture = Path.Combine(AppContext.BaseDirectory, "fixtures", "results-v1");

    public StoredFormatTests()
    {
        foreach (var file in Directory.GetFiles(Fixture, "*", SearchOption.AllDirectories))
        {
            OutputFiles.WriteBytes(PathOf(Path.GetRelativePath(Fixture, file)), File.ReadAllBytes(file));
        }
    }

    [LinuxFact]
    public void A_version_1_folder_resumes_and_gates_todays_solvers()
    {
        var (stored, lines) = (ResultSet.Load(Fixture), File.ReadAllLines(PathOf("runs.csv")));
        File.WriteAllLines(PathOf("runs.csv"), lines[..5]);
        var options = new GridOptions { Maps = ["laps:100"], SensorLevels = [1, 2.5], OdometryLevels = [2], Runs = 2, Seed = 5 };
        string[] ours = ["rfm", "lm", "rfm-refined"];
        var broken = new ExternalContestant("broken", stored.Manifest.SolverOf("broken").Command!, GraphFormat.Graph, 60);

        using var runner = new GridRunner(new(options, [.. ours.Select(name => new InProcessContestant(SolverCatalog.Find(name))), broken]), Root, fresh: false);
        var resumed = runner.Run(_ => { }, default);

        Assert.Contains("no record of which builds", Assert.Single(runner.Warnings));
        Assert.Equal(stored.Records.Take(4), resumed.Records.Take(4));
        Assert.Equal(stored.Records.Select(record => (record.Chi2, record.RmsePosition)), resumed.Records.Select(record => (record.Chi2, record.RmsePosition)));
        Assert.True(Gate.Compare(stored, resumed, new(), ours).Passed);
    }

    [Fact]
    public void A_version_1_folder_opens_whole()
    {
        var results = ResultSet.Load(Root);
        ReportWriter.Write(new(results), withCharts: true);

        Assert.Equal((1, 16, 0), (results.Manifest.FormatVersion, results.Records.Count, results.Missing.Count));
        Assert.Equal(File.ReadAllLines(PathOf("runs.csv")).Select((line, i) => line + (i == 0 ? ",chi2_gap,outliers,precision,recall,chi2_rounding,chi2_gap_rounding,held_position,held_heading_deg,chi2_lower_bound,optimum_rmse_position" : ",,0,,,,,,,,")), RunsCsv.Write(results.Records).Split('\n')[..^1]);
        Assert.True(Gate.Compare(results, results, new(), ["rfm", "lm", "rfm-refined"]).Passed);
        Assert.Equal(results.Manifest.Grid.Maps[0].Fingerprint, MapJson.Read(PathOf(FileNames.Map(0))).Fingerprint);
        Assert.All(Trajectories.WorstOf(results.Records), worst => Assert.NotNull(new Trajectories(results.Folder, results.Manifest).Read(worst.Key)));
    }

    [Theory]
    [InlineData("recorded", 4)]
    [InlineData("redrawn", 8)]
    public void A_version_2_folder_opens_whole_and_gates_todays_solvers(string name, int rows)
    {
        var fixture = Path.Combine(Fixture, "..", "results-v2");
        var stored = ResultSet.Load(Path.Combine(fixture, name));
        var options = new GridOptions { Datasets = [Path.Combine(fixture, "loop.g2o")], NoiseLevels = name == "redrawn" ? [1, 2] : [], Runs = 2, Charts = false };
        Grids.Run(PathOf("today"), options, SolverCatalog.Create("rfm"), SolverCatalog.Create("lm"));

        Assert.Equal((2, rows), (stored.Manifest.FormatVersion, stored.Records.Count(record => record.Chi2Gap is not null)));
        Assert.True(Gate.Compare(stored, ResultSet.Load(PathOf("today")), new()).Passed);
    }

    [Theory]
    [InlineData("outliers", 0.3)]
    [InlineData("spatial", 0)]
    public void So_do_those_of_3D_data_and_of_outliers(string name, double share)
    {
        var stored = ResultSet.Load(Path.Combine(Fixture, "..", "results-v2", name));

        // With its noise overstated, the stored folder took runs that are a third of the map out for recovered.
        var loose = File.ReadAllText(Graphs.Blocks).Replace("1111 0 0 1111 0 10000", "1 0 0 1 0 10", StringComparison.Ordinal);
        string[] graphs = [share > 0 ? Write("loose.g2o", loose) : Graphs.Ramp];
        var options = new GridOptions { Datasets = graphs, NoiseLevels = share > 0 ? [] : [1], OutlierShares = [share], Runs = 2, Charts = false };
        Grids.Run(PathOf("today"), options, [.. stored.SolverNames.Select(solver => SolverCatalog.Create(solver))]);
        var today = ResultSet.Load(PathOf("today"));

        Assert.True(Gate.Compare(stored, today, new() { FailOnTime = false }).Passed);
        Assert.True(Gate.Compare(today, stored, new() { FailOnTime = false }).Passed);
        Assert.Equal(stored.Records.Select(record => record.Chi2), today.Records.Select(record => record.Chi2));
    }

    [Fact]
    public void A_stored_distance_from_the_clean_optimum_is_not_called_an_error()
    {
        var analysis = new Statistics.Analysis(ResultSet.Load(Path.Combine(Fixture, "..", "results-v2", "outliers")));

        Assert.All(ResultTables.Errors(analysis), table => Assert.EndsWith("distance from the clean optimum", table.Title));
        Assert.DoesNotContain("Most accurate", Findings.Of(analysis).Select(finding => finding.Question));
        Assert.Contains("does not follow the size of the map", Findings.Caveat(analysis));
    }

    [Fact]
    public void Its_runs_can_still_be_replayed()
    {
        var stored = ResultSet.Load(Fixture);
        var map = NamedMap.Load(stored.Manifest.Grid.Maps[0].Source);
        var rows = stored.Records.Where(record => record.Solver == "rfm-refined").ToList();

        Assert.Equal(4, rows.Count);
        Assert.All(rows, row => Near.Equal(row.Chi2!.Value, SolverCatalog.Create(row.Solver).Solve(map.Simulate(stored.Manifest.Seed, row.Key.Cell.Levels, row.Run)).Cost, 1e-7));
    }

    [Theory]
    [InlineData("M1", "547b6e816a66de35")]
    [InlineData("M2", "86e9c0a4183a03cd")]
    [InlineData("lattice:3000", "78b44d8cb1a09395")]
    public void The_built_in_maps_never_move(string name, string fingerprint) => Assert.Equal(fingerprint, NamedMap.Load(name).Scenario.Map.Fingerprint);

    [Fact]
    public void A_later_format_is_refused_by_its_version()
    {
        Write("manifest.json", "{\"format_version\": 3}");
        Assert.Contains("format version 3", Assert.Throws<InputException>(() => ResultSet.Load(Root)).Message);
    }
}
