using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Reports;
using SlamBench.Simulation;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What users have stored must keep working. The fixture is never regenerated.</summary>
public class StoredFormatTests : Scratch
{
    private static readonly string Fixture = Path.Combine(AppContext.BaseDirectory, "fixtures", "results-v1");

    [Fact]
    public void A_version_1_folder_opens_whole()
    {
        foreach (var file in Directory.GetFiles(Fixture, "*", SearchOption.AllDirectories))
        {
            OutputFiles.WriteBytes(PathOf(Path.GetRelativePath(Fixture, file)), File.ReadAllBytes(file));
        }

        var results = Results.Load(Root);
        ReportWriter.Write(new(results), withCharts: true);

        Assert.Equal((1, 16, 0), (results.Manifest.FormatVersion, results.Records.Count, results.Missing.Count));
        Assert.Equal(File.ReadAllText(PathOf("runs.csv")), RunsCsv.Write(results.Records));
        Assert.True(Gate.Compare(results, results, new()).Passed);
        Assert.Equal(results.Manifest.Grid.Maps[0].Fingerprint, MapJson.Read(results.Folder.MapFile(0)).Fingerprint);
        Assert.All(Trajectories.WorstOf(results.Records), worst => Assert.NotNull(new Trajectories(results.Folder, results.Manifest).Read(worst.Key)));
    }

    [Fact]
    public void Its_runs_can_still_be_replayed()
    {
        var stored = Results.Load(Fixture);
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
        Write("manifest.json", "{\"format_version\": 2}");
        Assert.Contains("format version 2", Assert.Throws<InputException>(() => Results.Load(Root)).Message);
    }
}
