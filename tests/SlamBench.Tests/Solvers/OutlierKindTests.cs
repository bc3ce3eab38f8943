using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>The kinds that need loop closures, on laps with 179 steps and 60 closures.</summary>
public class OutlierKindTests : Scratch
{
    public static TheoryData<bool> Spaces => [false, true];

    public static TheoryData<bool, OutlierKind> Kinds
    {
        get
        {
            TheoryData<bool, OutlierKind> all = [];
            foreach (var kind in Enum.GetValues<OutlierKind>().Where(kind => kind >= OutlierKind.Aliased))
            {
                all.Add(false, kind);
                all.Add(true, kind);
            }

            return all;
        }
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Aliased_closures_are_added_2_to_5_metres_along_the_direction_of_travel(bool inSpace)
    {
        var laps = new Laps(inSpace);

        var run = Draw(laps, OutlierKind.Aliased, 0.4);

        var errors = ErrorsOf(run, laps);
        Assert.Equal((239 + 40, 40), (run.IsFalse!.Length, errors.Count));
        Assert.All(FalseIds(run), ids => Assert.Equal(Laps.PerLap, ids.To - ids.From));
        Assert.All(errors, error => Assert.InRange(error.Position.Length, 2, 5));
        Assert.All(errors, error => Assert.InRange(Math.Abs(error.Position.X) / error.Position.Length, 0.99, 1));
        Assert.All(errors, error => Assert.InRange(error.Rotation.Radians, 0, 1e-5));
        Assert.InRange(errors.Min(error => error.Position.X), -5, -4);
        Assert.InRange(errors.Max(error => error.Position.X), 4, 5);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Displaced_closures_replace_true_ones_1_to_3_metres_away(bool inSpace)
    {
        var laps = new Laps(inSpace);

        var run = Draw(laps, OutlierKind.Displaced, 0.4);

        var errors = ErrorsOf(run, laps);
        Assert.Equal((239, 24), (run.IsFalse!.Length, FalseIds(run).Distinct().Count()));
        Assert.All(FalseIds(run), ids => Assert.Equal(Laps.PerLap, ids.To - ids.From));
        Assert.InRange(errors.Min(error => error.Position.Length), 1, 1.5);
        Assert.InRange(errors.Max(error => error.Position.Length), 2.5, 3);
        Assert.Equal(inSpace, errors.Exists(error => Math.Abs(error.Position.Z) > 0.5));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Local_closures_join_poses_2_to_20_apart(bool inSpace)
    {
        var run = Draw(new(inSpace), OutlierKind.Local, 0.8);

        var gaps = FalseIds(run).ConvertAll(ids => ids.To - ids.From);
        Assert.Equal((239 + 240, 240, 2, 20), (run.IsFalse!.Length, gaps.Count, gaps.Min(), gaps.Max()));
    }

    [Theory]
    [InlineData(false, OutlierKind.Slip, 3, 0)]
    [InlineData(true, OutlierKind.Slip, 3, 0)]
    [InlineData(false, OutlierKind.Skid, 0, 0.5)]
    [InlineData(true, OutlierKind.Skid, 0, 0.5)]
    public void One_step_inside_a_loop_is_out(bool inSpace, OutlierKind kind, double metres, double radians)
    {
        var laps = OneShortLoop(inSpace);

        var runs = Enumerable.Range(1, 20).Select(run => Draw(laps, kind, 0.04 * run, run)).ToList();

        Assert.Equal([(50, 51), (51, 52), (52, 53)], runs.Select(run => FalseIds(run).Single()).Distinct().Order());
        Assert.All(runs, run => Assert.Equal(180, run.IsFalse!.Length));
        Assert.All(runs, run => Assert.Equal(metres, ErrorsOf(run, laps)[0].Position.Length, 1e-5));
        Assert.All(runs, run => Assert.Equal(radians, ErrorsOf(run, laps)[0].Rotation.Radians, 1e-5));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Sessions_lose_a_step_inside_a_loop_and_gain_distant_closures(bool inSpace)
    {
        var run = Draw(OneShortLoop(inSpace), OutlierKind.Sessions, 0.8);

        var parts = new Route(run.Dataset.Topology).Parts;
        Assert.Equal((179 + 4, 4, 2), (run.IsFalse!.Length, FalseIds(run).Count, parts.Count));
        Assert.InRange(parts[1][0], 51, 53);
        Assert.All(FalseIds(run), ids => Assert.InRange(Math.Abs(ids.To - ids.From), 21, 179));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_map_without_closures_is_refused(bool inSpace, OutlierKind kind)
    {
        var error = Assert.Throws<InputException>(() => Draw(new(inSpace, laps: 1), kind, 0.2));

        Assert.Contains($"kind {kind.Name()} need loop closures between poses, and it has none", error.Message);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_reference_is_the_optimum_of_the_true_edges_that_remain(bool inSpace, OutlierKind kind)
    {
        var run = Draw(new(inSpace), kind, 0.2);

        var optimum = SolverCatalog.Optimum(run.Dataset.Keeping([.. run.IsFalse!.Select(isFalse => !isFalse)]))!;

        Assert.InRange(EstimateError.Of(optimum, run.Truth!, align: true).RmsePosition, 0, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Robust_rejects_just_the_false_edges_and_ends_at_the_reference(bool inSpace, OutlierKind kind)
    {
        var run = Draw(new(inSpace, closedEvery: 1), kind, 0.2);

        var result = SolverCatalog.Find("robust").Solve(run.Dataset);

        Assert.Equal(FalseEdges(run), result.Rejected!);
        Assert.InRange(EstimateError.Of(result.Answer!, run.Truth!, align: true).RmsePosition, 0, 1e-3);
    }

    private static Laps OneShortLoop(bool inSpace) => new Laps(inSpace).Without((a, b) => b > a + 1).Add(50, 53);

    private static List<int> FalseEdges(Instance run) =>
        [.. Enumerable.Range(0, run.IsFalse!.Length).Where(index => run.IsFalse[index])];

    private static List<(int From, int To)> FalseIds(Instance run) =>
        FalseEdges(run).ConvertAll(edge => Laps.IdsOf(run.Dataset, edge));

    /// <summary>Of each false edge, from the true one between the same poses.</summary>
    private static List<Pose3> ErrorsOf(Instance run, Laps laps) =>
    [
        .. FalseEdges(run).Zip(
            FalseIds(run), (edge, ids) => laps.MotionOf(ids.From, ids.To).Between(run.Dataset.MotionOf(edge))),
    ];

    private Instance Draw(Laps laps, OutlierKind kind, double share, int run = 1)
    {
        var name = DatasetName.Expand(Write("laps.g2o", Worlds3.Text(laps.Graph)), new(), _ => { })[0];
        var problem = new AgainstOptimum(new RecordedFile(name, new(), _ => { }));
        return Outliers.Draw(problem, 1, new("laps", default) { Outliers = share }, run, kind);
    }
}
