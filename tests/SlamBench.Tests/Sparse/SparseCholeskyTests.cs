using SlamBench.Sparse;

namespace SlamBench.Tests;

public class SparseCholeskyTests
{
    [Fact]
    public void Solves_like_a_dense_inverse_in_any_order_and_with_any_damping() => Property.ForSeeds(60, random =>
    {
        using var scope = Workspace.Open();
        var matrix = RandomSystem.Matrix(random);
        RandomSystem.SoilWorkspace();
        var shuffled = Enumerable.Range(0, matrix.Graph.BlockCount).ToArray();
        random.Shuffle(shuffled);
        var (b, x) = (RandomSystem.Vector(random, matrix.Graph.UnknownCount), Workspace.Take<double>(matrix.Graph.UnknownCount));
        SparseCholesky[] factors = [RandomSystem.Analyse(matrix), new(matrix, Workspace.Copy<int>(shuffled))];
        foreach (var damping in new[] { 3.0, 0 })
        {
            var expected = Dense.InverseWithout(Dense.Of(matrix) + damping * Matrix.Build.DenseIdentity(b.Length), RandomSystem.HeldUnknowns(matrix.Graph)) * Dense.Of(b);
            Assert.True(factors[0].FactorizeAndSolve(b, x, damping));
            Near.Equal(expected, Dense.Of(x), 1e-11);
            Assert.True(factors[1].Factorize(damping));
            factors[1].Solve(b, x);
            Near.Equal(expected, Dense.Of(x), 1e-11);
        }
    });

    [Fact]
    public void Agrees_with_CSparse_on_a_slam_problem()
    {
        using var scope = Workspace.Open();
        var dataset = Worlds.Simulated("laps:400");
        var refiner = new Refiner(dataset);
        Assert.True(refiner.FactorizeAt(DeadReckoning.Of(dataset)));
        var (problem, cholesky) = (refiner.Problem, refiner.Cholesky);
        var b = problem.Equations.RightSide;
        var free = Dense.Of(problem.Equations.Matrix).SubMatrix(3, b.Length - 3, 3, b.Length - 3);
        var expected = new double[free.RowCount];
        CSparse.Double.Factorization.SparseCholesky.Create(CSparse.Double.SparseMatrix.OfArray(free.ToArray()), CSparse.ColumnOrdering.MinimumDegreeAtPlusA)
            .Solve(b.Span[3..].ToArray(), expected);

        cholesky.Solve(b, b);

        Near.Equal(Vector.Build.Dense([0, 0, 0, .. expected]), Dense.Of(b), 1e-7);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void Reports_a_matrix_that_is_not_positive_definite(double pivot) => Property.ForSeeds(10, random =>
    {
        using var scope = Workspace.Open();
        var matrix = RandomSystem.Matrix(random);
        matrix.Diagonal(0)[0, 0] = pivot;
        Assert.False(RandomSystem.Analyse(matrix).Factorize());
    });
}
