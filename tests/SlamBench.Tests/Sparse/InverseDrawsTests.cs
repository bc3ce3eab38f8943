using SlamBench.Sparse;

namespace SlamBench.Tests;

public class InverseDrawsTests
{
    /// <summary>x = L⁻ᵀz gives xᵀAx = zᵀz, which for signs is the number of unknowns.</summary>
    [Fact]
    public void Every_draw_lies_on_the_ellipsoid_and_is_the_same_at_any_width() => Property.ForSeeds(40, random =>
    {
        using var scope = Workspace.Open();
        RandomSystem.SoilWorkspace();
        var matrix = RandomSystem.Matrix(random);
        var cholesky = RandomSystem.Analyse(matrix);
        Assert.True(cholesky.Factorize());
        var free = matrix.Graph.UnknownCount - RandomSystem.HeldUnknowns(matrix.Graph).Count();

        var batches = Enum.GetValues<VectorBits>().Select(bits => Draw(cholesky, bits, batches: 1)).ToList();

        Assert.All(batches, batch => Assert.Equal(batches[0].ToColumnMajorArray(), batch.ToColumnMajorArray()));
        var lengths = (batches[0].Transpose() * Dense.Of(matrix) * batches[0]).Diagonal();
        Assert.All(lengths, length => Assert.Equal(free, length, tolerance: 1e-8));
    });

    [Fact]
    public void Their_covariance_is_the_dense_inverse() => Property.ForSeeds(5, random =>
    {
        using var scope = Workspace.Open();
        var matrix = RandomSystem.Matrix(random);
        var cholesky = RandomSystem.Analyse(matrix);
        Assert.True(cholesky.Factorize());
        var expected = Dense.InverseWithout(Dense.Of(matrix), RandomSystem.HeldUnknowns(matrix.Graph));

        var draws = Draw(cholesky, DenseFront.Widest, batches: 100);

        // Six standard deviations of an entry's mean over 1600 draws.
        foreach (var (i, j, found) in (draws.TransposeAndMultiply(draws) / draws.ColumnCount).EnumerateIndexed())
        {
            Assert.Equal(expected[i, j], found, tolerance: 0.2 * Math.Sqrt(expected[i, i] * expected[j, j]) + 1e-15);
        }
    });

    private static Matrix Draw(SparseCholesky cholesky, VectorBits bits, int batches)
    {
        var draws = new InverseDraws(cholesky);
        var all = Matrix.Build.Dense(cholesky.Structure.Graph.UnknownCount, batches * InverseDraws.Batch);
        for (var first = 0; first < all.ColumnCount; first += InverseDraws.Batch)
        {
            draws.NextBatch(bits);
            all.SetSubMatrix(0, first, Matrix.Build.Dense(all.RowCount, InverseDraws.Batch, (i, j) => draws.FourOf(i, j & -4)[j % 4]));
        }

        return all;
    }
}
