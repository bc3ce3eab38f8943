using SlamBench.Solvers;
using SlamBench.Sparse;

namespace SlamBench.Tests;

/// <summary>Nothing checks a measurement that is on no loop, so its innovation is only rounding.</summary>
public class RobustLoopLinkTests
{
    [Fact]
    public void A_link_is_on_a_loop_if_the_others_join_its_ends() => Property.ForSeeds(60, random =>
    {
        using var scope = Workspace.Open();
        var blocks = RandomSystem.Matrix(random).Graph;
        var links = blocks.Links.Span.ToArray();
        int[] held = [.. Enumerable.Range(0, blocks.BlockCount).Where(block => blocks.IsHeld[block])];

        var isOnLoop = LoopLinks.In(blocks, new Laps(inSpace: false).Graph.Topology);

        Assert.Equal(links.Select((_, link) => OthersJoin(link)), isOnLoop);

        bool OthersJoin(int link)
        {
            var joined = new DisjointSets(blocks.BlockCount);
            Array.ForEach(held, block => joined.Join(held[0], block));
            foreach (var (a, b) in links.Where((_, other) => other != link))
            {
                joined.Join(a, b);
            }

            return !joined.Join(links[link].A, links[link].B);
        }
    });

    [Fact]
    public void Two_priors_close_a_loop()
    {
        using var scope = Workspace.Open();
        var (builder, information) = (new DatasetBuilder(), Symmetric3x3.Diagonal(1, 1, 1));
        Enumerable.Range(0, 4).ToList().ForEach(pose => builder.AddPoseEdge(pose, pose + 1, default, information));
        builder.AddPosePrior(0, default, information);
        builder.AddPosePrior(2, default, information);
        var topology = builder.Build().Graph.Topology;

        var isOnLoop = LoopLinks.In(BlockGraph.OfMeasurements(topology, poseSize: 3), topology);

        Assert.Equal([true, true, false, false], isOnLoop);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_steps_beyond_the_last_closure_are_passed_over(bool inSpace) => Property.ForSeeds(5, random =>
    {
        var laps = new Laps(inSpace, random.Next()).Without((from, to) => to - from > 1 && to > 100);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        var compared = doubted.Examine(laps.Rejecting()).Inliers.Where(one => doubted.IsStep(one.Index));

        var firstPoses = compared.Select(one => Laps.IdsOf(doubted.Graph, one.Index).From);
        Assert.Equal(Enumerable.Range(0, 100), firstPoses.Order());
    });
}
