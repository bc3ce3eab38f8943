using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.DenseFront;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Sparse;

/// <summary>The matrix's inverse over the unknowns of one front at a time, as a full square in the open <see cref="Workspace"/>.</summary>
internal readonly unsafe struct InverseFront(int tallest)
{
    private const int MostTiles = 8;

    private readonly Buffer<double> square = Workspace.Zeroed<double>((long)tallest * Math.Max(tallest, SmallFront.Stride) + Tile);
    private readonly Buffer<double> weights = Workspace.Take<double>(tallest);

    /// <summary>Columns are the node's <see cref="Supernode.Stride"/> apart.</summary>
    public double* Entries => square.Start;

    /// <summary>Takes the inverse over the front's later unknowns, as its parent handed it down, and clears the padding.</summary>
    public void Load(in Supernode node, double* handedDown)
    {
        nint width = node.Width, size = node.UpdateSize, stride = node.Stride;
        ClearColumns(node.Columns, width, width + size, stride);
        ClearColumns(width + node.Rows, width + size, width + size, stride);
        for (double* to = Entries + width * (stride + 1), end = to + node.Rows * stride; to < end; to += stride, handedDown += size)
        {
            Lanes.Zero.Store(to - Tile);
            for (nint i = 0; i < size; i += Tile)
            {
                At(handedDown + i).Store(to + i);
            }
        }
    }

    /// <summary>Fills in the panel's columns and rows by Takahashi's recurrence.</summary>
    public void Complete(in Supernode node, double* panel, bool keepsBits)
    {
        var inTiles = keepsBits || node.IsSmall ? 0 : node.Columns & -Tile;
        CompleteColumns(node, panel, downTo: inTiles);
        for (var first = inTiles - Tile; first >= 0; first -= Tile)
        {
            new InverseTile(Entries, panel, node.Height, first).Complete(Widest);
        }
    }

    /// <summary>Writes the part that a child of the node needs, in the shape of the child's update.</summary>
    public void HandDown(in Supernode node, in Supernode child, Run* runs, double* to)
    {
        nint stride = node.Stride, size = child.UpdateSize;
        var end = runs + child.RunCount;
        for (var columns = runs; columns < end; columns++)
        {
            for (double* from = Entries + columns->Row * stride, last = from + columns->Length * stride; from < last; from += stride, to += size)
            {
                Lanes.Zero.Store(to + size - Tile);
                var target = to;
                for (var run = runs; run < end; target += run->Length, run++)
                {
                    (At(from + run->Row) & run->Mask).Store(target);
                }
            }
        }
    }

    /// <summary>result = the sum of the columns, each times its weight.</summary>
    private static void Combine(double* columns, nint stride, double* weights, double* end, double* result, nint tiles)
    {
        for (nint done = 0; tiles > 0; tiles -= done, columns += Tile * done, result += Tile * done)
        {
            // The last two passes are made even, since one of few tiles takes as long as one of many. Each case gives a constant.
            done = (tiles <= MostTiles ? tiles : tiles / 2) switch
            {
                1 => CombineTiles(columns, stride, weights, end, result, 1),
                2 => CombineTiles(columns, stride, weights, end, result, 2),
                3 => CombineTiles(columns, stride, weights, end, result, 3),
                4 => CombineTiles(columns, stride, weights, end, result, 4),
                5 => CombineTiles(columns, stride, weights, end, result, 5),
                6 => CombineTiles(columns, stride, weights, end, result, 6),
                7 => CombineTiles(columns, stride, weights, end, result, 7),
                _ => CombineTiles(columns, stride, weights, end, result, MostTiles),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CombineTiles(double* column, nint stride, double* weights, double* end, double* result, int tiles)
    {
        Lanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        for (; weights < end; weights++, column += stride)
        {
            var weight = All(*weights);
            s0 = Fma(At(column), weight, s0);
            s1 = tiles > 1 ? Fma(At(column + Tile), weight, s1) : s1;
            s2 = tiles > 2 ? Fma(At(column + 2 * Tile), weight, s2) : s2;
            s3 = tiles > 3 ? Fma(At(column + 3 * Tile), weight, s3) : s3;
            s4 = tiles > 4 ? Fma(At(column + 4 * Tile), weight, s4) : s4;
            s5 = tiles > 5 ? Fma(At(column + 5 * Tile), weight, s5) : s5;
            s6 = tiles > 6 ? Fma(At(column + 6 * Tile), weight, s6) : s6;
            s7 = tiles > 7 ? Fma(At(column + 7 * Tile), weight, s7) : s7;
        }

        Put(s0, 0, tiles, result);
        Put(s1, 1, tiles, result);
        Put(s2, 2, tiles, result);
        Put(s3, 3, tiles, result);
        Put(s4, 4, tiles, result);
        Put(s5, 5, tiles, result);
        Put(s6, 6, tiles, result);
        Put(s7, 7, tiles, result);
        return tiles;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Lanes sum, int tile, int tiles, double* result)
    {
        if (tile < tiles)
        {
            sum.Store(result + tile * Tile);
        }
    }

    private void CompleteColumns(in Supernode node, double* panel, nint downTo)
    {
        nint height = node.Height, stride = node.Stride;
        for (nint j = node.Columns - 1; j >= downTo; j--)
        {
            double* factor = panel + j * height, result = Entries + j * stride;
            var (reciprocal, first) = (factor[j], (j + 1) & -Tile);
            for (var i = first; i < height; i += Tile)
            {
                (At(factor + i) * -reciprocal).Store(weights.Start + i);
            }

            Combine(result + stride + first, stride, weights.Start + j + 1, weights.Start + height, result + first, (height - first) / Tile);
            var diagonal = reciprocal;
            var mirror = result + stride + j;
            for (var i = j + 1; i < height; i++, mirror += stride)
            {
                diagonal -= factor[i] * (*mirror = result[i]);
            }

            result[j] = diagonal * reciprocal;
        }
    }

    private void ClearColumns(nint first, nint end, nint height, nint stride)
    {
        for (var column = Entries + first * stride; first < end; first++, column += stride)
        {
            for (nint i = 0; i < height; i += Tile)
            {
                Lanes.Zero.Store(column + i);
            }
        }
    }
}
