namespace SlamBench.Sparse;

/// <summary>
/// How far rounding can take L Lᵀ from the matrix A that was factorised, in whatever order the sums were made. By
/// Demmel's bound, |L Lᵀ − A| ≤ k u |L| |Lᵀ| in a row of k entries. By Cauchy and Schwarz, the difference is then
/// below a diagonal matrix with the entries k h u Aᵢᵢ, where h is the height of the tallest column that row i meets.
/// </summary>
internal static class FactorRounding
{
    /// <summary>Roundings of an entry besides its sum: the reciprocal, the root and the scaling of each factor.</summary>
    private const int Extra = 8;

    /// <summary>By unknown: k h, or zero if it is held.</summary>
    public static Buffer<double> Multiples(SymbolicFactor structure)
    {
        var multiples = Workspace.Zeroed<double>(structure.ColumnOf.Length);
        using var scope = Workspace.Open();
        var lengths = Workspace.Filled(structure.PaddedColumnCount, Extra);
        var heights = Workspace.Zeroed<int>(structure.PaddedColumnCount);
        foreach (ref readonly var node in structure.Supernodes)
        {
            var height = node.Columns + node.Rows;
            for (var i = 0; i < height; i++)
            {
                var isOwn = i < node.Columns;
                var row = isOwn ? node.FirstColumn + i : structure.RowColumns[node.FirstRow + i - node.Columns];
                lengths[row] += node.Columns;
                heights[row] = Math.Max(heights[row], height);
            }
        }

        for (var unknown = 0; unknown < multiples.Length; unknown++)
        {
            if (structure.ColumnOf[unknown] is var column and not EliminationTree.None)
            {
                multiples[unknown] = (double)lengths[column] * heights[column];
            }
        }

        return multiples;
    }
}
