using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>
/// All that a Cholesky factorisation can know without numbers: the fronts, children before parents, and the
/// place of every block and every update in them, so that nothing is searched for later.
/// </summary>
internal sealed class SymbolicFactor
{
    public const string Need = "the graph is so densely connected that its factor needs";

    /// <summary>Eight gigabytes, which is as far as the offsets reach.</summary>
    private const long MostEntries = 1L << 30;

    /// <param name="graph">The pattern, which must not change afterwards.</param>
    /// <param name="order">Every block once, in a fill-reducing order.</param>
    public SymbolicFactor(BlockGraph graph, Buffer<int> order)
    {
        Graph = graph;
        ColumnOf = Workspace.Filled(graph.UnknownCount, None);

        var tree = new EliminationTree(graph, order);
        var supernodeOf = Workspace.Take<int>(tree.Top.Length);
        Supernodes = InPostorder(tree, supernodeOf);
        var (entryCount, rowCount) = LayOutPanels();
        var updateCount = LayOutUpdates();
        RequireRoom(Math.Max(Math.Max(entryCount, updateCount), graph.EntryCount), sizeof(double) * (entryCount + updateCount + rowCount));
        (EntryCount, UpdateEntryCount) = ((int)entryCount, (int)updateCount);
        RowColumns = Workspace.Take<int>(rowCount);
        Runs = Workspace.Take<Run>(rowCount);
        LayOutPlacements(tree, supernodeOf);
        PlaceBlocks(tree, supernodeOf);
        JoinRuns();
    }

    public BlockGraph Graph { get; }

    public Buffer<Supernode> Supernodes { get; }

    /// <summary>The blocks of the matrix, front by front.</summary>
    public Buffer<Placement> Placements { get; private set; }

    /// <summary>By unknown: its place in a vector in elimination order, or <see cref="None"/> if it is held.</summary>
    public Buffer<int> ColumnOf { get; }

    /// <summary>By row of a supernode: that unknown's place in a vector in elimination order.</summary>
    public Buffer<int> RowColumns { get; }

    /// <summary>Where each supernode's rows lie in its parent's front.</summary>
    public Buffer<Run> Runs { get; }

    public int EntryCount { get; }

    public int UpdateEntryCount { get; }

    /// <summary>The length of a vector in elimination order, padding included.</summary>
    public int PaddedColumnCount { get; private set; }

    public int TallestFront { get; private set; }

    /// <summary>The most scratch that any <see cref="LargeFront"/> needs.</summary>
    public long PackedEntryCount { get; private set; }

    private static Buffer<Supernode> InPostorder(in EliminationTree tree, Buffer<int> supernodeOf)
    {
        var (top, parent) = (tree.Top, tree.Parent);
        var subtreeSize = Workspace.Zeroed<int>(top.Length);
        var count = 0;
        for (var node = 0; node < top.Length; node++)
        {
            if (top[node] == node)
            {
                count++;
                subtreeSize[node]++;
                if (parent[node] != None)
                {
                    subtreeSize[top[parent[node]]] += subtreeSize[node];
                }
            }
        }

        // From the roots down, each subtree takes the last free stretch of its parent's range.
        var supernodes = Workspace.Take<Supernode>(count);
        var freeEnd = Workspace.Take<int>(count);
        for (var node = top.Length - 1; node >= 0; node--)
        {
            if (top[node] != node)
            {
                supernodeOf[node] = supernodeOf[top[node]];
                continue;
            }

            var above = parent[node] == None ? None : supernodeOf[parent[node]];
            ref var end = ref above == None ? ref count : ref freeEnd[above];
            var index = supernodeOf[node] = end - 1;
            end -= subtreeSize[node];
            freeEnd[index] = index;
            supernodes[index] = new() { Columns = tree.Columns[node], Rows = tree.RowsBelow[node], Parent = above, FirstChild = None, NextSibling = None };
            if (above != None)
            {
                (supernodes[index].NextSibling, supernodes[above].FirstChild) = (supernodes[above].FirstChild, index);
            }
        }

        return supernodes;
    }

    private (long Entries, long Rows) LayOutPanels()
    {
        long entries = 0, rows = 0;
        foreach (ref var node in Supernodes)
        {
            (node.FirstColumn, node.FirstRow, node.PanelOffset) = (PaddedColumnCount, (int)rows, (int)entries);
            PaddedColumnCount += node.Width;
            rows += node.Rows;
            entries += (long)node.Width * node.Height;
            TallestFront = Math.Max(TallestFront, node.Height);
            PackedEntryCount = Math.Max(PackedEntryCount, node.IsSmall ? 0 : LargeFront.PackedEntries(node));
        }

        return (entries, rows);
    }

    /// <summary>Updates go on two stacks, by the parity of depth, so a front is built beside its children's and never moved.</summary>
    private long LayOutUpdates()
    {
        var supernodes = Supernodes;
        var side = Workspace.Take<int>(supernodes.Length);
        for (var s = supernodes.Length - 1; s >= 0; s--)
        {
            side[s] = supernodes[s].Parent == None ? 0 : 1 - side[supernodes[s].Parent];
        }

        Span<long> height = [0, 0], peak = [0, 0];
        for (var s = 0; s < supernodes.Length; s++)
        {
            ref var node = ref supernodes[s];
            node.UpdateOffset = (int)height[side[s]];
            height[side[s]] += (long)node.UpdateSize * node.UpdateSize;
            peak[side[s]] = Math.Max(peak[side[s]], height[side[s]]);
            for (var child = node.FirstChild; child != None; child = supernodes[child].NextSibling)
            {
                height[1 - side[s]] -= (long)supernodes[child].UpdateSize * supernodes[child].UpdateSize;
            }
        }

        for (var s = 0; s < supernodes.Length; s++)
        {
            supernodes[s].UpdateOffset += side[s] * ((int)peak[0] + DenseFront.Tile);
        }

        // A run is moved as a whole tile's column, so each stack has room to overshoot.
        return peak[0] + peak[1] + 2 * DenseFront.Tile;
    }

