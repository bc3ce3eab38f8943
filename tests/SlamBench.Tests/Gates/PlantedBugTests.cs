using SlamBench.Gates;
using SlamBench.Grid;
using SlamBench.Results;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Real solves with a fault put into their answers, through the runner and the gate. Time is left out.</summary>
public class PlantedBugTests : Scratch
{
    private static readonly GridOptions Grid = Grids.Small with { Runs = 10 };
    private static readonly ISolver Refined = SolverCatalog.Create("rfm-refined");
    private static readonly Pose2 MarkOfOneRun = Worlds.Simulated("laps:200", 3, 2, run: 7).PoseEdges[0].Motion;

    private static readonly Dictionary<string, Func<Dataset, SolveResult, SolveResult>> Bugs = new()
    {
        ["negated headings"] = Poses((pose, _) => pose with { Theta = -pose.Theta }),
        ["headings in degrees"] = Poses((pose, _) => pose with { Theta = pose.Theta / Angle.Degree }),
        ["x and y exchanged"] = Poses((pose, _) => new(pose.Y, pose.X, pose.Theta)),
        ["last pose a step behind"] = (data, result) => Poses((pose, i) => i == data.PoseCount - 1 ? result.Estimate!.Poses[i - 1] : pose)(data, result),
        ["mirrored landmarks"] = Landmarks((point, _) => point with { Y = -point.Y }),
        ["landmarks at first sighting"] = (data, result) => Landmarks((_, i) => DeadReckoning.Of(data).Landmarks[i])(data, result),
        ["two decimals"] = Numbers(value => Math.Round(value, 2)),
        ["shifted frame"] = Moved(new(1, 0, 0)),
        ["turned frame"] = Moved(new(0, 0, 0.05)),
        ["never converged"] = (_, result) => result with { Status = SolveStatus.IterationLimit },
        ["unrefined"] = (data, result) => result with { Estimate = SolverCatalog.Create("rfm").Solve(data).Estimate },
        ["one run stalls"] = InOneRun((_, result) => result with { Status = SolveStatus.Stalled }),
        ["one run throws"] = InOneRun((_, _) => throw new InvalidOperationException()),
        ["one run is odometry"] = InOneRun((data, result) => result with { Estimate = DeadReckoning.Of(data) }),
        ["one run shifted"] = InOneRun(Moved(new(3, 3, 0))),
        ["one heading of one run"] = InOneRun(Poses((pose, i) => i == 50 ? pose with { Theta = pose.Theta + 0.05 } : pose)),
        ["one landmark of one run"] = InOneRun(Landmarks((point, i) => i == 9 ? point + new Point2(0.2, 0) : point)),
    };

    private static readonly Dictionary<string, Func<Dataset, SolveResult, SolveResult>> Harmless = new()
    {
        ["noise of 1e-9"] = Numbers(value => value + 1e-9 * Math.Sin(1e6 * value)),
        ["five decimals"] = Numbers(value => Math.Round(value, 5)),
        ["unwrapped headings"] = Poses((pose, i) => pose with { Theta = pose.Theta + Math.Tau * (i / 40) }),
    };

    public static TheoryData<string> Changes => [.. Bugs.Keys, .. Harmless.Keys];

    [Theory]
    [MemberData(nameof(Changes))]
    public void Bugs_fail_and_harmless_changes_pass(string name)
    {
        var outcome = Compare(Grid, (_, result) => result, Bugs.GetValueOrDefault(name) ?? Harmless[name]);

        Assert.Equal(Harmless.ContainsKey(name), outcome.Passed);
        Assert.All(outcome.Checks.Where(check => check.FailsGate && name.Contains("one run")), check => Assert.Contains("--run 7 ", check.Replay[0]));
    }

    [Fact]
    public void A_better_solver_passes_and_is_praised()
    {
        var outcome = Compare(Grid, Bugs["unrefined"], (_, result) => result);

        Assert.True(outcome.Passed);
        Assert.True(outcome.Checks.Single(check => check.Name == "chi2").Improved);
    }

