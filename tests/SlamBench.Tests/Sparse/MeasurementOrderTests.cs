using SlamBench.Sparse;

namespace SlamBench.Tests;

public class MeasurementOrderTests
{
    [Theory]
    [InlineData("M1")]
    [InlineData("M2")]
    [InlineData("laps:1500")]
    public void Is_a_permutation_with_about_the_fill_of_plain_minimum_degree(string map)
    {
        using var scope = Workspace.Open();
        var dataset = Worlds.Simulated(map);
        var graph = BlockGraph.OfMeasurements(dataset.Topology, 3);

        var order = MeasurementOrder.Of(dataset.Topology, graph);

        Assert.Equal(Enumerable.Range(0, graph.BlockCount), order.Span.ToArray().Order());
        Assert.InRange(new SymbolicFactor(graph, order).EntryCount, 1, 1.35 * new SymbolicFactor(graph, MinimumDegree.Order(graph.Links, graph.BlockCount)).EntryCount);
    }

    /// <summary>Broken routes with anything from no extra links to many, some of them repeated: so lone nodes, rings and chains that loop back.</summary>
    [Fact]
    public void Taking_chains_first_orders_every_node_once_with_about_the_same_fill() => Property.ForSeeds(200, random =>
    {
        using var scope = Workspace.Open();
        var count = random.Next(2, 150);
        List<Link> links = [.. Enumerable.Range(1, count - 1).Where(_ => random.Next(12) > 0).Select(node => new Link(node - 1, node))];
        for (var extra = random.Next(1 + count / random.Next(1, 40)); extra > 0; extra--)
        {
            var (from, gap) = (random.Next(count), random.Next(2) == 0 ? 1 : random.Next(1, count));
            links.Add(new(from, (from + gap) % count));
        }

        var graph = new BlockGraph(count, links.Count);
        graph.AddBlocks(count, 1);
        links.ForEach(link => graph.AddLink(link.A, link.B));
        var order = ChainsFirst.Order(graph.Links, count);

        Assert.Equal(Enumerable.Range(0, count), order.Span.ToArray().Order());

        // A loose end is not taken from its tip, which costs each of its nodes one more entry.
        Assert.InRange(Fill(order), 0, Fill(MinimumDegree.Order(graph.Links, count)) + count);

        int Fill(Buffer<int> steps) => new EliminationTree(graph, steps, mergesFronts: false).RowsBelow.Span.ToArray().Sum();
    });
}
