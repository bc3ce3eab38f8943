using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>
/// The elimination tree of a block graph under an order, cut into supernodes: runs of columns that are
/// factorised together as one dense front. Nodes are named by their step in the order.
/// </summary>
internal readonly struct EliminationTree
{
    public const int None = -1;

    public EliminationTree(BlockGraph graph, Buffer<int> order, bool mergesFronts = true)
    {
        BlockAt = FreeBlocks(graph, order);
        var count = BlockAt.Length;
        LaterLinks = Workspace.Zeroed<int>(count);
        EarlierNeighbours = NeighboursByStep(graph, BlockAt, LaterLinks);
        Parent = Workspace.Filled(count, None);
        RowsBelow = Workspace.Zeroed<int>(count);
        Columns = Workspace.Take<int>(count);
        Top = Workspace.Take<int>(count);
        for (var step = 0; step < count; step++)
        {
            Columns[step] = graph.SizeOf(BlockAt[step]);
        }

        CountRows();
        if (mergesFronts)
        {
            Amalgamate();
        }
    }

    public Buffer<int> BlockAt { get; }

    /// <summary>By step: its links to blocks that are eliminated before it.</summary>
    public Buckets<Neighbour> EarlierNeighbours { get; }

    /// <summary>By step: the number of its links to blocks that are eliminated after it.</summary>
    public Buffer<int> LaterLinks { get; }

    public Buffer<int> Parent { get; }

    /// <summary>By step: the number of scalar rows under its diagonal block in the factor.</summary>
    public Buffer<int> RowsBelow { get; }

    /// <summary>By step: the last step of its supernode, if fronts were merged.</summary>
    public Buffer<int> Top { get; }

    /// <summary>By a supernode's last step: the supernode's number of scalar columns.</summary>
    public Buffer<int> Columns { get; }

    /// <summary>The operations of one factorisation, the stored zeros of its fronts included.</summary>
    public double Flops
    {
        get
        {
            var sum = 0.0;
            for (var node = 0; node < Top.Length; node++)
            {
                sum += Top[node] == node ? 2 * Multiplies(Columns[node], RowsBelow[node]) : 0;
            }

            return sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Multiplies(double columns, double rows) => 0.5 * columns * (rows * (rows + columns) + 1 / 3.0 * columns * columns);

    private static Buffer<int> FreeBlocks(BlockGraph graph, Buffer<int> order)
    {
        var free = Workspace.Take<int>(graph.BlockCount);
        var count = 0;
        foreach (var block in order)
        {
            if (!graph.IsHeld[block])
            {
                free[count++] = block;
            }
        }

        return free.Slice(0, count);
    }

    private static Buckets<Neighbour> NeighboursByStep(BlockGraph graph, Buffer<int> blockAt, Buffer<int> laterLinks)
    {
        var stepOf = Workspace.Filled(graph.BlockCount, None);
        for (var step = 0; step < blockAt.Length; step++)
        {
            stepOf[blockAt[step]] = step;
        }

        var links = graph.Links;
        var neighbours = new Buckets<Neighbour>(blockAt.Length);
        foreach (var link in links)
        {
            int a = stepOf[link.A], b = stepOf[link.B];
            if ((a | b) != None)
            {
                neighbours.Expect(Math.Max(a, b));
                laterLinks[Math.Min(a, b)]++;
            }
        }

        neighbours.Allocate();
        for (var link = 0; link < links.Length; link++)
        {
            int a = stepOf[links[link].A], b = stepOf[links[link].B];
            if ((a | b) != None)
            {
                neighbours.Add(Math.Max(a, b), new(Math.Min(a, b), 2 * graph.LinkSlots[link].Offset + (a > b ? 1 : 0)));
            }
        }

        return neighbours;
    }

    /// <summary>Row k of the factor is the union of the tree paths from k's earlier neighbours up to k.</summary>
    private void CountRows()
    {
        using var scope = Workspace.Open();
        var (parent, rowsBelow) = (Parent, RowsBelow);
        var lastRow = Workspace.Take<int>(parent.Length);
        for (var row = 0; row < parent.Length; row++)
        {
            lastRow[row] = row;
            var height = Columns[row];
            foreach (var neighbour in EarlierNeighbours[row])
            {
                for (var node = neighbour.Step; lastRow[node] != row; node = parent[node])
                {
                    lastRow[node] = row;
                    rowsBelow[node] += height;
                    if (parent[node] == None)
                    {
                        parent[node] = row;
                    }
                }
            }
        }
    }

    /// <summary>Merges a child into its parent whenever storing some zeros is cheaper than handling two fronts.</summary>
    private void Amalgamate()
    {
        for (var node = 0; node < Parent.Length; node++)
        {
            Top[node] = node;
            var parent = Parent[node];
            if (parent != None
                && Cost(Columns[node] + Columns[parent], RowsBelow[parent]) <= Cost(Columns[node], RowsBelow[node]) + Cost(Columns[parent], RowsBelow[parent]))
            {
                Top[node] = parent;
                Columns[parent] += Columns[node];
            }
        }

        for (var node = Parent.Length - 1; node >= 0; node--)
        {
            Top[node] = Top[Top[node]];
        }
    }

    /// <summary>Rough processor cycles for one front: arithmetic, streaming its panel, passing its update on, and overhead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cost(double columns, double rows)
    {
        const double CyclesPerMultiply = 1 / 6.0, CyclesPerPanelEntry = 6, CyclesPerUpdateEntry = 0.75, Overhead = 300;
        var multiplies = Multiplies(columns, rows);
        var paddedPanel = (columns + 1.5) * (columns + rows + 3);
        return CyclesPerMultiply * multiplies + CyclesPerPanelEntry * paddedPanel + CyclesPerUpdateEntry * rows * rows + Overhead;
    }

    /// <param name="Step">The neighbour's step.</param>
    /// <param name="End">Twice the link's offset in the matrix, plus one if the neighbour is the link's B.</param>
    internal readonly record struct Neighbour(int Step, int End);
}
