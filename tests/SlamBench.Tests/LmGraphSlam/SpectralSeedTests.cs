using SlamBench.LmGraphSlam;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace SlamBench.Tests;

public class SpectralSeedTests
{
    [Fact]
    public void Is_exact_without_noise() => Property.ForSeeds(10, random =>
    {
        var (dataset, truth) = Worlds.Mixed(random, noise: 0);
        Near.Equal(truth, SpectralSeed.Of(dataset).Estimate!, 1e-6);
    });

    [Fact]
    public void Its_headings_are_those_of_the_dense_lowest_eigenvector()
    {
        using var scope = Workspace.Open();
        var (dataset, _) = Worlds.Mixed(new(5), noise: 3);
        var inverse = Dense.Of(new ComplexRelaxation(new(dataset)).Form).Inverse();
        var reduced = ComplexMatrix.Build.Dense(dataset.PoseCount, dataset.PoseCount, (i, j) => inverse[2 * i + 1, 2 * j + 1]);
        var z = reduced.Svd().U.Column(0);

        var poses = SpectralSeed.Of(dataset).Estimate!.Poses;

        Assert.All(poses, (pose, i) => Assert.Equal(0, Angle.Wrap(z[i].Phase - z[0].Phase - pose.Theta + poses[0].Theta), 1e-2));
    }
}
