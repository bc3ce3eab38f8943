using System.Text.Json.Nodes;
using SlamBench.Problems;
using SlamBench.Results;

namespace SlamBench.Tests;

public class BenchCommandTests : ToolRunner
{
    private const string Copy = "--external-format g2o --external 'copy=cp {input} {output}'";

    public BenchCommandTests()
    {
        Directory.CreateDirectory(PathOf("logs"));
        Write("logs/a.g2o", Worlds.Text(Worlds.Mixed(new(1)).Dataset, GraphFormat.G2o));
        var (dataset, truth) = Worlds.Mixed(new(2));
        Write("logs/b.graph", Worlds.Text(dataset, GraphFormat.Graph));
        Write("logs/README.txt", "not a graph");
        using var text = new StreamWriter(PathOf("logs/b.truth.g2o"));
        GraphWriter.Write(text, GraphFormat.G2o, truth);
    }

    [LinuxTheory]
    [InlineData("")]
    [InlineData("--noise 1,3")]
    public void Shards_merge_to_the_whole_grid(string noise)
    {
        var bench = $"bench logs --runs 2 --solvers auto,rfm {Copy} {noise} --no-charts";
        Assert.Contains("Datasets by solvers", Run(0, $"{bench} --out whole").Output);
        Run(0, $"{bench} --shard 1/2 --out s1");
        Run(0, $"{bench} --shard 2/2 --out s2");
        Run(0, "merge s1 s2 --out merged --no-charts");
        var results = ResultSet.Load(PathOf("merged"));

        Assert.Equal(Grids.Numbers(ResultSet.Load(PathOf("whole")).Records), Grids.Numbers(results.Records));
        Assert.DoesNotContain("paper", File.ReadAllText(PathOf("merged/report.html")));
        Assert.All(results.Records, row => Assert.Equal(row.Solver == "auto", Math.Abs(row.Chi2Gap!.Value) < 1e-6));
        Assert.All(results.Records, row => Assert.Equal(row.Map == "b" || noise.Length > 0, row.RmsePosition is not null));
    }

    [LinuxFact]
    public void A_guess_that_is_the_optimum_is_warned_of_and_odometry_takes_its_place()
    {
        var dataset = GraphFile.Read(Graphs.Blocks).RequireMeasurements();
        Write("saved.g2o", Worlds3.Text(dataset, Solvers.SolverCatalog.Optimum(dataset)));
        Write("limits.json", """{"max_chi2_gap": 0.001}""");
        const string Bench = $"bench saved.g2o --runs 1 --solvers none {Copy} --no-charts", Warning = "already the optimum";

        Assert.Contains(Warning, Run(0, $"{Bench} --out file").Errors);
        Assert.Contains(Warning, File.ReadAllText(PathOf("file/report.html")));
        Assert.Contains(Warning, Run(0, "gate file --config limits.json").Errors);
        Assert.DoesNotContain(Warning, Run(0, $"{Bench} --start odometry --out odometry").Errors);
        Run(1, "gate odometry --config limits.json");
        Assert.Contains("starting guesses (--start) differ", Run(2, "gate file odometry").Errors);
        Assert.Contains("start from odometry", Run(2, $"{Bench} --start file --noise 1 --out other").Errors);
    }

    [LinuxTheory]
    [InlineData("EDGE_SE2 3 4 1 0 0 1 0 0 1 0 1\nEDGE_PRIOR_SE2_XY 3 0 0 1 0 1\nEDGE_PRIOR_SE2_XY 4 0 2 1 0 1\n", "EDGE_PRIOR_SE2 3 0 0 0 0 0 0 0 0 0")]
    [InlineData("PARAMS_SE3OFFSET 0 0 0 0 0 0 0 1\nVERTEX_TRACKXYZ 7 1 0 0\nEDGE_SE3_TRACKXYZ 3 7 0 1 0 0 1 0 0 1 0 1\nFIX 7\n", "EDGE_SE3_PRIOR 3 0 0 0 0 0 0 0 1 0 0")]
    public void G2o_is_kept_from_fixing_a_pose_of_its_own(string graph, string prior)
    {
        Write("free.g2o", graph);
        Write("solver.sh", "cp \"$1\" \"$2\"; cp \"$1\" seen.g2o");

        Run(0, "bench free.g2o --runs 1 --solvers none --external-format g2o --external 'x=sh solver.sh {input} {output}' --no-charts --out r");

        Assert.StartsWith(prior, File.ReadAllLines(PathOf("seen.g2o"))[^1]);
        Assert.Equal(GraphFile.Read(PathOf("free.g2o")).Warnings, GraphFile.Read(PathOf("seen.g2o")).Warnings);
        Assert.Contains(prior, Run(0, "convert free.g2o out.g2o").Errors);
        Assert.DoesNotContain("g2o's program", Run(0, "convert logs/a.g2o out.g2o").Errors);
    }