    private void LayOutPlacements(in EliminationTree tree, Buffer<int> supernodeOf)
    {
        for (var step = 0; step < supernodeOf.Length; step++)
        {
            Supernodes[supernodeOf[step]].PlacementCount += 1 + tree.LaterLinks[step];
        }

        var count = 0;
        foreach (ref var node in Supernodes)
        {
            node.FirstPlacement = count;
            count += node.PlacementCount;
        }

        Placements = Workspace.Take<Placement>(count);
    }

    /// <summary>Takes the blocks in final order and appends each to the fronts that hold its row, which leaves those rows sorted.</summary>
    private void PlaceBlocks(in EliminationTree tree, Buffer<int> supernodeOf)
    {
        using var scope = Workspace.Open();
        var (supernodes, rowColumns, runs, placements) = (Supernodes, RowColumns, Runs, Placements);
        var members = new Buckets<int>(supernodes.Length);
        foreach (var s in supernodeOf)
        {
            members.Expect(s);
        }

        members.Allocate();
        for (var step = 0; step < supernodeOf.Length; step++)
        {
            members.Add(supernodeOf[step], step);
        }

        var cursors = Workspace.Take<FrontCursor>(supernodes.Length);
        var placed = Workspace.Take<(int Front, int Offset, byte Size)>(supernodeOf.Length);
        for (var s = 0; s < supernodes.Length; s++)
        {
            ref readonly var node = ref supernodes[s];
            cursors[s] = new() { Parent = node.Parent, NextPlacement = node.FirstPlacement, NextEntry = node.FirstRow, EntryToRow = node.Width - node.FirstRow };
            var localColumn = 0;
            foreach (var step in members[s])
            {
                var block = tree.BlockAt[step];
                var (size, column) = ((byte)Graph.SizeOf(block), node.FirstColumn + localColumn);
                placed[step] = (s, localColumn * node.Stride, size);
                placements[cursors[s].NextPlacement++] = new(Graph.DiagonalSlots[block].Offset, placed[step].Offset + localColumn, size, size, size, 1);
                for (var i = 0; i < size; i++)
                {
                    ColumnOf[Graph.OffsetOf(block) + i] = column + i;
                }

                (cursors[s].Step, cursors[s].Row) = (step, localColumn);
                foreach (var (earlier, end) in tree.EarlierNeighbours[step])
                {
                    var (homeIndex, offset, width) = placed[earlier];
                    ref var home = ref cursors[homeIndex];
                    for (ref var front = ref home; front.Step != step;)
                    {
                        var entry = front.NextEntry;
                        (front.Step, front.Row, front.NextEntry) = (step, entry + front.EntryToRow, entry + size);
                        front = ref cursors[front.Parent];
                        var rowAbove = front.Step == step ? front.Row : front.NextEntry + front.EntryToRow;
                        for (var i = 0; i < size; i++)
                        {
                            rowColumns[entry + i] = column + i;
                        }

                        runs[entry] = new((ushort)rowAbove, size);
                    }

                    // The panel has the later block's unknowns as rows, which may be the link's transpose.
                    var asStored = (end & 1) == 1;
                    placements[home.NextPlacement++] = new(end >> 1, offset + home.Row, size, width, asStored ? width : (byte)1, asStored ? (byte)1 : size);
                }

                localColumn += size;
            }
        }
    }

    /// <summary>Turns a run per block, each at its first row, into a list of runs that are as long as a tile allows. None leaves the parent's panel.</summary>
    private void JoinRuns()
    {
        var (supernodes, runs) = (Supernodes, Runs);
        foreach (ref var node in supernodes)
        {
            var (next, width) = (node.FirstRow, node.Parent == None ? 0 : supernodes[node.Parent].Width);
            for (int row = next, end = row + node.Rows; row < end;)
            {
                int first = runs[row].Row, length = 0;
                do
                {
                    length += runs[row].Length;
                    row += runs[row].Length;
                }
                while (row < end && runs[row].Row == first + length && first + length != width);
                for (; length > 0; first += DenseFront.Tile, length -= DenseFront.Tile)
                {
                    runs[next++] = new((ushort)first, (ushort)Math.Min(length, DenseFront.Tile));
                }
            }

            node.RunCount = next - node.FirstRow;
        }
    }

    private static void RequireRoom(long largestArray, long bytes)
    {
        Workspace.RequireRoom(bytes, Need);
        if (largestArray >= MostEntries)
        {
            throw new InsufficientMemoryException($"{Need} {NativePages.Describe(bytes)}, and SlamBench can address no more than 8 GB of it");
        }
    }

    private struct FrontCursor
    {
        public int Parent;
        public int NextPlacement;

        /// <summary>The next free place in the per-row tables, and what to add to it to get a row of the front.</summary>
        public int NextEntry, EntryToRow;

        /// <summary>The step that was placed in this front last, and its row there.</summary>
        public int Step, Row;
    }
}
