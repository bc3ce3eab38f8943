namespace SlamBench.Sparse;

/// <summary>
/// The diagonal blocks of (JᵀJ)⁻¹ in twice the usual precision. Where weights differ by 1e16, forming JᵀJ in doubles
/// rounds the weak ones away. This is a plain column-by-column LDLᵀ, far slower than <see cref="SparseCholesky"/>.
/// <code>
/// var inverse = new PreciseInverse(graph, order);
/// inverse.AddRow((blockA, entriesA), (blockB, entriesB));   // for each row of J
/// if (inverse.Invert()) variance = inverse.At(block, i, i);
/// </code>
/// </summary>
internal sealed class PreciseInverse
{
    private const double Rounding = 1e-26;

    private readonly BlockGraph graph;
    private readonly int[] firstColumn;

    /// <summary>By column: its rows in the factor, ascending from its own, and their values.</summary>
    private readonly int[][] rows;
    private readonly DoubleDouble[][] values;

    public PreciseInverse(BlockGraph graph, Buffer<int> order)
    {
        (this.graph, firstColumn) = (graph, new int[graph.BlockCount]);
        var count = 0;
        foreach (var block in order)
        {
            firstColumn[block] = count;
            count += FreeSize(block);
        }

        rows = Fill(count);
        values = [.. rows.Select(column => new DoubleDouble[column.Length])];
    }

    /// <summary>Adds one row of J, given by its entries for one block, or for two that are linked.</summary>
    public void AddRow(params (int Block, DoubleDouble[] Entries)[] parts)
    {
        var row = parts.SelectMany(part => part.Entries.Take(FreeSize(part.Block)).Select((entry, i) => (Column: firstColumn[part.Block] + i, entry))).ToArray();
        foreach (var a in row)
        {
            foreach (var b in row.Where(b => b.Column >= a.Column))
            {
                Entry(b.Column, a.Column) += a.entry * b.entry;
            }
        }
    }

    /// <summary>Returns false if the matrix is singular.</summary>
    public bool Invert()
    {
        double[] diagonal = [.. values.Select(column => column[0].High)];
        for (var column = 0; column < rows.Length; column++)
        {
            if (!(values[column][0].High > Rounding * diagonal[column]))
            {
                return false;
            }

            Eliminate(column);
        }

        for (var column = rows.Length - 1; column >= 0; column--)
        {
            InvertColumn(column);
        }

        return true;
    }

    /// <summary>An entry of a diagonal block of the inverse; zero for a held block.</summary>
    public double At(int block, int i, int j) =>
        graph.IsHeld[block] ? 0 : Entry(firstColumn[block] + Math.Max(i, j), firstColumn[block] + Math.Min(i, j)).High;

    private int FreeSize(int block) => graph.IsHeld[block] ? 0 : graph.SizeOf(block);

    private ref DoubleDouble Entry(int row, int column) => ref values[column][Array.BinarySearch(rows[column], row)];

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
                (pending[column] ??= []).AddRange(Enumerable.Range(firstColumn[b], FreeSize(b)).Where(row => row >= column));
            }
        }
    }

    private void Eliminate(int column)
    {
        var (below, own) = (rows[column], values[column]);
        for (var j = 1; j < below.Length; j++)
        {
            var multiplier = own[j] / own[0];
            var (targetRows, target) = (rows[below[j]], values[below[j]]);
            for (int i = j, at = 0; i < below.Length; i++)
            {
                at = Array.IndexOf(targetRows, below[i], at);
                target[at] -= multiplier * own[i];
            }

            own[j] = multiplier;
        }
    }

    /// <summary>Takahashi's recurrence, given the inverse over the later columns.</summary>
    private void InvertColumn(int column)
    {
        var (below, factor) = (rows[column], values[column]);
        var inverse = new DoubleDouble[below.Length];
        for (var j = 1; j < below.Length; j++)
        {
            var (knownRows, known) = (rows[below[j]], values[below[j]]);
            inverse[j] -= known[0] * factor[j];
            for (int i = j + 1, at = 0; i < below.Length; i++)
            {
                at = Array.IndexOf(knownRows, below[i], at);
                inverse[i] -= known[at] * factor[j];
                inverse[j] -= known[at] * factor[i];
            }
        }

        inverse[0] = 1 / factor[0];
        for (var j = 1; j < below.Length; j++)
        {
            inverse[0] -= factor[j] * inverse[j];
        }

        values[column] = inverse;
    }
}
