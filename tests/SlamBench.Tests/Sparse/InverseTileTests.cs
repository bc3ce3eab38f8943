using SlamBench.Sparse;

namespace SlamBench.Tests;

public class InverseTileTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(44)]
    [InlineData(72)]
    public void Tiles_give_the_dense_inverse_to_the_same_bits_at_all_widths_of_vector(int size)
    {
        var random = new Random(size);
        var root = Matrix.Build.Dense(size, size, (_, _) => random.NextDouble() - 0.5);
        var matrix = root.TransposeAndMultiply(root) + Matrix.Build.DenseIdentity(size);
        var factor = matrix.Cholesky().Factor;

        var found = Inverted(factor, VectorBits.Of256);

        Assert.InRange((Matrix.Build.Dense(size, size, found) - matrix.Inverse()).FrobeniusNorm(), 0, 1e-12);
        Assert.All(Enum.GetValues<VectorBits>(), bits => Assert.Equal(found, Inverted(factor, bits)));
    }

    private static unsafe double[] Inverted(Matrix factor, VectorBits bits)
    {
        using var scope = Workspace.Open();
        var size = factor.RowCount;
        var panel = Workspace.Copy<double>(
            factor.MapIndexed((row, column, entry) => row == column ? 1 / entry : entry).ToColumnMajorArray());
        var inverse = Workspace.Take<double>(size * size);
        inverse.Span.Fill(double.NaN);
        for (var first = size - DenseFront.Tile; first >= 0; first -= DenseFront.Tile)
        {
            new InverseTile(inverse.Start, panel.Start, size, first).Complete(bits);
        }

        return inverse.Span.ToArray();
    }
}
