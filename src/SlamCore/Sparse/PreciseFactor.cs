namespace SlamBench.Sparse;

/// <summary>
/// A symmetric matrix and then its factors L D Lᵀ, in twice the usual precision. It works column by column, and is far
/// slower than <see cref="SparseCholesky"/>.
/// </summary>
internal sealed class PreciseFactor
{
    private readonly BlockGraph graph;
    private readonly int[] firstColumn;

    public PreciseFactor(BlockGraph graph, Buffer<int> order)
    {
        (this.graph, firstColumn) = (graph, new int[graph.BlockCount]);
        var count = 0;
        foreach (var block in order)
        {
            firstColumn[block] = count;
            count += FreeSize(block);
        }

        Rows = Fill(count);
        Values = [.. Rows.Select(column => new DoubleDouble[column.Length])];
    }

    /// <summary>By column: its rows in the factor, ascending from its own.</summary>
    public int[][] Rows { get; }

    /// <summary>In those rows. After factorising, D is on the diagonal.</summary>
    public DoubleDouble[][] Values { get; }

    public int FreeSize(int block) => graph.IsHeld[block] ? 0 : graph.SizeOf(block);

    public int ColumnOf(int block, int unknown) => firstColumn[block] + unknown;

    public ref DoubleDouble Entry(int a, int b) =>
        ref Values[Math.Min(a, b)][Array.BinarySearch(Rows[Math.Min(a, b)], Math.Max(a, b))];

    /// <summary>Adds a matrix that is laid out as a <see cref="BlockMatrix"/> is.</summary>
    public void Add(Buffer<DoubleDouble> entries)
    {
        for (var block = 0; block < graph.BlockCount; block++)
        {
            AddBlock(block, block, graph.DiagonalSlots[block]);
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            AddBlock(graph.Links[link].A, graph.Links[link].B, graph.LinkSlots[link]);
        }

        void AddBlock(int a, int b, BlockSlot slot)
        {
            for (var i = 0; i < FreeSize(a); i++)
            {
                for (var j = 0; j < (a == b ? i + 1 : FreeSize(b)); j++)
                {
                    Entry(ColumnOf(a, i), ColumnOf(b, j)) += entries[slot.Offset + i * slot.Columns + j];
                }
            }
        }
    }

    /// <summary>Returns false if a pivot is no more than the given share of its diagonal entry.</summary>
    public bool Factorize(double leastPivot)
    {
        double[] diagonal = [.. Values.Select(column => column[0].High)];
        for (var column = 0; column < Rows.Length; column++)
        {
            if (!(Values[column][0].High > leastPivot * diagonal[column]))
            {
                return false;
            }

            Eliminate(column);
        }

        return true;
    }

    /// <summary>bᵀ A⁻¹ b, after factorising.</summary>
    public double InverseQuadratic(Buffer<DoubleDouble> vector)
    {
        var ordered = new DoubleDouble[Rows.Length];
        for (var block = 0; block < graph.BlockCount; block++)
        {
            vector.Span.Slice(graph.OffsetOf(block), FreeSize(block)).CopyTo(ordered.AsSpan(firstColumn[block]));
        }

        var sum = 0.0;
        for (var column = 0; column < Rows.Length; column++)
        {
            sum += (ordered[column] * ordered[column] / Values[column][0]).High;
            for (var i = 1; i < Rows[column].Length; i++)
            {
                ordered[Rows[column][i]] -= Values[column][i] * ordered[column];
            }
        }

        return sum;
    }

    /// <summary>Each column hands its rows on to the first of them, which is its parent in the elimination tree.</summary>
    private int[][] Fill(int count)
    {
        var pending = new List<int>?[count];
        for (var block = 0; block < graph.BlockCount; block++)
        {
            Couple(block, block);
        }

        foreach (var (a, b) in graph.Links)
        {
            Couple(a, b);
            Couple(b, a);
        }

        var filled = new int[count][];
        for (var column = 0; column < count; column++)
        {
            filled[column] = [.. pending[column]!.Distinct().Order()];
            pending[column] = null;
            if (filled[column] is [_, var parent, ..])
            {
                pending[parent]!.AddRange(filled[column].AsSpan(1));
            }
        }

        return filled;

        void Couple(int a, int b)
        {
            foreach (var column in Enumerable.Range(firstColumn[a], FreeSize(a)))
            {
                var rows = Enumerable.Range(firstColumn[b], FreeSize(b));
                (pending[column] ??= []).AddRange(rows.Where(row => row >= column));
            }
        }
    }

    private void Eliminate(int column)
    {
        var (below, own) = (Rows[column], Values[column]);
        for (var j = 1; j < below.Length; j++)
        {
            var multiplier = own[j] / own[0];
            var (targetRows, target) = (Rows[below[j]], Values[below[j]]);
            for (int i = j, at = 0; i < below.Length; i++)
            {
                at = Array.IndexOf(targetRows, below[i], at);
                target[at] -= multiplier * own[i];
            }

            own[j] = multiplier;
        }
    }
}
