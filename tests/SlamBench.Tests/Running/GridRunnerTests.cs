using SlamBench.Grid;
using SlamBench.Results;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class GridRunnerTests : Scratch
{
    [Fact]
    public void Numbers_depend_neither_on_jobs_nor_on_the_rest_of_the_grid()
    {
        var serial = Grids.Numbers(Grids.Run(PathOf("1"), Grids.Small with { Jobs = 1 }));
        var larger = Grids.Run(PathOf("3"), Grids.Small with { Maps = ["laps:100", "laps:200"], SensorLevels = [3], OdometryLevels = [1, 2], Runs = 7 }, SolverCatalog.Create("lm"));

        Assert.Equal(serial, Grids.Numbers(Grids.Run(PathOf("2"), Grids.Small with { Jobs = 3 })));
        Assert.Equal(6, serial.Intersect(Grids.Numbers(larger)).Count());
        Assert.Equal(serial, Grids.Numbers(ResultSet.Load(PathOf("1")).Records));
        Assert.All(
            ResultSet.Load(PathOf("1")).Records.Zip(ResultSet.Load(PathOf("2")).Records),
            pair => Assert.InRange(
                Math.Abs(pair.First.AllocatedBytes!.Value - pair.Second.AllocatedBytes!.Value), 0, Gates.CostChecks.RuntimeBytes));
    }

    [Fact]
    public void A_solver_is_warmed_up_on_the_kind_of_graph_that_it_is_timed_on()
    {
        var (auto, seen) = (SolverCatalog.Create("auto"), new List<Dataset>());
        var solver = new FakeSolver("warms-up", dataset =>
        {
            seen.Add(dataset);
            return auto.Solve(dataset);
        });

        Grids.Run(PathOf("poses"), new() { Datasets = [Graphs.Blocks], Runs = 1, Charts = false }, solver);
        var onPoses = seen.Count;
        Grids.Run(PathOf("landmarks"), Grids.Small with { Runs = 1, SensorLevels = [1] }, solver);

        Assert.All(seen[..onPoses], dataset => Assert.Equal(0, dataset.LandmarkCount));
        Assert.All(seen[onPoses..], dataset => Assert.NotEqual(0, dataset.LandmarkCount));
        Assert.True(onPoses > 1 && seen.Count > onPoses + 1);
    }

    [Fact]
    public void A_users_3D_solver_is_scored_beside_ours_and_refused_on_planar_maps()
    {
        var options = Grids.Small with { Maps = ["hills:laps:100"], SensorLevels = [1], Runs = 2 };
        ISolver3[] solvers = [new Delegating(SolverCatalog.Create3("auto")), SolverCatalog.Create3("auto")];

        var runs = Benchmark.Run3(options, solvers, PathOf("hills")).Runs.ToLookup(run => run.Solver);

        Assert.Equal(runs["auto"].Select(run => (run.Key, run.Chi2, run.RmsePosition)), runs["theirs"].Select(run => (run.Key, run.Chi2, run.RmsePosition)));
        Assert.Equal([true, true], runs["theirs"].Select(run => run is { RmsePosition: > 0 and < 2, Nees: null }));
        Assert.Contains("3D only", Assert.Throws<InputException>(() => Benchmark.Run3(Grids.Small, solvers, PathOf("flat"))).Message);
    }

    [Fact]
    public void A_file_cut_at_any_byte_resumes_to_the_same_numbers()
    {
        var whole = Grids.Numbers(Grids.Run(Root));
        var bytes = File.ReadAllBytes(PathOf("runs.csv"));
        int[] cuts = [0, 20, bytes.Length - 1, bytes.Length - 4, .. Enumerable.Range(1, 8).Select(i => i * bytes.Length / 9)];
        foreach (var cut in cuts)
        {
            File.WriteAllBytes(PathOf("runs.csv"), bytes[..cut]);
            Assert.Equal(whole, Grids.Numbers(Grids.Run(Root)));
        }
    }

    [Fact]
    public void Cancelling_keeps_the_finished_runs_and_resuming_does_not_redo_them()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => Benchmark.Run(Grids.Small with { Jobs = 1 }, Grids.Solvers, Root, new StopAt(5, stop), stop.Token));
        var saved = ResultSet.Load(Root).Records;

        var resumed = Grids.Run(Root);

        Assert.Equal((10, 24), (saved.Count, resumed.Count));
        Assert.Subset(resumed.ToHashSet(), saved.ToHashSet());
    }

    [Fact]
    public void A_solver_that_misbehaves_is_recorded_and_the_grid_goes_on()
    {
        var runs = Grids.Run(
            Root,
            Grids.Small with { Runs = 1, SensorLevels = [1] },
            new FakeSolver("throws", _ => throw new InvalidOperationException("two\nlines")),
            new FakeSolver("gives up", _ => SolveResult.Failure("=no luck, \"sorry\"")),
            new FakeSolver("nan", d => new(SolveStatus.Converged, new(d, [.. d.PoseIds.Select(_ => new Pose2(double.NaN, 0, 0))], new Point2[d.LandmarkIds.Length]))),
            new FakeSolver("stays home", d => new(SolveStatus.Converged, new(d, new Pose2[d.PoseIds.Length], new Point2[d.LandmarkIds.Length]))));

        Assert.Equal([("crashed", false), ("failed", false), ("invalid_output", false), ("converged", true)], runs.Select(run => (run.Status, run.Catastrophic)));
        Assert.Equal("InvalidOperationException: two lines", runs[0].Message);
        Assert.Equal(runs, ResultSet.Load(Root).Records);
    }

    [Theory]
    [InlineData("0.5", 0.5)]
    [InlineData("0.5m", 0.5)]
    [InlineData("0.05%", 0.5)]
    public void The_failure_threshold_is_metres_or_a_share_of_the_route(string threshold, double metres)
    {
        var runs = Grids.Run(Root, Grids.Small with { Maps = ["M2"], SensorLevels = [1], OdometryLevels = [1], FailureThreshold = threshold }, SolverCatalog.Create("rfm-refined"));

        Assert.Equal(metres, ResultSet.Load(Root).Manifest.Grid.Maps[0].FailureThreshold!.Value, 1e-12);
        Assert.All(runs, run => Assert.Equal(run.RmsePosition > metres, run.Catastrophic));
    }

    [Fact]
    public void Another_experiment_or_a_busy_folder_is_refused_and_left_untouched()
    {
        Grids.Run(Root);
        var before = Snapshot(Root);

        Assert.Contains("seeds differ", Refusal(() => Grids.Run(Root, Grids.Small with { Seed = 2 })));
        Assert.Contains("different coordinates", Refusal(() => Grids.Run(Root, Grids.Small with { Maps = ["laps:200=laps:300"] })));
        Assert.Contains("solvers differ", Refusal(() => Grids.Run(Root, null, SolverCatalog.Create("rfm"))));
        Assert.Contains("shards differ", Refusal(() => Grids.Run(Root, Grids.Small with { Shard = new(1, 2) })));
        using (new ResultsFolder(Root).Lock())
        {
            Assert.Contains("in use", Refusal(() => Grids.Run(Root, Grids.Small with { Fresh = true })));
        }

        Assert.Equal(before, Snapshot(Root));
    }

    [Fact]
    public void More_runs_or_another_solver_extend_a_folder()
    {
        var spectral = SolverCatalog.Create("spectral");
        var first = Grids.Run(PathOf("grown"), Grids.Small with { Runs = 2 });
        Grids.Run(PathOf("grown"));
        Grids.Run(PathOf("grown"), null, spectral);
        var grown = Grids.Run(PathOf("grown"), null, spectral);

        Assert.Subset(grown.ToHashSet(), first.ToHashSet());
        Assert.Equal(Grids.Numbers(Grids.Run(PathOf("whole"), null, [.. Grids.Solvers, spectral])), Grids.Numbers(grown));
        Assert.Contains("runs per cell differ", Refusal(() => Grids.Run(PathOf("grown"), Grids.Small with { Runs = 2 })));
        Assert.Contains("solvers differ", Refusal(() => Grids.Run(PathOf("grown"), Grids.Small with { Runs = 9 }, spectral)));
    }

    [Fact]
    public void Solvers_lead_equally_often()
    {
        var calls = new List<string>();
        Grids.Run(Root, Grids.Small with { Jobs = 1, SensorLevels = [1] }, [.. "abc".Select(name => new FakeSolver($"{name}", _ =>
        {
            calls.Add($"{name}");
            return SolveResult.Failure("no");
        }))]);

        Assert.Equal(["abc", "cba", "bca", "acb", "cab", "bac"], calls[^18..].Chunk(3).Select(turn => string.Concat(turn)));
    }

    [Fact]
    public void A_solver_from_another_assembly_is_not_resumed()
    {
        Grids.Run(Root, null, SolverCatalog.Create("rfm"));
        Assert.Contains("solver 'rfm' has changed", Refusal(() => Grids.Run(Root, null, new FakeSolver("rfm", SolverCatalog.Create("rfm").Solve))));
    }

    [Fact]
    public void Only_our_own_files_are_ever_replaced()
    {
        Write("runs.csv", "somebody else's");
        Assert.Contains("no manifest.json", Refusal(() => Grids.Run(Root, Grids.Small with { Fresh = true })));
        File.Move(PathOf("runs.csv"), PathOf("notes.csv"));
        Write("table3.tex", "theirs too");

        Grids.Run(Root);
        Grids.Run(Root, Grids.Small with { Seed = 2, Fresh = true });

        Assert.Equal((2, "somebody else's"), (ResultSet.Load(Root).Manifest.Seed, File.ReadAllText(PathOf("notes.csv"))));
        Assert.Equal("theirs too", File.ReadAllText(PathOf("table3.tex")));
    }

    private static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;

    private sealed class StopAt(int done, CancellationTokenSource stop) : IProgress<GridProgress>
    {
        public void Report(GridProgress value)
        {
            if (value.Done == done)
            {
                stop.Cancel();
            }
        }
    }

    private sealed class Delegating(ISolver3 inner) : ISolver3
    {
        public string Name => "theirs";

        public SolveResult Solve(Dataset3 dataset) => inner.Solve(dataset);
    }
}
