using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>
/// The blocks of a matrix's inverse that lie on the matrix's own pattern, for the cost of a few
/// factorisations. It is the factorisation run backwards:
/// each front hands its children the part of the inverse that they need.
/// </summary>
internal static unsafe class SelectedInverse
{
    /// <summary>Magnifications of rounding that leave five digits, and two: see <see cref="SparseCholesky.Magnification"/>.</summary>
    public const double FiveDigits = 1e11, TwoDigits = 1e14;

    /// <summary>The same, or null if it magnifies rounding by more than the limit.</summary>
    public static BlockMatrix? Within(double limit, SparseCholesky cholesky, bool withLinks = true) =>
        Of(cholesky, withLinks) is var inverse && cholesky.Magnification(inverse) > limit ? null : inverse;

    /// <summary>The inverse of the matrix that was factorised last. Blocks that touch a held block read as zero.</summary>
    /// <param name="cholesky">The factor.</param>
    /// <param name="withLinks">If false, only the diagonal blocks are filled in.</param>
    /// <param name="keepsBits">Whether it must round as it does in every release, which is slower.</param>
    public static BlockMatrix Of(SparseCholesky cholesky, bool withLinks = true, bool keepsBits = true)
    {
        var structure = cholesky.Structure;
        var supernodes = structure.Supernodes;
        var inverse = new BlockMatrix(structure.Graph);
        var wanted = withLinks ? int.MaxValue : structure.Graph.DiagonalEntryCount;
        using var scope = Workspace.Open();
        var handedDown = Workspace.Take<double>(structure.UpdateEntryCount);
        var front = new InverseFront(structure.TallestFront);
        for (var s = supernodes.Length - 1; s >= 0; s--)
        {
            ref readonly var node = ref supernodes[s];
            front.Load(node, handedDown.Start + node.UpdateOffset);
            front.Complete(node, cholesky.Factor.Start + node.PanelOffset, keepsBits);
            foreach (ref readonly var placement in structure.Placements.Slice(node.FirstPlacement, node.PlacementCount))
            {
                if (placement.Source < wanted)
                {
                    placement.CopyFromPanel(inverse.Entries.Start, front.Entries, node.Stride);
                }
            }

            for (var child = node.FirstChild; child != None; child = supernodes[child].NextSibling)
            {
                front.HandDown(node, supernodes[child], structure.Runs.Start + supernodes[child].FirstRow, handedDown.Start + supernodes[child].UpdateOffset);
            }
        }

        return inverse;
    }
}
