using System.Runtime.Intrinsics;
using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>
/// Multifrontal Cholesky factorisation of a <see cref="BlockMatrix"/>. The analysis is made once and the pattern
/// must not change; after construction, nothing allocates. It lives in the open <see cref="Workspace"/>.
/// <code>
/// var matrix = new BlockMatrix(new SymbolicFactor(graph, MinimumDegree.Order(graph)));
/// var cholesky = new SparseCholesky(matrix);
/// // fill matrix.Diagonal(block) and matrix.Link(link), then as often as needed:
/// if (cholesky.Factorize(damping)) cholesky.Solve(b, x);
/// </code>
/// </summary>
internal sealed unsafe class SparseCholesky
{
    private readonly Buffer<double> source;
    private readonly Buffer<double> updates;
    private readonly Buffer<double> permuted;
    private readonly Buffer<double> frontVector;

    /// <param name="matrix">The matrix, which is read at each factorisation.</param>
    /// <param name="inPlace">Whether the factor may overwrite the matrix, which saves a copy when it is factorised once.</param>
    public SparseCholesky(in BlockMatrix matrix, bool inPlace = false)
    {
        Structure = matrix.Structure;
        source = matrix.Entries;
        Factor = inPlace ? source : Workspace.Take<double>(Structure.EntryCount);
        updates = Workspace.Take<double>(Structure.UpdateEntryCount);
        permuted = Workspace.Take<double>(Structure.PaddedColumnCount);
        frontVector = Workspace.Take<double>(Structure.TallestFront);
    }

    public SymbolicFactor Structure { get; }

    /// <summary>The panels of L, in the form that <see cref="DenseFront"/> describes.</summary>
    public Buffer<double> Factor { get; }

    public int Factorizations { get; private set; }

    /// <summary>Factorises matrix + damping × I. Returns false if that is not positive definite.</summary>
    public bool Factorize(double damping = 0)
    {
        Factorizations++;
        var supernodes = Structure.Supernodes;
        foreach (ref readonly var node in supernodes)
        {
            double* panel = Factor.Start + node.PanelOffset, update = updates.Start + node.UpdateOffset;
            LoadPanel(node, panel, damping);
            new Span<double>(update, node.UpdateSize * node.UpdateSize).Clear();
            for (var child = node.FirstChild; child != None; child = supernodes[child].NextSibling)
            {
                AddUpdate(supernodes[child], node, panel, update);
            }

            if (!DenseFront.Factorize(panel, node.Width, node.Height))
            {
                return false;
            }

            DenseFront.SubtractOuterProduct(update, node.UpdateSize, panel + node.Width, node.Height, node.Columns);
        }

        return true;
    }

    /// <summary>Whether some pivot is only the rounding error of its diagonal entry. It has no meaning in place.</summary>
    public bool IsSingularToRounding()
    {
        const double Rounding = 1e-14;
        foreach (ref readonly var node in Structure.Supernodes)
        {
            for (var j = 0; j < node.Columns; j++)
            {
                var diagonal = node.PanelOffset + j * (node.Height + 1);
                if (Rounding * source[diagonal] * Factor[diagonal] * Factor[diagonal] > 1)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Solves with the latest factorisation. The two vectors may be the same.</summary>
    public void Solve(Buffer<double> rightSide, Buffer<double> solution)
    {
        var (columnOf, ordered) = (Structure.ColumnOf, permuted);
        ordered.Span.Clear();
        for (var i = 0; i < columnOf.Length; i++)
        {
            if (columnOf[i] != None)
            {
                ordered[columnOf[i]] = rightSide[i];
            }
        }

        SweepForward();
        SweepBackward();
        for (var i = 0; i < columnOf.Length; i++)
        {
            solution[i] = columnOf[i] == None ? 0 : ordered[columnOf[i]];
        }
    }

    private void LoadPanel(in Supernode node, double* panel, double damping)
    {
        var from = source.Start + node.PanelOffset;
        nint height = node.Height;
        for (nint j = 0; j < node.Width; j++, from += height, panel += height)
        {
            // Tiles above the diagonal are never read.
            for (var i = j & -DenseFront.Tile; from != panel && i < height; i += DenseFront.Tile)
            {
                Vector256.Load(from + i).Store(panel + i);
            }

            // Padding columns become part of an identity matrix.
            panel[j] = from[j] + (j < node.Columns ? damping : 1);
        }
    }

    private void AddUpdate(in Supernode child, in Supernode parent, double* panel, double* update)
    {
        var rows = Structure.RowsInParent.Start + child.FirstRow;
        nint count = child.Rows, width = parent.Width, height = parent.Height, stride = child.UpdateSize;
        var from = updates.Start + child.UpdateOffset;
        for (nint j = 0; j < count; j++, from += stride)
        {
            nint column = rows[j];
            var to = column < width ? panel + column * height : update + (column - width) * (height - width) - width;
            for (var i = j; i < count; i++)
            {
                to[rows[i]] += from[i];
            }
        }
    }

    private void SweepForward()
    {
        double* x = permuted.Start, front = frontVector.Start;
        foreach (ref readonly var node in Structure.Supernodes)
        {
            var rows = Structure.RowColumns.Start + node.FirstRow;
            Gather(node, rows, x, front);
            DenseFront.SubstituteForward(Factor.Start + node.PanelOffset, node.Width, node.Height, front);
            CopyTiles(front, x + node.FirstColumn, node.Width);
            var below = front + node.Width;
            for (nint i = 0, count = node.Rows; i < count; i++)
            {
                x[rows[i]] = below[i];
            }
        }
    }

    private void SweepBackward()
    {
        double* x = permuted.Start, front = frontVector.Start;
        var supernodes = Structure.Supernodes;
        for (var s = supernodes.Length - 1; s >= 0; s--)
        {
            ref readonly var node = ref supernodes[s];
            Gather(node, Structure.RowColumns.Start + node.FirstRow, x, front);
            DenseFront.SubstituteBackward(Factor.Start + node.PanelOffset, node.Width, node.Height, front);
            CopyTiles(front, x + node.FirstColumn, node.Width);
        }
    }

    private static void Gather(in Supernode node, int* rows, double* x, double* front)
    {
        // The last tile is cleared first because its end may be padding.
        Vector256<double>.Zero.Store(front + node.Height - DenseFront.Tile);
        CopyTiles(x + node.FirstColumn, front, node.Width);
        var below = front + node.Width;
        for (nint i = 0, count = node.Rows; i < count; i++)
        {
            below[i] = x[rows[i]];
        }
    }

    private static void CopyTiles(double* from, double* to, int count)
    {
        for (nint i = 0; i < count; i += DenseFront.Tile)
        {
            Vector256.Load(from + i).Store(to + i);
        }
    }
}
