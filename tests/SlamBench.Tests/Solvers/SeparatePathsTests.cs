using SlamBench.Solvers;

namespace SlamBench.Tests;

public class SeparatePathsTests
{
    private const int PoseCount = 10;

    [Fact]
    public void There_are_as_many_as_edges_in_the_smallest_cut()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var topology = ChainWith(Enumerable.Range(0, random.Next(20)).Select(_ => Pair(random)));
            bool[] isKept = [.. topology.PoseEdges.Select(_ => random.Next(5) > 0)];
            var poses = Enumerable.Range(0, PoseCount).ToArray();
            random.Shuffle(poses);
            var (these, those) = (poses[..2], poses[2..4]);

            var least = SmallestCut([.. topology.PoseEdges.Where((_, edge) => isKept[edge])], these, those);

            var paths = new SeparatePaths(topology, isKept);
            Assert.True(paths.AreAtLeast(least, these, those));
            Assert.False(paths.AreAtLeast(least + 1, these, those));
        }
    }

    [Fact]
    public void A_shortest_path_that_blocks_two_others_is_rerouted()
    {
        // The shortest path, 0-1-8-9, takes the first edge of 0-1-2-3-9 and the last of 0-5-6-8-9.
        var topology = ChainWith([(1, 8), (3, 9), (0, 5), (6, 8)]);
        bool[] isKept = [.. topology.PoseEdges.Select(edge => edge is not (3, 4) and not (6, 7))];

        Assert.True(new SeparatePaths(topology, isKept).AreAtLeast(2, [0], [9]));
    }

    [Fact]
    public void A_pose_in_both_places_joins_them_only_by_its_edges()
    {
        var topology = ChainWith([]);
        var paths = new SeparatePaths(topology, [.. topology.PoseEdges.Select(_ => true)]);

        Assert.True(paths.AreAtLeast(1, [2, 3], [3, 4]));
        Assert.False(paths.AreAtLeast(2, [2, 3], [3, 4]));
    }

    private static (int, int) Pair(Random random)
    {
        var from = random.Next(PoseCount);
        return (from, (from + random.Next(1, PoseCount)) % PoseCount);
    }

    private static Topology ChainWith(IEnumerable<(int, int)> closures)
    {
        var builder = new DatasetBuilder();
        foreach (var (from, to) in Enumerable.Range(1, PoseCount - 1).Select(pose => (pose - 1, pose)).Concat(closures))
        {
            builder.AddPoseEdge(from, to, new(1, 0, 0), Symmetric3x3.Diagonal(1, 1, 1));
        }

        return builder.Build().Graph.Topology;
    }

    /// <summary>Tries every way to divide the poses, each as the bits of a number.</summary>
    private static int SmallestCut(EdgeEnds[] edges, int[] these, int[] those)
    {
        return Enumerable.Range(0, 1 << PoseCount)
            .Where(side => these.All(pose => Holds(side, pose)) && !those.Any(pose => Holds(side, pose)))
            .Min(side => edges.Count(edge => Holds(side, edge.From) != Holds(side, edge.To)));

        static bool Holds(int side, int pose) => (side >> pose & 1) == 1;
    }
}