    [Fact]
    public void Aligning_forgives_a_frame_and_nothing_else()
    {
        Assert.True(Compare(Grid with { Align = true }, (_, result) => result, Moved(new(50, -9, 2))).Passed);
        Assert.False(Compare(Grid with { Align = true, Fresh = true }, (_, result) => result, Bugs["mirrored landmarks"]).Passed);
    }

    [Theory]
    [InlineData("", 50, 0)]
    [InlineData("", 0, 0.05)]
    [InlineData("EDGE_PRIOR_SE2_XY 0 0 0 1 0 1", 0, 0.05, true)]
    [InlineData("EDGE_PRIOR_SE2 0 0 0 0 0 0 0 0 0 1", 50, 0, true)]
    public void A_moved_frame_fails_without_a_truth_too_unless_it_is_aligned_or_free(
        string prior, double metres, double radians, bool isFree = false)
    {
        var graph = Write("graph.g2o", File.ReadAllText(Graphs.Blocks) + prior);
        var grid = new GridOptions { Datasets = [graph], Runs = 1, Charts = false, Fresh = true };
        var moved = Moved(new(metres, 0, radians));

        var failed = Compare(grid, (_, result) => result, moved).Checks.Where(check => check.FailsGate);

        Assert.Equal(isFree ? [] : ["held"], failed.Select(check => check.Name));
        Assert.True(Compare(grid with { Align = true }, (_, result) => result, moved).Passed);
    }

    [Fact]
    public void Held_poses_and_landmarks_are_measured_in_both_dimensions()
    {
        var (spatial, truth) = Worlds3.Mixed(new(1));
        var turned = truth.MovedBy(truth.Poses[0].Compose(new(new(3, 0, 4), Rotation3.About(new(0.1, 0, 0)))).Compose(truth.Poses[0].Inverse()));
        var planar = Worlds.Parse("VERTEX_XY 9 1 1\nEDGE_SE2_XY 0 9 1 1 1 0 1\nFIX 9\n").RequireDataset();

        var held = Scoring.HeldError.Of(spatial, turned, null)!;

        Near.Equal(5, held.Metres, 1e-9);
        Near.Equal(0.1 / Angle.Degree, held.Degrees, 1e-9);
        Assert.Equal(2, Scoring.HeldError.Of(planar, new Estimate(planar, [default], [new(1, 3)]), null)!.Metres);
    }

    private GateOutcome Compare(GridOptions grid, Func<Dataset, SolveResult, SolveResult> old, Func<Dataset, SolveResult, SolveResult> @new)
    {
        Grids.Run(PathOf("r"), grid, new FakeSolver("old", data => old(data, Refined.Solve(data))), new FakeSolver("new", data => @new(data, Refined.Solve(data))));
        return Gate.Pair(ResultSet.Load(PathOf("r")), "old", "new", new() { FailOnTime = false, AllocationTolerance = 1000 });
    }

    private static Func<Dataset, SolveResult, SolveResult> Poses(Func<Pose2, int, Pose2> change) =>
        (data, result) => result with { Estimate = new(data, [.. result.Estimate!.Poses.Select(change)], result.Estimate.Landmarks.AsSpan()) };

    private static Func<Dataset, SolveResult, SolveResult> Landmarks(Func<Point2, int, Point2> change) =>
        (data, result) => result with { Estimate = new(data, result.Estimate!.Poses.AsSpan(), [.. result.Estimate.Landmarks.Select(change)]) };

    private static Func<Dataset, SolveResult, SolveResult> Numbers(Func<double, double> change) => (data, result) =>
        Landmarks((p, _) => new(change(p.X), change(p.Y)))(data, Poses((p, _) => new(change(p.X), change(p.Y), change(p.Theta)))(data, result));

    private static Func<Dataset, SolveResult, SolveResult> Moved(Pose2 motion) => (_, result) => result with { Estimate = result.Estimate!.MovedBy(motion) };

    private static Func<Dataset, SolveResult, SolveResult> InOneRun(Func<Dataset, SolveResult, SolveResult> bug) =>
        (data, result) => data.PoseEdges[0].Motion == MarkOfOneRun ? bug(data, result) : result;
}
