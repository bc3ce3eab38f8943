using SlamBench.LmGraphSlam;

namespace SlamBench.Tests;

public class LevenbergMarquardtTests
{
    [Theory]
    [InlineData(SightingResidual.Smooth)]
    [InlineData(SightingResidual.RangeBearing)]
    public void Ends_at_a_minimum_with_the_covariances_of_a_dense_inverse(SightingResidual kind) => Property.ForSeeds(3, random =>
    {
        var (dataset, _) = Worlds.Mixed(random);
        var estimate = LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), new() { Residual = kind }).Estimate!;
        var jacobian = Residuals.Jacobian(dataset, Residuals.Flatten(estimate), kind);
        var covariance = Dense.InverseWithout(jacobian.Transpose() * jacobian, [0, 1, 2]);
        var gradient = jacobian.Transpose() * Residuals.Of(dataset, Residuals.Flatten(estimate), kind);

        var marginals = LevenbergMarquardt.Covariances(dataset, estimate, kind)!;

        Assert.InRange(gradient * covariance * gradient, 0, 1e-6);
        Assert.All(marginals.Poses, (pose, i) => Near.Equal(covariance.SubMatrix(3 * i, 3, 3 * i, 3), Dense.Of(pose), 1e-6));
        Assert.All(marginals.Landmarks, (landmark, i) => Near.Equal(covariance.SubMatrix(3 * dataset.PoseCount + 2 * i, 2, 3 * dataset.PoseCount + 2 * i, 2), Dense.Of(landmark), 1e-6));
    });

    [Fact]
    public void A_pose_that_can_swing_around_its_only_landmark_has_no_covariance()
    {
        var dataset = Worlds.Parse("BR 0 9 0.3 2.1 0.1 0.1\nBR 1 9 0.7 3.3 0.1 0.1").RequireDataset();
        var result = LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), new());

        Assert.Equal(0, result.Cost, 1e-9);
        Assert.Null(LevenbergMarquardt.Covariances(dataset, result.Estimate!, SightingResidual.Smooth));
    }
}
