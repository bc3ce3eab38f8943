using SlamBench.Problems;
using SlamBench.RfmSlam;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What every 3D solver must do.</summary>
public class SpatialSolverTests
{
    private static readonly Symmetric3x3 Sharp = Symmetric3x3.Diagonal(400, 400, 400);

    public static TheoryData<string> Names => [.. SolverCatalog.Names3];

    [Theory]
    [MemberData(nameof(Names))]
    public void Recovers_the_truth_from_exact_data_with_or_without_odometry(string name) => Property.ForSeeds(6, random =>
    {
        var (dataset, truth) = Worlds3.Mixed(random, noise: 0, withOdometry: random.Next(2) == 0);
        Worlds3.AssertNear(truth, SolverCatalog.Create3(name).Solve(dataset).Estimate3, 1e-6);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Copes_with_half_turns_and_landmarks_on_one_line(string name)
    {
        var builder = new DatasetBuilder3();
        Pose3[] poses = [.. Enumerable.Range(0, 8).Select(i => new Pose3(new(i, 0, 0), Rotation3.About(i % 2 * Math.PI * Matrix3.Identity[i % 3])))];
        Point3[] landmarks = [.. Enumerable.Range(0, 5).Select(i => new Point3(2 * i, 3, 1))];
        for (var i = 0; i < poses.Length; i++)
        {
            builder.AddPoseEdge(i, (i + 1) % poses.Length, poses[i].Between(poses[(i + 1) % poses.Length]), new(Sharp, Sharp));
            landmarks.Index().ToList().ForEach(point => builder.AddSighting(i, 100 + point.Index, poses[i].ToLocal(point.Item), Sharp));
        }

        var dataset = builder.Build();

        Worlds3.AssertNear(new(dataset, poses, landmarks), SolverCatalog.Create3(name).Solve(dataset).Estimate3, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Is_placed_by_several_fixed_poses_or_by_fixed_landmarks_alone(string name)
    {
        var (whole, truth) = Worlds3.Mixed(new(4), noise: 0);
        var far = truth.MovedBy(new(new(5e5, 4e6, 30), Rotation3.About(new(1, 2, 0))));
        foreach (var held in (string[])["FIX 9 5 103", "FIX 101 103 104"])
        {
            var dataset = Worlds.Parse(Worlds3.Text(whole, far).Replace("FIX 0", held, StringComparison.Ordinal)).RequireDataset3();
            Worlds3.AssertNear(far, SolverCatalog.Create3(name).Solve(dataset).Estimate3, 1e-5);
        }
    }

    [Theory]
    [InlineData("rfm-refined")]
    [InlineData("auto")]
    public void On_hills_it_does_as_well_as_starting_from_the_truth(string name)
    {
        var run = NamedMap.LoadAny("hills:laps:300", new()).Draw(1, new(3, 3), 1);
        Near.Equal(LocalMinimum.Near(run.Dataset, run.Truth!.Values, new()).Cost, SolverCatalog.Find(name).Solve(run.Dataset).Cost, 1e-7);
    }

    [Fact]
    public void A_fitted_rotation_scatters_as_its_information_says()
    {
        var (random, turn, noise) = (new Random(1), Rotation3.About(new(3.1, 0.2, 0)), 0.0025 * Matrix3.Identity);
        Point3[] points = [.. Enumerable.Range(0, 4).Select(_ => Worlds3.Draw(random, 3))];
        var nees = Enumerable.Range(0, 2000).Average(_ =>
        {
            var fit = RotationFit3.OfLandmarks([.. points.Select(point => (Seen(turn * point + new Point3(1, 2, 3)), Seen(point)))])!.Value;
            return fit.Information.Quadratic((turn.Inverse * fit.Turn).RotationVector);
        });

        Near.Equal(3, nees, 0.06);
        Assert.Null(RotationFit3.OfLandmarks([.. Enumerable.Range(0, 9).Select(i => (Seen(new(i, 1, 0)), Seen(new(0, i, 2))))]));

        Feature3 Seen(Point3 point) => new(point + Worlds3.Draw(random, 0.05), noise);
    }

    [Fact]
    public void A_planar_solver_says_so() => Assert.Contains("'lago' is planar only", Assert.Throws<InputException>(() => SolverCatalog.Create3("lago")).Message);

    [DataTheory]
    [InlineData("auto", "public3d/smallGrid3D", 458.154)]
    [InlineData("auto", "public3d/parking-garage", 1.23869)]
    [InlineData("auto", "public3d/sphere2500", 727.150)]
    [InlineData("auto", "public3d/torus3D", 14574.746)]
    [InlineData("auto", "public3d/cubicle", 2379.915)]
    [InlineData("rfm-refined", "reference/M1-hills-a1-b1", 10656.217)]
    [InlineData("rfm-refined", "reference/M1-hills-a4-b4", 10609.604)]
    public void Reaches_the_best_known_chi2(string solver, string name, double best)
    {
        var dataset = GraphFile.Read(OutsideData.PathOf($"{name}.g2o"), new() { RepairInformation = true }).RequireDataset3();
        Near.Equal(best, ChiSquared3.Of(dataset, SolverCatalog.Create3(solver).Solve(dataset).Estimate3!), 1e-6);
    }

    [DataTheory]
    [InlineData("public3d/cubicle.g2o", 4)]
    public void One_stray_pose_in_the_second_seed_costs_no_second_descent(string name, int stepsOfFirst)
    {
        var dataset = GraphFile.Read(OutsideData.PathOf(name), new() { RepairInformation = true }).RequireDataset3();

        Assert.Equal(stepsOfFirst, SolverCatalog.Create3("auto").Solve(dataset).Iterations);
    }
}
