using CsCheck;

namespace SlamBench.Tests;

public class Symmetric3x3Tests
{
    private static readonly Gen<Symmetric3x3> Matrices = Gen.Double[-1, 1].Array[6].Select(v => new Symmetric3x3(v[0] + 0.7, v[1], v[2], v[3] + 0.7, v[4], v[5] + 0.7));

    [Fact]
    public void Definiteness_and_inverse_match_dense_algebra() => Property.ForAll(Matrices, 500, m =>
    {
        var least = Dense.Of(m).Evd().EigenValues.Min(value => value.Real);
        Assert.True(Math.Abs(least) < 1e-9 || least > 0 == m.IsPositiveDefinite);
        if (least > 1e-3)
        {
            Near.Equal(Dense.Of(m).Inverse(), Dense.Of(m.Inverse()), 1e-10);
        }
    });

    [Fact]
    public void Rotation_matches_dense_algebra() => Property.ForAll(Gen.Select(Matrices, Gen.Double[-4, 4]), 100, pair =>
    {
        var turn = Dense.Rotation(pair.Item2).DiagonalStack(Matrix.Build.DenseIdentity(1));
        Near.Equal(turn * Dense.Of(pair.Item1) * turn.Transpose(), Dense.Of(pair.Item1.Rotated(Rotation2.FromAngle(pair.Item2))), 1e-13);
    });
}
