using MathNet.Numerics.LinearAlgebra;
using SlamBench.Sparse;
using Complex = System.Numerics.Complex;

namespace SlamBench.Tests;

public class SimplicialCholeskyTests
{
    [Fact]
    public void Solves_a_complex_system_like_a_dense_inverse_in_any_order() => Property.ForSeeds(40, random =>
    {
        using var scope = Workspace.Open();
        var (graph, order) = RandomGraph(random);
        RandomSystem.SoilWorkspace();
        var sparse = new SimplicialCholesky<Complex2x2>(graph, order);
        for (var link = 0; link < graph.Links.Length; link++)
        {
            sparse.Link(link) = Entry();
        }

        foreach (var block in order)
        {
            var (entry, weight) = (Entry(), new Point2(4 + 3 * graph.Links.Length, 0));
            sparse.Diagonal(block) = entry + entry.Adjoint + new Complex2x2(weight, default, default, weight);
        }

        var x = Workspace.Copy<Complex2x2>([.. order.Span.ToArray().Select(_ => Entry())]);
        var expected = Dense.Of(sparse).Solve(Stacked(x));

        Assert.True(sparse.Factorize());
        sparse.Solve(x);

        Assert.InRange((expected - Stacked(x)).FrobeniusNorm(), 0, 1e-13 * expected.FrobeniusNorm());

        Complex2x2 Entry() => new(Number(), Number(), Number(), Number());
        Point2 Number() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        static Matrix<Complex> Stacked(Buffer<Complex2x2> entries) => entries.Span.ToArray().Select(entry => Dense.Of(entry)).Aggregate((above, below) => above.Stack(below));
    });

    [Fact]
    public void Solves_a_real_system_like_the_multifrontal_factor_and_leaves_held_blocks_alone() => Property.ForSeeds(20, random =>
    {
        using var scope = Workspace.Open();
        var (graph, order) = RandomGraph(random);
        graph.IsHeld[0] = true;
        var (sparse, matrix) = (new SimplicialCholesky<Real>(graph, order), new BlockMatrix(graph));
        for (var link = 0; link < graph.Links.Length; link++)
        {
            sparse.Link(link) = new(matrix.Link(link)[0, 0] = random.NextDouble());
        }

        foreach (var block in order)
        {
            sparse.Diagonal(block) = new(matrix.Diagonal(block)[0, 0] = 1 + graph.Links.Length);
        }

        var (x, expected) = (RandomSystem.Vector(random, graph.BlockCount), Workspace.Take<double>(graph.BlockCount));
        Assert.True(new SparseCholesky(matrix, order).FactorizeAndSolve(x, expected));
        expected[0] = x[0];

        Assert.True(sparse.Factorize());
        sparse.Solve(x.As<Real>());

        Near.Equal(Dense.Of(expected), Dense.Of(x), 1e-13);
    });

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 0.25)]
    [InlineData(double.NaN, 1)]
    public void A_matrix_that_is_not_positive_definite_is_refused(double first, double second)
    {
        using var scope = Workspace.Open();
        var graph = new BlockGraph(1, 0);
        graph.AddBlocks(1, 1);
        var sparse = new SimplicialCholesky<Complex2x2>(graph, Workspace.Filled(1, 0));
        sparse.Diagonal(0) = new(new(first, 0), new(0, -0.5), new(0, 0.5), new(second, 0));

        Assert.False(sparse.Factorize());
    }

    /// <summary>With repeated links and possibly several pieces.</summary>
    private static (BlockGraph Graph, Buffer<int> Order) RandomGraph(Random random)
    {
        int blocks = random.Next(2, 30), links = random.Next(0, 3 * blocks);
        var graph = new BlockGraph(blocks, links);
        graph.AddBlocks(blocks, 1);
        for (var link = 0; link < links; link++)
        {
            var a = random.Next(blocks);
            graph.AddLink(a, (a + random.Next(1, blocks)) % blocks);
        }

        var order = Workspace.Copy<int>([.. Enumerable.Range(0, blocks)]);
        random.Shuffle(order.Span);
        return (graph, order);
    }
}
