using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>Solves L Lᵀ x = b with a factor's panels: <see cref="Load"/> b, go <see cref="Forward"/> through every front in order, then <see cref="Backward"/>.</summary>
internal sealed unsafe class Substitution(SymbolicFactor structure, Buffer<double> factor)
{
    // In entries: a cache line, a factor that stays in the second-level cache, and what the first level can take.
    private const int EntriesPerCacheLine = 8, CachedEntries = 1 << 17, MostPrefetched = 1 << 12;

    private readonly Buffer<double> permuted = Workspace.Take<double>(structure.PaddedColumnCount);
    private readonly Buffer<double> frontVector = Workspace.Take<double>(structure.TallestFront);

    public void Load(Buffer<double> rightSide)
    {
        var (columnOf, ordered) = (structure.ColumnOf, permuted);
        ordered.Span.Clear();
        for (var i = 0; i < columnOf.Length; i++)
        {
            if (columnOf[i] != None)
            {
                ordered[columnOf[i]] = rightSide[i];
            }
        }
    }

    public void Forward(in Supernode node)
    {
        double* x = permuted.Start, front = frontVector.Start, below = front + node.Width;
        var rows = structure.RowColumns.Start + node.FirstRow;
        Gather(node, rows, x, front);
        DenseFront.SubstituteForward(factor.Start + node.PanelOffset, node.Width, node.Height, front);
        CopyTiles(front, x + node.FirstColumn, node.Width);
        for (nint i = 0, count = node.Rows; i < count; i++)
        {
            x[rows[i]] = below[i];
        }
    }

    /// <summary>Of the vector as it stands. After going forward, that is bᵀ A⁻¹ b.</summary>
    public double SquaredLength() => permuted.Dot(permuted);

    public void Backward(Buffer<double> solution)
    {
        double* x = permuted.Start, front = frontVector.Start;
        var (supernodes, columnOf) = (structure.Supernodes, structure.ColumnOf);
        for (var s = supernodes.Length - 1; s >= 0; s--)
        {
            ref readonly var node = ref supernodes[s];
            Prefetch(supernodes[Math.Max(s - 1, 0)]);
            Gather(node, structure.RowColumns.Start + node.FirstRow, x, front);
            DenseFront.SubstituteBackward(factor.Start + node.PanelOffset, node.Width, node.Height, front);
            CopyTiles(front, x + node.FirstColumn, node.Width);
        }

        for (var i = 0; i < columnOf.Length; i++)
        {
            solution[i] = columnOf[i] == None ? 0 : x[columnOf[i]];
        }
    }

    /// <summary>Panels are too short for the processor to see them coming, and a large factor does not fit in its cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(in Supernode node)
    {
        if (Sse.IsSupported && factor.Length > CachedEntries)
        {
            for (double* line = factor.Start + node.PanelOffset, end = line + Math.Min(node.Width * node.Height, MostPrefetched); line < end; line += EntriesPerCacheLine)
            {
                Sse.Prefetch1(line);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(in Supernode node, int* rows, double* x, double* front)
    {
        CopyTiles(x + node.FirstColumn, front, node.Width);

        // Whole tiles are stored, since loading a tile that was stored entry by entry stalls the processor.
        var below = front + node.Width;
        nint left = node.Rows;
        for (; left >= DenseFront.Tile; left -= DenseFront.Tile, rows += DenseFront.Tile, below += DenseFront.Tile)
        {
            Vector256.Create(x[rows[0]], x[rows[1]], x[rows[2]], x[rows[3]]).Store(below);
        }

        if (left > 0)
        {
            Vector256.Create(x[rows[0]], left > 1 ? x[rows[1]] : 0, left > 2 ? x[rows[2]] : 0, 0).Store(below);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyTiles(double* from, double* to, int count)
    {
        for (nint i = 0; i < count; i += DenseFront.Tile)
        {
            Vector256.Load(from + i).Store(to + i);
        }
    }
}
