using SlamBench.Sparse;

namespace SlamBench.Tests;

public class LargeFrontTests
{
    [Theory]
    [InlineData(12, 40, false)]
    [InlineData(3, 49, false)]
    [InlineData(22, 31, true)]
    [InlineData(53, 0, true)]
    public void It_agrees_with_the_small_kernel_to_the_bit(int columns, int rows, bool isWide)
    {
        var node = new Supernode { Columns = columns, Rows = rows };

        Assert.Equal(Eliminated(node, isWide: null), Eliminated(node, isWide));
    }

    [Theory]
    [InlineData(70, 53)]
    [InlineData(133, 0)]
    public void Both_widths_of_vector_agree_to_the_bit(int columns, int rows)
    {
        var node = new Supernode { Columns = columns, Rows = rows };

        Assert.Equal(Eliminated(node, isWide: false), Eliminated(node, isWide: true));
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

    /// <summary>The lower triangle of a random front after elimination, by the small kernel if no width is given.</summary>
    private static unsafe double[] Eliminated(Supernode node, bool? isWide)
    {
        using var scope = Workspace.Open();
        var (panel, update) = (Workspace.Take<double>(node.Width * node.Height), Workspace.Take<double>(node.UpdateSize * node.UpdateSize));
        var (small, large) = (new SmallFront(Workspace.Zeroed<double>(SmallFront.ScratchEntries).Start), new LargeFront(node, panel.Start, update.Start));
        (int Row, int Column)[] lower = [.. from j in Enumerable.Range(0, node.Height) from i in Enumerable.Range(j, node.Height - j) select (i, j)];
        var random = new Random(node.Columns);
        foreach (var (i, j) in lower)
        {
            (isWide is null ? small.Column(j, out _) : large.Column(j, out _))[i] = random.NextDouble() + (i == j ? node.Height : 0);
        }

        Assert.True(isWide is { } width ? large.Eliminate(Workspace.Take<double>(panel.Length).Start, width) : small.Eliminate(node, panel.Start, update.Start));
        return Array.ConvertAll(lower, at => large.Column(at.Column, out _)[at.Row]);
    }
}
