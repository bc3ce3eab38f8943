using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>Which links of a graph lie on a loop. Fixed vertices and priors close loops through the world.</summary>
internal static class LoopLinks
{
    /// <summary>
    /// By link. Each link outside a spanning forest marks both its ends with one random number. A link of the forest
    /// is on no loop if all marks beyond it cancel (Pritchard and Thurimella).
    /// </summary>
    public static bool[] In(BlockGraph blocks, Topology topology)
    {
        using var scope = Workspace.Open();
        var ends = EndsOf(blocks, topology);
        var forest = new DisjointSets(blocks.BlockCount + 1);
        var vertices = Workspace.Zeroed<ForestVertex>(blocks.BlockCount + 1).Span;
        var random = new Random(1);
        for (var link = 0; link < ends.Length; link++)
        {
            var (a, b) = ends[link];
            ForestVertex added = forest.Join(a, b) ? new(1, link, 0) : new(0, 0, random.NextInt64());
            vertices[a] = vertices[a].With(added);
            vertices[b] = vertices[b].With(added);
        }

        var isOnLoop = new bool[ends.Length];
        Array.Fill(isOnLoop, true);
        for (var first = 0; first < vertices.Length; first++)
        {
            // A leaf is folded into its neighbour, which may then be a leaf itself.
            for (var leaf = first; vertices[leaf] is (1, var link, var marks);)
            {
                isOnLoop[link] = marks != 0;
                vertices[leaf] = default;
                leaf = ends[link].A == leaf ? ends[link].B : ends[link].A;
                vertices[leaf] = vertices[leaf].With(new(-1, link, marks));
            }
        }

        return isOnLoop;
    }

    /// <summary>All that is tied to the world becomes one vertex, after the others.</summary>
    private static Span<Link> EndsOf(BlockGraph blocks, Topology topology)
    {
        var isTied = Workspace.Copy<bool>(blocks.IsHeld.Span);
        foreach (var prior in topology.Others.Where(ends => ends.Length == 1))
        {
            isTied[topology.NumberOf(prior[0])] = true;
        }

        var ends = Workspace.Copy<Link>(blocks.Links.Span).Span;
        foreach (ref var link in ends)
        {
            link = new(isTied[link.A] ? blocks.BlockCount : link.A, isTied[link.B] ? blocks.BlockCount : link.B);
        }

        return ends;
    }

    /// <param name="Degree">In the forest.</param>
    /// <param name="Links">The exclusive or of its links there, which names the only one of a leaf.</param>
    /// <param name="Marks">The exclusive or of its marks.</param>
    private readonly record struct ForestVertex(int Degree, int Links, long Marks)
    {
        public ForestVertex With(ForestVertex more) =>
            new(Degree + more.Degree, Links ^ more.Links, Marks ^ more.Marks);
    }
}
