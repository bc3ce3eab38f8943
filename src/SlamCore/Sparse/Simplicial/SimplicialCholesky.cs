namespace SlamBench.Sparse;

/// <summary>
/// A Hermitian matrix with one entry per block and per link, and its factors L D Lᴴ, computed row by row and stored without
/// zeros. A unit diagonal keeps D out of the chain of products that each step of a solve waits for.
/// Where entries are this light, the fronts of a <see cref="SparseCholesky"/> would be mostly padding, and slower
/// both to set up and to solve with. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed unsafe class SimplicialCholesky<T>
    where T : unmanaged, IEntry<T>
{
    private readonly EliminationTree tree;
    private readonly Buffer<T> entries, inversePivots, factor;

    /// <summary>The factor's columns lie end to end, in the order of elimination; rows are named by their blocks.</summary>
    private readonly Buffer<int> columnStarts, rows;

    /// <param name="graph">The pattern, in blocks of one unknown.</param>
    /// <param name="order">Every block once, in a fill-reducing order.</param>
    public SimplicialCholesky(BlockGraph graph, Buffer<int> order)
    {
        (Graph, tree) = (graph, new(graph, order, mergesFronts: false));
        entries = Workspace.Zeroed<T>(graph.EntryCount);
        inversePivots = Workspace.Take<T>(tree.BlockAt.Length);
        columnStarts = Workspace.Take<int>(tree.BlockAt.Length + 1);
        long count = columnStarts[0] = 0;
        for (var step = 0; step < tree.BlockAt.Length; step++)
        {
            columnStarts[step + 1] = (int)(count += tree.RowsBelow[step]);
        }

        Workspace.RequireRoom(count * (sizeof(T) + sizeof(int)), SymbolicFactor.Need);
        (factor, rows) = (Workspace.Take<T>(count), Workspace.Take<int>(count));
    }

    public BlockGraph Graph { get; }

    /// <summary>The matrix starts as zero, and factorising leaves it as it is.</summary>
    public ref T Diagonal(int block) => ref entries[block];

    /// <summary>The entry in the row of the link's A and the column of its B.</summary>
    public ref T Link(int link) => ref entries[Graph.BlockCount + link];

    /// <summary>Returns false if the matrix is not positive definite.</summary>
    public bool Factorize()
    {
        using var scope = Workspace.Open();
        SolveProgress.Current?.CountFactorization();
        var (blockAt, inverses, factor, rows, starts) = (tree.BlockAt, inversePivots, this.factor, this.rows, columnStarts);
        var column = Workspace.Zeroed<T>(Graph.BlockCount);
        var (ends, lastRow, reached) = (Workspace.Copy<int>(starts.Span), Workspace.Take<int>(blockAt.Length), Workspace.Take<int>(blockAt.Length));
        for (var row = 0; row < blockAt.Length; row++)
        {
            // The matrix's column above the diagonal, solved against the factor so far, is D times the adjoint of its next row.
            var pivot = entries[blockAt[row]];
            foreach (var step in reached.Span[Spread(row, column, lastRow, reached)..])
            {
                var solved = column[blockAt[step]];
                column[blockAt[step]] = default;
                int first = starts[step], end = ends[step]++;
                T.SubtractColumn(column.Start, rows.Start + first, factor.Start + first, end - first, solved);
                (factor[end], rows[end]) = (T.AdjointTimes(solved, inverses[step]), blockAt[row]);
                pivot -= factor[end] * solved;
            }

            if (!pivot.TryInvert(out inverses[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a right side, with an entry per block, by the solution. Held blocks are left as they are.</summary>
    public void Solve(Buffer<T> x)
    {
        var (blockAt, inverses, factor, rows, starts) = (tree.BlockAt, inversePivots, this.factor, this.rows, columnStarts);
        for (var step = 0; step < blockAt.Length; step++)
        {
            var first = starts[step];
            T.SubtractColumn(x.Start, rows.Start + first, factor.Start + first, starts[step + 1] - first, x[blockAt[step]]);
        }

        for (var step = blockAt.Length - 1; step >= 0; step--)
        {
            // The nearest row was solved last, so it is taken last.
            var sum = inverses[step] * x[blockAt[step]];
            for (int at = starts[step + 1] - 1, first = starts[step]; at >= first; at--)
            {
                sum -= T.AdjointTimes(factor[at], x[rows[at]]);
            }

            x[blockAt[step]] = sum;
        }
    }

    /// <summary>
    /// Adds the row's links into the column, and lists the steps that the row reaches at the end of <paramref name="reached"/>,
    /// each before its parent. Returns where that list starts.
    /// </summary>
    private int Spread(int row, Buffer<T> column, Buffer<int> lastRow, Buffer<int> reached)
    {
        var (parent, first) = (tree.Parent, reached.Length);
        lastRow[row] = row;
        foreach (var (neighbour, end) in tree.EarlierNeighbours[row])
        {
            column[tree.BlockAt[neighbour]] += (end & 1) == 0 ? entries[end >> 1] : entries[end >> 1].Adjoint;
            var length = 0;
            for (var step = neighbour; lastRow[step] != row; step = parent[step])
            {
                (reached[length++], lastRow[step]) = (step, row);
            }

            while (length > 0)
            {
                reached[--first] = reached[--length];
            }
        }

        return first;
    }
}
