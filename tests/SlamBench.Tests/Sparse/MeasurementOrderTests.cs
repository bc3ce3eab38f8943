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
        var graph = BlockGraph.OfMeasurements(dataset, 3);

        var order = MeasurementOrder.Of(dataset, graph);

        Assert.Equal(Enumerable.Range(0, graph.BlockCount), order.Span.ToArray().Order());
        Assert.InRange(new SymbolicFactor(graph, order).EntryCount, 1, 1.35 * new SymbolicFactor(graph, MinimumDegree.Order(graph.Links, graph.BlockCount)).EntryCount);
    }
}