    [LinuxFact]
    public void A_program_gets_the_files_own_guess_under_ids_that_g2o_can_hold()
    {
        Write("wide.g2o", "VERTEX_SE2 -4 0 0 0\nVERTEX_SE2 9 3 0 0\nVERTEX_XY 9 5 0\nEDGE_SE2 -4 9 1 0 0 1 0 0 1 0 1\nEDGE_SE2_XY 9 9 1 0 1 0 1\n");
        Write("solver.sh", "cp \"$1\" \"$2\"; cp \"$1\" seen");

        Run(0, "bench wide.g2o --runs 1 --solvers none --external-format g2o --external 'x=sh solver.sh {input} {output}' --no-charts --out r");

        Assert.Equal(5, ResultSet.Load(PathOf("r")).Records.Single().Chi2);
        Assert.StartsWith("VERTEX_SE2 0 0 0 0\nVERTEX_SE2 1 3 0 0\nVERTEX_XY 2 5 0\n", File.ReadAllText(PathOf("seen")));
    }

    [Fact]
    public void A_dataset_is_known_by_its_content()
    {
        const string Options = "--runs 1 --solvers auto --no-charts";
        Run(0, $"bench logs/a.g2o {Options} --out before");
        File.Move(PathOf("logs/a.g2o"), PathOf("moved.g2o"));
        Run(0, $"bench a=moved.g2o {Options} --out before");
        File.AppendAllText(PathOf("moved.g2o"), "EDGE_SE2 0 5 1 0 0 1 0 0 1 0 1\n");
        Run(0, $"bench a=moved.g2o {Options} --out after");

        Assert.Contains("differ in content", Run(2, $"bench a=moved.g2o {Options} --out before").Errors);
        Assert.Contains("differ in content", Run(2, "gate before after").Errors);
    }

    [Fact]
    public void Offline_it_says_which_file_to_put_where()
    {
        using var host = new LoopbackHost((_, _, to) => LoopbackHost.Head(to, 404, 0));
        Variables["SLAMBENCH_MIRROR"] = host.Address;

        Assert.Matches(@"intel +planar +307525 +45\.0047 +no", Run(0, "datasets").Output);
        Assert.Equal(0, host.Requests);
        Assert.Contains($"as {Path.Combine("cache", "paper-M1.mat")}", Run(2, "reproduce --maps paper").Errors);
        Assert.Contains("no public dataset 'intl'", Run(2, "bench public:intl").Errors);
    }

    [DataFact]
    public void Public_names_give_what_the_files_do()
    {
        var local = Directory.GetFiles(OutsideData.PathOf("maps")).Concat(Directory.GetFiles(OutsideData.PathOf("public"))).ToDictionary(path => Files.Digest.OfFile(path)!);
        using var host = new LoopbackHost((path, _, to) =>
            LoopbackHost.Send(to, File.ReadAllBytes(local[Catalogue.All.Single(file => path == $"/{file.Repository}/{file.Commit}/{file.Path}").Sha256])));
        Variables["SLAMBENCH_MIRROR"] = host.Address;
        const string Grid = "--sensor 2 --odometry 3 --runs 2 --solvers rfm,lm --no-charts";

        Run(0, $"reproduce --maps paper {Grid} --out named");
        Run(0, $"reproduce --maps '{OutsideData.PathOf("maps/MapL1.mat")},{OutsideData.PathOf("maps/MapS4.mat")}' {Grid} --out paths");
        Run(0, "bench public:ringCity --runs 1 --solvers auto --no-charts --out ring");

        Assert.Equal(Grids.Numbers(ResultSet.Load(PathOf("paths")).Records), Grids.Numbers(ResultSet.Load(PathOf("named")).Records));
        Assert.Equal(262.818, ResultSet.Load(PathOf("ring")).Manifest.Grid.Maps[0].Reference);
        Near.Equal(1.308, ResultSet.Load(PathOf("ring")).Records[0].RmsePosition!.Value, 1e-3);
        Near.Equal(45.0047, (double)JsonNode.Parse(Run(0, "solve public:intel --json").Output)!["chi2"]!, 1e-5);
    }
}
