using SlamBench.LmGraphSlam;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class PreciseInverseTests
{
    [Fact]
    public void Agrees_with_the_usual_inverse_where_both_work() => Property.ForSeeds(6, random =>
    {
        var (dataset, truth) = random.Next(2) == 0 ? Worlds.Mixed(random) : Worlds.Placed(random);
        var usual = LevenbergMarquardt.Covariances(dataset, truth, SightingResidual.Smooth)!;
        using var scope = Workspace.Open();

        var precise = PreciseMarginals.Of(dataset, truth, new NormalEquations(dataset).Matrix.Graph)!;

        Assert.All(usual.Poses.Zip(precise.Poses), pair => Near.Equal(Dense.Of(pair.First), Dense.Of(pair.Second), 1e-7));
        Assert.All(usual.Landmarks.Zip(precise.Landmarks), pair => Near.Equal(Dense.Of(pair.First), Dense.Of(pair.Second), 1e-7));
    });

    [Fact]
    public void Weights_from_1e_minus_6_to_1e12_give_what_propagating_them_along_a_chain_does() => Property.ForSeeds(10, random =>
    {
        var builder = new DatasetBuilder();
        double[] weights = [1e-6, 1e12, .. Enumerable.Range(0, 20).Select(_ => Math.Pow(10, random.Next(-6, 13)))];
        Array.ForEach([.. weights.Index()], edge => builder.AddPoseEdge(edge.Index, edge.Index + 1, new(1, 0.3, random.NextDouble()), Symmetric3x3.Diagonal(edge.Item, edge.Item, edge.Item)));
        var (dataset, auto) = (builder.Build(), SolverCatalog.Create("auto"));
        var estimate = auto.Solve(dataset).Estimate!;

        var covariances = auto.Covariances(dataset, estimate)!;

        var expected = Matrix.Build.Dense(3, 3);
        for (var i = 0; i < weights.Length; i++)
        {
            var step = estimate.Poses[i + 1].Position - estimate.Poses[i].Position;
            var carry = Matrix.Build.DenseOfArray(new[,] { { 1, 0, -step.Y }, { 0, 1, step.X }, { 0, 0, 1 } });
            expected = carry * expected * carry.Transpose() + Matrix.Build.DenseIdentity(3) / weights[i];
            Near.Equal(expected, Dense.Of(covariances.Poses[i + 1]), 1e-8);
        }
    });

    /// <summary>In about one chain of fifty, every pivot looks healthy and a weak one is the rounding of a strong weight elsewhere.</summary>
    [Theory]
    [InlineData("lm-smooth", false, 300, 1e-4)]
    [InlineData("auto", false, 300, 1e-4)]
    [InlineData("rfm", false, 100, 0.05)]
    [InlineData("auto", true, 100, 0.05)]
    [InlineData("rfm", true, 100, 0.05)]
    public void A_covariance_is_right_or_missing_however_the_weights_are_mixed(string name, bool inSpace, int leastGiven, double tolerance)
    {
        var (solver, given) = (SolverCatalog.Find(name), 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var (random, planar, spatial) = (new Random(seed), new DatasetBuilder(), new DatasetBuilder3());
            double[] weights = [.. Enumerable.Range(0, 22).Select(_ => Math.Pow(10, random.Next(-6, seed % 2 == 0 ? 13 : 7)))];
            foreach (var (from, weight) in weights.Index())
            {
                var (motion, information) = (new Pose2(1, 0.3, random.NextDouble()), Symmetric3x3.Diagonal(weight, weight, weight));
                planar.AddPoseEdge(from, from + 1, motion, information);
                spatial.AddPoseEdge(from, from + 1, Pose3.Of(motion), new(information, information.Scaled(4)));
            }

            using var scope = Workspace.Open();
            var (result, covariancesOf) = solver.SolveInScope(inSpace ? spatial.Build() : planar.Build());
            if (result.Answer is { } estimate && covariancesOf(estimate) is { } covariances)
            {
                var lastHeading = covariances is Marginals3 solid ? solid.Poses[^1].Rotation.TT : ((Marginals)covariances).Poses[^1].TT;
                Near.Equal(weights.Sum(weight => 1 / weight), lastHeading, tolerance);
                given++;
            }
        }

        Assert.InRange(given, leastGiven, 300);
    }
}
