using System.Diagnostics;

namespace SlamBench.Tests;

/// <summary>No spelling of a command may cost the user a file.</summary>
public class NothingLostTests : ToolRunner
{
    private const string Graph = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n";
    private const string Map = """{"waypoints": [[30, 0]], "landmarks": [[5, 3], [9, -2], [14, 2], [20, -3], [27, 1]]}""";
    private const string Grid = "reproduce --sensor 1 --odometry 1 --runs 3 --solvers rfm --no-charts";

    [LinuxTheory]
    [InlineData("solve data/in.g2o --out link.g2o")]
    [InlineData("solve link.g2o --out data/in.g2o")]
    [InlineData("solve data/in.g2o --out folder/in.g2o")]
    [InlineData("solve data/in.g2o --covariance hard.g2o")]
    [InlineData("solve data/in.g2o --out deep/up.g2o")]
    [InlineData("solve other.g2o --truth data/in.g2o --out link.g2o")]
    [InlineData("solve other.g2o --out data/new.g2o --covariance folder/new.g2o")]
    [InlineData("solve other.g2o --out data/new.g2o --covariance dangling")]
    [InlineData("convert data/in.g2o link.g2o")]
    [InlineData("simulate --map x=data/map.json --sensor 1 --odometry 1 --out folder/map.json --format g2o")]
    public void An_output_may_not_be_another_of_the_commands_files(string command)
    {
        Shell("mkdir -p data/sub; ln -s data/in.g2o link.g2o; ln -s data folder; ln -s data/sub deep; ln -s ../in.g2o data/sub/up.g2o");
        Array.ForEach(["data/in.g2o", "other.g2o"], name => Write(name, Graph));
        Write("data/map.json", Map);
        var before = Snapshot(PathOf("data"));
        Shell("ln data/in.g2o hard.g2o; ln -s data/new.g2o dangling");

        Assert.Contains("would overwrite", Run(2, command).Errors);
        Assert.Equal(before, Snapshot(PathOf("data")));
    }

    [LinuxFact]
    public void A_file_on_standard_input_is_an_input_too()
    {
        Write("in.g2o", Graph);
        Shell($"dotnet '{Tool}' solve - --out in.g2o < in.g2o 2> log");

        Assert.Contains("would overwrite", File.ReadAllText(PathOf("log")));
        Assert.Equal(Graph, File.ReadAllText(PathOf("in.g2o")));
    }

    [Fact]
    public void The_gate_may_write_into_a_folder_but_not_over_its_results()
    {
        Run(0, $"{Grid} --maps laps:100 --out a");
        Run(0, $"{Grid} --maps laps:100 --out b");
        var before = Snapshot(Root);

        Assert.All(["a/runs.csv", "b/../b/manifest.json", "a/table1.md"], file => Run(2, $"gate a b --markdown {file}"));
        Assert.Equal(before, Snapshot(Root));
        Run(0, "gate a b --markdown b/gate.md");
    }

    [Theory]
    [InlineData("solve in.g2o --out --json")]
    [InlineData("solve in.g2o --covariance --jsno")]
    [InlineData("reproduce --out --fresh")]
    [InlineData("gate a b --junit -h2 --markdown --json")]
    public void A_forgotten_value_does_not_make_the_next_option_a_file(string command)
    {
        Write("in.g2o", Graph);

        Assert.Contains("needs a value", Run(2, command).Errors);
        Assert.Single(Directory.GetFileSystemEntries(Root));
    }

    [LinuxTheory]
    [InlineData("/dev/stdout > got")]
    [InlineData("/dev/stderr > got 2>&1")]
    public void The_summary_does_not_overwrite_an_estimate_on_the_same_stream(string stream)
    {
        Write("in.g2o", Graph);
        Shell($"dotnet '{Tool}' solve in.g2o --out {stream}");

        Assert.StartsWith("VERTEX_SE2 0 0 0 0", File.ReadAllText(PathOf("got")));
    }

    [LinuxFact]
    public void A_named_pipe_is_written_to_and_stays_a_pipe()
    {
        Write("in.g2o", Graph);
        Shell($"mkfifo pipe; timeout 60 cat pipe > got & dotnet '{Tool}' solve in.g2o --out pipe > log; wait");

        Assert.True(FileIdentity.IsSpecial(PathOf("pipe")));
        Assert.StartsWith("VERTEX_SE2 0 0 0 0", File.ReadAllText(PathOf("got")));
    }

    [LinuxTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_grid_deletes_and_replaces_only_what_it_wrote(bool hasList)
    {
        Run(0, $"{Grid} --maps laps:100,laps:150 --out r");
        Shell($"mkdir figures; ln -s ../figures r/charts; {(hasList ? "" : "rm r/.slambench-files r/benchmark.json")}");
        string[] theirs =
        [
            "figures/mine.png", "figures/failures.png", "r/maps/map3.json", "r/trajectories/map1-notes.json", "r/.notes.draft", "r/.lock",
        ];
        Array.ForEach(theirs, name => Write(name, "precious"));
        Write("r/maps/map_office.json", Map);

        Run(0, $"{Grid} --maps laps:100,laps:150 --out r");
        var errors = Run(0, $"{Grid.Replace(" --no-charts", "")} --maps r/maps/map_office.json,r/maps/map2.json,laps:120 --out r --fresh").Errors;
        Run(0, $"{Grid} --maps laps:100 --out r --fresh");

        Assert.All(theirs, name => Assert.Equal("precious", File.ReadAllText(PathOf(name))));
        Assert.Contains("map3.json is not as SlamBench wrote it", errors);
        Assert.Equal(["map1.json", "map3.json", "map_office.json"], Directory.GetFiles(PathOf("r/maps")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Equal(2, Directory.GetFiles(PathOf("figures")).Length);
    }

    [Fact]
    public void A_map_that_an_earlier_grid_wrote_survives_being_run()
    {
        Run(0, $"{Grid} --maps laps:100,laps:150 --out r");
        var map = File.ReadAllText(PathOf("r/maps/map2.json"));

        Run(0, $"{Grid} --maps r/maps/map2.json,laps:120 --out r --fresh");

        Assert.Equal(map, File.ReadAllText(PathOf("r/maps/map2.json")));
    }

    private void Shell(string command) => Process.Start(new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = Root })!.WaitForExit();
}
