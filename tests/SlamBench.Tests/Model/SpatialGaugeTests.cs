using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>In space too, as much of the first pose is held as the fixed vertices leave free.</summary>
public class SpatialGaugeTests
{
    public static TheoryData<string> Names => [.. SolverCatalog.Names3];

    [Theory]
    [InlineData(1, "so the orientation of pose 0 is held", 0)]
    [InlineData(2, "so part of the orientation of pose 0 is held", 1)]
    [InlineData(3, null, 3)]
    public void Fixed_landmarks_leave_a_turn_free(int count, string? warning, int constraints) => Property.ForSeeds(5, random =>
    {
        var (free, truth) = Worlds3.Mixed(random);
        var file = WithFixedLandmarks(free, truth, count);
        var (dataset, auto) = (file.RequireDataset3(), SolverCatalog.Create3("auto"));
        var estimate = auto.Solve(dataset).Estimate3!;

        Assert.Equal(warning is null ? 0 : 1, file.Warnings.Count);
        Assert.All(file.Warnings, said => Assert.Contains(warning!, said));
        Assert.Equal(ChiSquared3.DegreesOfFreedom(free) + constraints, ChiSquared3.DegreesOfFreedom(dataset));
        Near.Equal(UnheldMinimum(dataset, truth), ChiSquared3.Of(dataset, estimate), 1e-6);
        Worlds3.AssertNear(truth, estimate, 0.6);
        Assert.All(auto.Covariances(dataset, estimate)!.Poses, pose => Assert.InRange(pose.Position.Trace, 1e-6, 1));
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_solver_ends_in_the_held_frame(string name) => Property.ForSeeds(6, random =>
    {
        var (free, truth) = Worlds3.Mixed(random, noise: 0);
        var dataset = WithFixedLandmarks(free, truth, count: 1 + random.Next(3)).RequireDataset3();

        Worlds3.AssertNear(truth, SolverCatalog.Create3(name).Solve(dataset).Estimate3, 1e-4);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_piece_is_held_by_itself(string name) => Property.ForSeeds(3, random =>
    {
        var (first, firstTruth) = Worlds3.Mixed(random, noise: 0);
        var (second, secondTruth) = Worlds3.Mixed(random, noise: 0);
        VertexId[] poses = [.. second.PoseIds.Select(id => (VertexId)((long)id.Number + 1000))];
        VertexId[] landmarks = [.. second.LandmarkIds.Select(id => (VertexId)((long)id.Number + 1000))];
        var renamed = ((IEstimate)secondTruth).Renamed([.. poses], [.. landmarks]).InSpace;
        var other = Worlds3.Text(second.Graph.Renamed([.. poses], [.. landmarks]).Released(), renamed);
        var file = Worlds.Parse($"{Worlds3.Text(first, firstTruth)}{other}FIX {landmarks[0]}\n");
        var estimate = SolverCatalog.Create3(name).Solve(file.RequireDataset3()).Estimate3;

        Assert.Contains("the orientation of pose 1000", Assert.Single(file.Warnings));
        Worlds3.AssertNear(firstTruth, estimate, 1e-4);
        Worlds3.AssertNear(renamed, estimate, 1e-4);
    });

    [Fact]
    public void The_held_orientation_has_no_variance_and_the_rest_is_that_of_a_dense_inverse()
    {
        using var scope = Workspace.Open();
        var (free, truth) = Worlds3.Mixed(new(1));
        var (dataset, auto) = (WithFixedLandmarks(free, truth, count: 1).RequireDataset3(), SolverCatalog.Create3("auto"));
        var estimate = auto.Solve(dataset).Estimate3!;
        var problem = new GraphProblem3((Dataset3)dataset.Graph.Released());
        problem.Linearize(problem.StateAt(estimate));
        var landmark = 6 * dataset.PoseCount + 3 * dataset.FixedLandmarks[0].Index;

        var expected = Dense.InverseWithout(Dense.Of(problem.Matrix), [3, 4, 5, landmark, landmark + 1, landmark + 2]);

        var found = auto.Covariances(dataset, estimate)!.Poses;
        Near.Equal(expected.SubMatrix(30, 3, 30, 3), Dense.Of(found[5].Position), 1e-4);
        Assert.InRange(found[0].Rotation.Trace, 0, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_turn_that_the_file_leaves_free_is_no_error(int count) => Property.ForSeeds(3, random =>
    {
        var (free, truth) = Worlds3.Mixed(random);
        var dataset = WithFixedLandmarks(free, truth, count).RequireMeasurements();
        var instance = new Instance(dataset) { Truth = new(truth) };
        var solved = SolverCatalog.Find("auto").Solve(dataset).Estimate3!;
        var pivot = truth.Landmarks[0];
        var axis = truth.Landmarks[1] - pivot;
        var turn = Rotation3.About(0.7 / axis.Length * axis);

        var (asSolved, turned) = (ScoreAfter(Pose3.Identity), ScoreAfter(new(pivot - turn * pivot, turn)));
        var shifted = ScoreAfter(new(new(5, 0, 0), Rotation3.Identity));

        Near.Equal(asSolved.Error!.RmsePosition, turned.Error!.RmsePosition, 1e-4);
        Assert.InRange(turned.Held!.Metres + turned.Held.Degrees, 0, 1e-9);
        Near.Equal(5, shifted.Held!.Metres, 1e-9);
        Near.Equal(5, shifted.Error!.RmsePosition, 0.1);

        Score ScoreAfter(Pose3 motion)
        {
            Estimate3 moved = new(
                solved.PoseIds,
                [.. solved.Poses.Select(pose => motion.Compose(pose))],
                solved.LandmarkIds,
                [.. solved.Landmarks.Select(landmark => motion.ToWorld(landmark))]);
            return Score.Of(instance, moved, null, align: false);
        }
    });

    private static GraphFile WithFixedLandmarks(Dataset3 free, Estimate3 truth, int count) =>
        Worlds.Parse($"{Worlds3.Text(free.Graph.Released(), truth)}FIX {string.Join(' ', truth.LandmarkIds.Take(count))}\n");

    /// <summary>Damping copes with a free gauge, so this needs no hold.</summary>
    private static double UnheldMinimum(Dataset3 dataset, Estimate3 start) =>
        LocalMinimum.Near(dataset.Graph.With(dataset.Graph.Parts with { GaugeHolds = [] }), start, new()).Cost;
}
