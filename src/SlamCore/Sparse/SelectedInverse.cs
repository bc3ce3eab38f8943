using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>
/// The blocks of a matrix's inverse that lie on the matrix's own pattern, for the cost of a few
/// factorisations. It is the factorisation run backwards:
/// each front hands its children the part of the inverse that they need.
/// </summary>
internal static unsafe class SelectedInverse
{
    /// <summary>The inverse of the matrix that was factorised last. Blocks that touch a held block read as zero.</summary>
    /// <param name="cholesky">The factor.</param>
    /// <param name="withLinks">If false, only the diagonal blocks are filled in.</param>
    public static BlockMatrix Of(SparseCholesky cholesky, bool withLinks = true)
    {
        var structure = cholesky.Structure;
        var supernodes = structure.Supernodes;
        var inverse = new BlockMatrix(structure.Graph);
        var wanted = withLinks ? int.MaxValue : structure.Graph.DiagonalEntryCount;
        using var scope = Workspace.Open();
        var handedDown = Workspace.Take<double>(structure.UpdateEntryCount);
        var front = Workspace.Take<double>((long)structure.TallestFront * structure.TallestFront);
        for (var s = supernodes.Length - 1; s >= 0; s--)
        {
            ref readonly var node = ref supernodes[s];
            front.Span[..(node.Height * node.Height)].Clear();
            for (var j = 0; j < node.Rows; j++)
            {
                handedDown.Span.Slice(node.UpdateOffset + j * node.UpdateSize, node.Rows).CopyTo(front.Span[((node.Width + j) * node.Height + node.Width)..]);
            }

            DenseFront.Invert(cholesky.Factor.Start + node.PanelOffset, node.Columns, node.Height, front.Start);
            foreach (ref readonly var placement in structure.Placements.Slice(node.FirstPlacement, node.PlacementCount))
            {
                if (placement.Source < wanted)
                {
                    placement.CopyFromPanel(inverse.Entries.Start, front.Start, node.Height);
                }
            }

            for (var child = node.FirstChild; child != None; child = supernodes[child].NextSibling)
            {
                HandDown(front.Start, node.Height, supernodes[child], structure.RowsInParent.Start, handedDown.Start);
            }
        }

        return inverse;
    }

    private static void HandDown(double* front, nint height, in Supernode child, int* rowsInParent, double* handedDown)
    {
        var rows = rowsInParent + child.FirstRow;
        for (nint j = 0, count = child.Rows; j < count; j++)
        {
            double* from = front + rows[j] * height, to = handedDown + child.UpdateOffset + j * child.UpdateSize;
            for (nint i = 0; i < count; i++)
            {
                to[i] = from[rows[i]];
            }
        }
    }
}
