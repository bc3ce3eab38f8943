using SlamBench.Solvers;

namespace SlamBench.Tests;

public class PlaneTests
{
    private static readonly Plane Wall = Plane.Of(new(1, 2, 2), 30);

    [Fact]
    public void The_jacobian_by_pose_and_plane_matches_finite_differences() => Property.ForSeeds(5, random =>
    {
        const double Step = 1e-6;
        var truth = Worlds3.Mixed(random).Truth;
        Measurement blank = new(
            PlaneSighting.Kind, [Vertex.Pose(1), new(VertexType.Plane, 0)], [0, 0, 1, 0], Worlds3.Information(random, 3));
        var values = PlaneSighting.Kind.Redrawn(blank, new(truth.Poses.AsSpan(), []) { Planes = [Wall] }, [0.1, -0.2, 0.3]);
        var sighting = new Measurement(blank.Kind, blank.Vertices, values, blank.Information);
        var here = new Residual(Evaluate(truth, Wall));
        for (var unknown = 0; unknown < 9; unknown++)
        {
            var (ahead, behind) = (Moved(unknown, Step), Moved(unknown, -Step));
            for (var row = 0; row < 3; row++)
            {
                Assert.Equal((ahead[row] - behind[row]) / (2 * Step), here.Derivative(row, unknown / 6, unknown % 6), 1e-6);
            }
        }

        double[] Moved(int unknown, double by) => unknown < 6
            ? Evaluate(KindWorld.Stepped(truth, Vertex.Pose(1), unknown, by), Wall)
            : Evaluate(truth, Wall.MovedBy(by * Matrix3.Identity[unknown - 6]));

        double[] Evaluate(IEstimate at, Plane plane)
        {
            var storage = new double[Residual.Capacity];
            PlaneSighting.Kind.Evaluate(sighting, new(at.InSpace.Poses.AsSpan(), []) { Planes = [plane] }, new(storage));
            return storage;
        }
    });

    /// <summary>Three heights over a free floor say 0, 0, 0 and odometry says 0, 1, 2, with equal weights.</summary>
    [Fact]
    public void A_free_plane_is_estimated_with_the_poses()
    {
        var builder = new DatasetBuilder3();
        var stiff = Symmetric3x3.Diagonal(1e8, 1e8, 1);
        for (var pose = 0; pose < 3; pose++)
        {
            builder.AddPlaneSighting(pose, 9, new(0, 0, 1), 5, stiff);
            if (pose > 0)
            {
                builder.AddPoseEdge(pose - 1, pose, new(new(0, 0, 1), Rotation3.Identity), new(stiff, Symmetric3x3.Diagonal(1e8, 1e8, 1e8)));
            }
        }

        var dataset = builder.Build();
        var found = SolverCatalog.Create3("auto").Solve(dataset).Estimate3!;

        Assert.Equal(1, found.Poses[2].Position.Z, 1e-5);
        Assert.Equal(1, ChiSquared3.Of(dataset, found), 1e-5);
        Assert.Equal(6, dataset.Graph.DegreesOfFreedom);
    }
}
