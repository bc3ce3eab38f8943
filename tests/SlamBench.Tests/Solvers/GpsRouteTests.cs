using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Routes in space that only position fixes place.</summary>
public class GpsRouteTests : ToolRunner
{
    private static readonly Symmetric6x6 Odometry =
        new(Symmetric3x3.Diagonal(400, 400, 400), Symmetric3x3.Diagonal(1e5, 1e5, 1e5));

    private static readonly Pose3 First = new(new(500_000, 5_400_000, 100), Rotation3.About(new(0.3, 0.2, 1)));

    [Fact]
    public void Fixes_without_a_height_leave_the_tilt_to_the_data()
    {
        var (builder, truth) = Route(new(0.01, 0.005, 0.05), Symmetric3x3.Diagonal(1, 1, 0));

        var result = Solve("auto", builder.Build());

        Assert.InRange(result.Cost, 0, 1e-6);
        Assert.InRange((result.Estimate3!.Poses[0].Rotation.Inverse * truth.Poses[0].Rotation).Radians, 0, 1e-3);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.01, false)]
    public void The_noise_of_its_fixes_does_not_fix_the_roll_of_a_straight_route(double curvature, bool isFree)
    {
        var (builder, truth) = Route(new(0, 0, curvature), Symmetric3x3.Diagonal(1, 1, 1));
        var noisy = builder.Build().Graph.RedrawingAround(truth).At(1, new NoiseStream(default).Normal);

        Assert.Equal(isFree, Solve("auto", noisy).Message?.Contains("free to turn") == true);
    }

    [Fact]
    public void A_false_fix_that_only_the_closures_show_costs_none_of_them()
    {
        const int Lap = 20;
        var builder = new DatasetBuilder3();
        var step = new Pose3(new(5, 0, 0), Rotation3.About(new(0, 0, Math.Tau / Lap)));
        var loose = new Symmetric6x6(Symmetric3x3.Diagonal(0.1, 0.1, 0.1), Symmetric3x3.Diagonal(100, 100, 100));
        var pose = First;
        for (var id = 0; id < 4 * Lap; id++, pose = pose.Compose(step))
        {
            builder.AddPoseEdge(id, id + 1, step, loose);
            if (id >= Lap)
            {
                builder.AddPoseEdge(id - Lap, id, Pose3.Identity, Odometry);
            }

            if (id % 5 == 0)
            {
                var error = new Point3(id == 65 ? 12 : 0, 0, 0);
                builder.AddPositionPrior(id, pose.Position + error, Symmetric3x3.Diagonal(4, 4, 4));
            }
        }

        var graph = builder.Build();

        Assert.Equal([graph.Topology.EdgeAndSightingCount + 13], Solve("robust", graph).Rejected!);
    }

    [Theory]
    [InlineData(0, 0.35)]
    [InlineData(2, 0.1)]
    [InlineData(30, 0.1)]
    public void Robust_parts_false_closures_and_false_fixes_from_true_ones(int falseClosures, double falseShare)
    {
        var (builder, truth) = Route(new(0.01, 0.005, 0.1), Symmetric3x3.Diagonal(1, 1, 1));
        var random = new Random(1);
        Pose3 Between(int from, int to) => truth.Poses[from].Inverse().Compose(truth.Poses[to]);
        for (var from = 0; from < 200; from += 4)
        {
            builder.AddPoseEdge(from, from + 63, Between(from, from + 63), Odometry);
        }

        for (var i = 0; i < falseClosures; i++)
        {
            builder.AddPoseEdge(random.Next(100), 150 + random.Next(150), Between(0, 1), Odometry);
        }

        var exact = builder.Build().Graph;
        var fixes = exact.Others.Select(fix => random.NextDouble() < falseShare ? Displaced(fix) : fix);
        var graph = exact.With(exact.Parts with { Others = [.. fixes] });
        var falseOnes = graph.Terms(truth).Index().Where(term => term.Item > 1).Select(term => term.Index);

        var result = Solve("robust", graph);

        Assert.Equal(falseOnes, result.Rejected!);
        Assert.InRange(result.Factorizations, 0, 500);

        Measurement Displaced(Measurement fix) => new(
            fix.Kind, fix.Vertices, fix.Values.SetItem(0, fix.Values[0] + 10 + 100 * random.NextDouble()), fix.Information);
    }

    [Fact]
    public void A_seed_takes_its_height_from_the_floor_and_the_rest_from_the_fixes()
    {
        var (builder, truth) = Route(new(0.01, 0.005, 0.05), Symmetric3x3.Diagonal(1, 1, 0));
        var first = truth.Poses[0];
        builder.AddPlaneSighting(0, 0, first.Rotation.Inverse * new Point3(0, 0, 1), first.Position.Z, Odometry.Position);
        builder.FixPlane(0, new(0, 0, 1), 0);

        Assert.Equal(first.Position.Z, Solve("rfm", builder.Build()).Estimate3!.Poses[0].Position.Z, 0.01);
    }

    [Theory]
    [InlineData("VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nFIX 0\nEDGE_SE3_PRIORXYZ 1 5e5 5e6 0 1 0 0 1 0 1", "FIX holds pose 0")]
    [InlineData("EDGE_SE3_PLANE 0 1 0 0 1 2 1 0 0 1 0 1", "a plane that has a pose's id")]
    [InlineData("EDGE_SE3_PRIORXY 0 0 0 1 0 1\nEDGE_SE3_PRIORQUAT 0 1 0 0 0 1 0 0 1 0 1", "so the height of pose 0")]
    [InlineData("POINT3 0 1 1 2 3 1 0 0 1 0 1\nEDGE_POINTXYZ_PRIOR 1 1 0 0 1 0 0 1 0 1", "both a pose's and a landmark's")]
    [InlineData("# rotation error: whole", "on whole angles, but", "--rotation-error half")]
    [InlineData(
        "EDGE_SE3_SWITCHABLE 0 1 9 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n"
            + "EDGE_SE3_PRIORXYZ 0 0 0 0 1 0 0 1 0 1\nEDGE_SE3_PRIORXYZ 0 50 0 0 1 0 0 1 0 1",
        "only the switchable edges are doubted",
        "--solver robust")]
    public void What_looks_like_a_mistake_is_named(string lines, string warning, string options = "")
    {
        const string Edge = "EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n";
        File.WriteAllText(PathOf("route.g2o"), Edge + lines);

        Assert.Contains(warning, Run(0, $"solve route.g2o {options}".TrimEnd()).Errors);
    }

    private static SolveResult Solve(string solver, FactorGraph graph) => SolverCatalog.Find(solver).Solve(graph);

    private static (DatasetBuilder3 Builder, Estimate3 Truth) Route(Point3 turn, Symmetric3x3 ofFix)
    {
        const int Steps = 300;
        var builder = new DatasetBuilder3();
        var step = new Pose3(new(2, 0, 0), Rotation3.About(turn));
        List<Pose3> poses = [First];
        for (var id = 0; id < Steps; id++)
        {
            builder.AddPoseEdge(id, id + 1, step, Odometry);
            builder.AddPositionPrior(id, poses[id].Position with { Z = ofFix.HasFullRank ? poses[id].Position.Z : 0 }, ofFix);
            poses.Add(poses[id].Compose(step));
        }

        return (builder, new(builder.Build().PoseIds, [.. poses], [], []));
    }
}
