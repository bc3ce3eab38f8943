using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RangeSolverTests
{
    [Theory]
    [InlineData(0.002)]
    [InlineData(0.08)]
    public void Auto_finds_the_minimum_by_the_truth_of_robots_that_range_one_another(double headingNoise)
    {
        var (exact, truth) = Robots(headingNoise, curvature: 0.05);
        var redrawing = exact.RedrawingAround(truth);
        var noise = new NoiseStream(default);
        for (var run = 0; run < 4; run++)
        {
            var graph = redrawing.At(1, noise.Normal);

            Assert.InRange(Solve("auto", graph).Cost, 0, 1.001 * LocalMinimum.Near(graph, truth, new()).Cost);
        }
    }

    [Fact]
    public void A_curved_route_leaves_nothing_free() => Assert.Null(Solve("auto", Robots(0.002, 0.05).Graph).Message);

    [Fact]
    public void A_straight_route_leaves_a_mirror_image() =>
        Assert.Contains("a mirror image or another place of landmark 1000", Solve("auto", Robots(0.002, 0, count: 1).Graph).Message);

    [Fact]
    public void Beacons_that_range_one_another_have_a_mirror_image_together()
    {
        Point2[] beacons = [new(20, 8), new(25, 12)];
        var builder = StraightRoute();
        for (var pose = 0; pose < 30; pose++)
        {
            builder.AddRange(pose, 100, (beacons[0] - new Point2(pose, 0)).Length, 100);
            builder.AddRange(pose, 101, (beacons[1] - new Point2(pose, 0)).Length, 100);
        }

        builder.AddRangeBetweenLandmarks(100, 101, (beacons[0] - beacons[1]).Length, 1e4);

        Assert.Contains("a mirror image or another place of landmark 100, landmark 101", Solve("auto", builder.Build()).Message);
    }

    [Fact]
    public void The_noise_of_bearings_straight_ahead_seldom_passes_for_a_distance()
    {
        var builder = StraightRoute();
        for (var pose = 0; pose < 30; pose++)
        {
            builder.AddBearing(pose, 100, 0, 1e4);
        }

        var exact = builder.Build();
        var truth = new Estimate(exact.PoseIds, [.. Enumerable.Range(0, 31).Select(x => new Pose2(x, 0, 0))], [100], [new(60, 0)]);
        var noise = new NoiseStream(default);

        var warnings = Enumerable.Range(0, 20).Select(_ => Solve("auto", exact.Graph.RedrawingAround(truth).At(1, noise.Normal)).Message);

        Assert.InRange(warnings.Count(warning => warning is not null), 17, 20);
    }

    [Fact]
    public void A_beacon_on_the_wrong_side_of_a_route_is_found_on_the_right_one()
    {
        var (graph, truth) = Robots(0.002, 0.002, count: 1);
        var mirrored = new Estimate(truth.PoseIds, truth.FromAbove.Poses, [1000], [new(7, -9)]);
        using var scope = Memory.Workspace.Open();
        var refiner = IRefiner.For(graph);
        var stuck = refiner.Minimize(mirrored, new());

        Assert.InRange(stuck.Cost, 10, double.MaxValue);
        Assert.InRange(new OtherPlaces(refiner, stuck).Better!.Cost, 0, 1e-6);
    }

    [Fact]
    public void A_robot_that_ranges_one_point_can_turn_about_it()
    {
        var builder = new DatasetBuilder();
        builder.AddPoseEdge(0, 1, new(1, 0, 0), Symmetric3x3.Diagonal(100, 100, 100));
        for (var pose = 10; pose < 20; pose++)
        {
            builder.AddPoseEdge(pose, pose + 1, new(1, 0, 0.3), Symmetric3x3.Diagonal(100, 100, 100));
            builder.AddRangeBetweenPoses(0, pose, 3.3, 100);
        }

        Assert.Contains("the route of pose 10 free to turn", Solve("auto", builder.Build()).Message);
    }

    [Theory]
    [InlineData("rfm", "rfm cannot solve with 1200 ranges")]
    [InlineData("lago", "lago cannot solve with 1200 ranges")]
    [InlineData("vp", "cannot use 1200 ranges")]
    public void A_solver_that_cannot_use_ranges_says_so(string solver, string words) =>
        Assert.Contains(words, Solve(solver, Robots(0.002, 0.05).Graph).Message);

    [Theory]
    [InlineData("lm")]
    [InlineData("spectral")]
    [InlineData("rfm-refined")]
    public void The_others_fit_exact_ranges(string solver) =>
        Assert.InRange(Solve(solver, Robots(0.002, 0.05).Graph).Cost, 0, 1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Robust_rejects_the_long_ranges_and_no_others(int inTen)
    {
        bool IsFalse(int range) => range * 7 % 10 < inTen;
        var (exact, truth) = Robots(0.002, 0.05);
        var graph = ((Dataset)exact.RedrawingAround(truth).At(1, new NoiseStream(default).Normal)).Graph;
        var others = graph.Others.Select((range, i) =>
            IsFalse(i) ? new(range.Kind, range.Vertices, [range.Values[0] + 2 + i % 7], range.Information) : range);
        var first = graph.Topology.EdgeAndSightingCount;

        var result = Solve("robust", graph.With(graph.Parts with { Others = [.. others] }));

        Assert.Equal(Enumerable.Range(0, 1200).Where(IsFalse).Select(i => first + i), result.Rejected!);
    }

    /// <summary>The fixes are so much tighter than odometry that the false one has almost no residual.</summary>
    [Theory]
    [InlineData(1e4)]
    [InlineData(1)]
    public void Robust_rejects_a_false_fix_at_UTM_coordinates(double information)
    {
        var builder = new DatasetBuilder3();
        var step = new Pose3(new(2, 0, 0.1), Rotation3.About(new(0.02, 0, 0.2)));
        var pose = new Pose3(new(500_000, 5_400_000, 100), Rotation3.About(new(0, 0, 2.5)));
        for (var id = 0; id < 40; id++, pose = pose.Compose(step))
        {
            builder.AddPoseEdge(id, id + 1, step, new(Symmetric3x3.Diagonal(4, 4, 4), Symmetric3x3.Diagonal(1e4, 1e4, 1e4)));
            var fix = pose.Position + new Point3(id == 17 ? 8 : 0, 0, 0);
            builder.AddPositionPrior(id, fix, Symmetric3x3.Diagonal(information, information, information));
        }

        var result = Solve("robust", builder.Build());

        Assert.Equal([40 + 17], result.Rejected!);
        Assert.InRange((result.Estimate3!.Poses[40].Position - pose.Position).Length, 0, 1e-3);
    }

    private static SolveResult Solve(string solver, FactorGraph graph) => SolverCatalog.Find(solver).Solve(graph);

    private static DatasetBuilder StraightRoute()
    {
        var builder = new DatasetBuilder();
        for (var pose = 0; pose < 30; pose++)
        {
            builder.AddPoseEdge(pose, pose + 1, new(1, 0, 0), Symmetric3x3.Diagonal(400, 400, 1e4));
        }

        return builder;
    }

    /// <summary>Exact data of weaving robots, each of which ranges one beacon and the robot before it.</summary>
    private static (FactorGraph Graph, IEstimate Truth) Robots(double headingNoise, double curvature, int count = 3)
    {
        const int Steps = 240;
        var (builder, beacon) = (new DatasetBuilder(), new Point2(7, 9));
        var odometry = Symmetric3x3.Diagonal(2500, 2500, 1 / (headingNoise * headingNoise));
        List<Pose2> poses = [];
        for (var id = 0; id < count * Steps; id++)
        {
            var (robot, place) = int.DivRem(id, Steps);
            var motion = new Pose2(0.3, 0, curvature * (1 + robot / 3.0) * (place / 90 % 2 == 0 ? 1 : -1));
            poses.Add(place == 0 ? new(6 * robot, -4 * robot, 2 * robot) : poses[^1].Compose(motion));
            if (place > 0)
            {
                builder.AddPoseEdge(id - 1, id, motion, odometry);
            }

            builder.AddRange(id, 1000, (poses[id].Position - beacon).Length, 100);
            if (robot > 0)
            {
                builder.AddRangeBetweenPoses(id - Steps, id, (poses[id].Position - poses[id - Steps].Position).Length, 100);
            }
        }

        var dataset = builder.Build();
        return (dataset, new Estimate(dataset.PoseIds, [.. poses], [1000], [beacon]));
    }
}
