namespace SlamBench.Sparse;

/// <summary>
/// The diagonal blocks of (JᵀJ)⁻¹ in twice the usual precision. Where weights differ by 1e16, forming JᵀJ in doubles
/// rounds the weak ones away.
/// <code>
/// var inverse = new PreciseInverse(graph, order);
/// inverse.AddRow((blockA, entriesA), (blockB, entriesB));   // for each row of J
/// if (inverse.Invert()) variance = inverse.At(block, i, i);
/// </code>
/// </summary>
internal sealed class PreciseInverse(BlockGraph graph, Buffer<int> order)
{
    private const double Rounding = 1e-26;

    private readonly PreciseFactor matrix = new(graph, order);

    /// <summary>Adds one row of J, given by its entries for one block, or for two that are linked.</summary>
    public void AddRow(params (int Block, DoubleDouble[] Entries)[] parts)
    {
        var row = parts.SelectMany(part => part.Entries.Take(matrix.FreeSize(part.Block))
            .Select((entry, i) => (Column: matrix.ColumnOf(part.Block, i), Entry: entry))).ToArray();
        foreach (var a in row)
        {
            foreach (var b in row.Where(b => b.Column >= a.Column))
            {
                matrix.Entry(b.Column, a.Column) += a.Entry * b.Entry;
            }
        }
    }

    /// <summary>Returns false if the matrix is singular.</summary>
    public bool Invert()
    {
        if (!matrix.Factorize(Rounding))
        {
            return false;
        }

        for (var column = matrix.Rows.Length - 1; column >= 0; column--)
        {
            InvertColumn(column);
        }

        return true;
    }

    /// <summary>An entry of a diagonal block of the inverse; zero for a held block.</summary>
    public double At(int block, int i, int j) =>
        graph.IsHeld[block] ? 0 : matrix.Entry(matrix.ColumnOf(block, i), matrix.ColumnOf(block, j)).High;

    /// <summary>Takahashi's recurrence, given the inverse over the later columns.</summary>
    private void InvertColumn(int column)
    {
        var (rows, values) = (matrix.Rows, matrix.Values);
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
