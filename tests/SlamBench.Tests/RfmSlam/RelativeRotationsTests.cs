using SlamBench.RfmSlam;

namespace SlamBench.Tests;

public class RelativeRotationsTests
{
    [Fact]
    public void Finds_the_pairs_that_an_all_pairs_search_finds()
    {
        var dataset = Worlds.Simulated("laps:450");
        var seen = dataset.Sightings.ToLookup(sighting => sighting.Pose, sighting => sighting.Landmark);
        var expected =
            from later in Enumerable.Range(0, dataset.PoseCount)
            from earlier in Enumerable.Range(0, later)
            where earlier == later - 1 || seen[later].Intersect(seen[earlier]).Count() >= 2
            select (earlier, later);

        Assert.Equal(expected.Order(), Edges(dataset, int.MaxValue).Select(edge => (edge.From, edge.To)).Order());
    }

    [Fact]
    public void The_bound_keeps_each_poses_earliest_partners()
    {
        var dataset = Worlds.Simulated("laps:1200");
        var expected = Edges(dataset, int.MaxValue).Where(edge => edge.To - edge.From > 1).GroupBy(edge => edge.To).SelectMany(edges => edges.Select(edge => (edge.From, edge.To)).Order().Take(20));

        Assert.Equal(expected.Order(), Edges(dataset, 20).Where(edge => edge.To - edge.From > 1).Select(edge => (edge.From, edge.To)).Order());
    }

    [Theory]
    [InlineData("M1")]
    [InlineData("M2")]
    public void The_default_bound_leaves_the_built_in_maps_alone(string map) =>
        Assert.Equal(Edges(Worlds.Simulated(map), int.MaxValue), Edges(Worlds.Simulated(map), new RfmOptions().MaxEdgesPerPose));

    [DataTheory]
    [InlineData("M1-a1-b1.graph", 8125)]
    [InlineData("M2-a1-b1.graph", 20604)]
    public void The_papers_maps_have_their_known_number_of_edges(string file, int edges) =>
        Assert.Equal(edges, Edges(GraphFile.Read(OutsideData.PathOf($"reference/{file}")).RequireDataset(), new RfmOptions().MaxEdgesPerPose).Length);

    private static OrientationEdge[] Edges(Dataset dataset, int bound)
    {
        using var scope = Workspace.Open();
        return new RelativeRotations(dataset, new(dataset), bound).Edges.Span.ToArray();
    }
}
