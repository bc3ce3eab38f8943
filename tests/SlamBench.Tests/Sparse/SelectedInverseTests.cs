using SlamBench.Sparse;

namespace SlamBench.Tests;

public class SelectedInverseTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_block_matches_the_dense_inverse(bool keepsBits) => Property.ForSeeds(40, random =>
    {
        using var scope = Workspace.Open();
        RandomSystem.SoilWorkspace();
        var matrix = RandomSystem.Matrix(random);
        var graph = matrix.Graph;
        var cholesky = RandomSystem.Analyse(matrix);
        Assert.True(cholesky.Factorize());
        var expected = Dense.InverseWithout(Dense.Of(matrix), RandomSystem.HeldUnknowns(graph));

        RandomSystem.SoilWorkspace();
        var inverse = SelectedInverse.Of(cholesky, keepsBits: keepsBits);

        var blocks = Enumerable.Range(0, graph.BlockCount).Select(block => (new Link(block, block), inverse.Diagonal(block)))
            .Concat(Enumerable.Range(0, graph.Links.Length).Select(link => (graph.Links[link], inverse.Link(link))));
        foreach (var ((a, b), block) in blocks)
        {
            var error = expected.SubMatrix(graph.OffsetOf(a), graph.SizeOf(a), graph.OffsetOf(b), graph.SizeOf(b)) - Dense.Of(block, graph.SizeOf(a), graph.SizeOf(b));
            Assert.InRange(error.FrobeniusNorm(), 0, 1e-12);
        }
    });
}
