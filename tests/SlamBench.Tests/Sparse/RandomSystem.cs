using SlamBench.Sparse;

namespace SlamBench.Tests;

internal static class RandomSystem
{
    /// <summary>A diagonally dominant matrix with blocks of every size, repeated links, held blocks and possibly several pieces.</summary>
    public static BlockMatrix Matrix(Random random)
    {
        int blocks = random.Next(2, 45), links = random.Next(0, 5 * blocks);
        var graph = new BlockGraph(blocks, links);
        for (var block = 0; block < blocks; block++)
        {
            graph.AddBlocks(1, random.Next(1, BlockGraph.LargestBlock + 1));
            graph.IsHeld[block] = block > 0 && random.Next(10) == 0;
        }

        for (var link = 0; link < links; link++)
        {
            var a = random.Next(blocks);
            graph.AddLink(a, (a + random.Next(1, blocks)) % blocks);
        }

        var matrix = new BlockMatrix(graph);
        foreach (ref var entry in matrix.Entries)
        {
            entry = 2 * random.NextDouble() - 1;
        }

        var sums = Dense.Of(matrix).RowAbsoluteSums();
        for (var block = 0; block < blocks; block++)
        {
            for (var i = 0; i < graph.SizeOf(block); i++)
            {
                matrix.Diagonal(block)[i, i] = sums[graph.OffsetOf(block) + i] + 0.1;
            }
        }

        return matrix;
    }

    /// <summary>Fills the memory that will be taken next with NaN, since the kernels load entries that they have not written and must not use them.</summary>
    public static void SoilWorkspace()
    {
        using var scope = Workspace.Open();
        Workspace.Take<double>(1 << 18).Span.Fill(double.NaN);
    }

    public static IEnumerable<int> HeldUnknowns(BlockGraph graph) =>
        Enumerable.Range(0, graph.BlockCount).Where(block => graph.IsHeld[block]).SelectMany(block => Enumerable.Range(graph.OffsetOf(block), graph.SizeOf(block)));

    public static SparseCholesky Analyse(BlockMatrix matrix) => new(matrix, MinimumDegree.Order(matrix.Graph.Links, matrix.Graph.BlockCount));

    public static Buffer<double> Vector(Random random, int length) => Workspace.Copy<double>([.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)]);
}
