using SlamBench.Sparse;

namespace SlamBench.Tests;

public class LargeFrontTests
{
    [Theory]
    [InlineData(12, 40)]
    [InlineData(3, 49)]
    [InlineData(22, 31)]
    [InlineData(53, 0)]
    [InlineData(7, 9)]
    public void It_agrees_with_the_small_kernel_to_the_bit_at_all_widths_of_vector(int columns, int rows)
    {
        var node = new Supernode { Columns = columns, Rows = rows };
        var expected = Eliminated(node, isSmall: true, VectorBits.Of256);

        foreach (var bits in Enum.GetValues<VectorBits>())
        {
            Assert.Equal(expected, Eliminated(node, isSmall: true, bits));
            Assert.Equal(expected, Eliminated(node, isSmall: false, bits));
        }
    }

    [Theory]
    [InlineData(70, 53)]
    [InlineData(66, 61)]
    [InlineData(133, 0)]
    public void A_wide_panel_gives_the_dense_factor_and_Schur_complement_at_all_widths(int columns, int rows)
    {
        var node = new Supernode { Columns = columns, Rows = rows };
        var (found, lower, front) = (Eliminated(node, isSmall: false, VectorBits.Of256), Lower(node), Front(node));
        var factor = front.Cholesky().Factor;
        var later = factor.Clone();
        later.ClearColumns([.. Enumerable.Range(0, node.Width)]);
        var complement = later.TransposeAndMultiply(later);

        Assert.Equal(found, Eliminated(node, isSmall: false, VectorBits.Of512));
        Assert.Equal(found, Eliminated(node, isSmall: false, VectorBits.Of128));
        Assert.All(lower.Zip(found), entry =>
        {
            var (i, j) = entry.First;
            Assert.Equal(j >= node.Width ? complement[i, j] : i == j ? 1 / factor[i, j] : factor[i, j], entry.Second, 1e-11);
        });
    }

    [Fact]
    public void Dissection_orders_every_block_once_and_beats_minimum_degree_on_a_cube()
    {
        const int Side = 14, Count = Side * Side * Side;
        using var scope = Workspace.Open();
        var graph = new BlockGraph(Count, 3 * Count);
        graph.AddBlocks(Count, 6);
        foreach (var (block, step) in Enumerable.Range(0, Count).SelectMany(block => new[] { (block, 1), (block, Side), (block, Side * Side) }))
        {
            _ = block / step % Side < Side - 1 ? graph.AddLink(block, block + step) : 0;
        }

        var order = MinimumDegree.Order(graph.Links, Count);
        var before = new EliminationTree(graph, order).Flops;

        Assert.Equal(Enumerable.Range(0, Count), NestedDissection.Improve(graph, order).Span.ToArray().Order());
        Assert.InRange(new EliminationTree(graph, order).Flops, 0, 0.9 * before);
    }

    private static (int Row, int Column)[] Lower(Supernode node) =>
        [.. from j in Enumerable.Range(0, node.Height) from i in Enumerable.Range(j, node.Height - j) select (i, j)];

    /// <summary>Random, but for the columns that pad the panel, which are an identity's.</summary>
    private static Matrix Front(Supernode node)
    {
        var (random, front) = (new Random(node.Columns), Matrix.Build.DenseIdentity(node.Height));
        foreach (var (i, j) in Lower(node).Where(at => !IsPadding(at.Row) && !IsPadding(at.Column)))
        {
            front[i, j] = front[j, i] = random.NextDouble() + (i == j ? node.Height : 0);
        }

        return front;

        bool IsPadding(int index) => index >= node.Columns && index < node.Width;
    }

    /// <summary>The front's lower triangle after elimination.</summary>
    private static unsafe double[] Eliminated(Supernode node, bool isSmall, VectorBits bits)
    {
        using var scope = Workspace.Open();
        var (panel, update) = (Workspace.Take<double>(node.Width * node.Height), Workspace.Take<double>(node.UpdateSize * node.UpdateSize));
        var (small, large) = (new SmallFront(Workspace.Zeroed<double>(SmallFront.ScratchEntries).Start), new LargeFront(node, panel.Start, update.Start));
        var (lower, front) = (Lower(node), Front(node));
        foreach (var (i, j) in lower)
        {
            (isSmall ? small.Column(j, out _) : large.Column(j, out _))[i] = front[i, j];
        }

        Assert.True(isSmall ? small.Eliminate(node, panel.Start, update.Start, bits) : large.Eliminate(Workspace.Take<double>(LargeFront.PackedEntries(node)).Start, bits));
        return Array.ConvertAll(lower, at => large.Column(at.Column, out _)[at.Row]);
    }
}
