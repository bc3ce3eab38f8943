using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.DenseFront;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Sparse;

/// <summary>
/// A front that fits the first-level cache. All of them are assembled in one square of scratch, which elimination empties
/// as it reads. So nothing is cleared first, and the factor's memory is only ever written.
/// </summary>
internal readonly unsafe struct SmallFront(double* scratch) : IFront
{
    public const int Tallest = 56;

    /// <summary>From one column of the scratch to the next. It leaves a run room to overshoot.</summary>
    public const int Stride = Tallest + Tile;

    public const int ScratchEntries = Tallest * Stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Column(nint column, out nint stride)
    {
        stride = Stride;
        return scratch + column * Stride;
    }

    /// <summary>Moves the factor into the panel, left-looking, and the rest into the update. Returns false at a pivot that is not positive.</summary>
    public bool Eliminate(in Supernode node, double* panel, double* update)
    {
        var front = scratch;
        nint width = node.Width, height = node.Height, size = node.UpdateSize;
        for (nint j = 0; j < width; j += Tile, front += Tile * (Stride + 1))
        {
            if (j > 0)
            {
                SubtractProducts(front, front, Stride, panel + j, height, height - j, depth: j);
            }

            if (!FactorizeTileColumn(front, Stride, panel + j * (height + 1), height, height - j))
            {
                return false;
            }
        }

        for (nint j = 0; j < size; j += Tile, front += Tile * (Stride + 1))
        {
            SubtractProducts(front, update + j * (size + 1), size, panel + width + j, height, size - j, node.Columns);
        }

        return true;
    }

    /// <summary>target[rows × 4] = front − source[rows × depth] · (its first four rows)ᵀ. The target may be the front.</summary>
    private static void SubtractProducts(double* front, double* target, nint targetStride, double* source, nint sourceStride, nint rows, nint depth)
    {
        // A stretch of the route is a band, whose leading zeros add nothing.
        var end = source + depth * sourceStride;
        while (source < end && At(source) == Lanes.Zero)
        {
            source += sourceStride;
        }

        nint i = 0;
        for (; i + 2 * Tile <= rows; i += 2 * Tile)
        {
            Lanes a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
            for (var column = source; column < end; column += sourceStride)
            {
                Lanes upper = At(column + i), lower = At(column + i + Tile);
                var weight = All(column[0]);
                a0 = Fma(upper, weight, a0);
                b0 = Fma(lower, weight, b0);
                weight = All(column[1]);
                a1 = Fma(upper, weight, a1);
                b1 = Fma(lower, weight, b1);
                weight = All(column[2]);
                a2 = Fma(upper, weight, a2);
                b2 = Fma(lower, weight, b2);
                weight = All(column[3]);
                a3 = Fma(upper, weight, a3);
                b3 = Fma(lower, weight, b3);
            }

            SubtractTile(front + i, target + i, targetStride, a0, a1, a2, a3);
            SubtractTile(front + i + Tile, target + i + Tile, targetStride, b0, b1, b2, b3);
        }

        if (i < rows)
        {
            Lanes a0 = default, a1 = default, a2 = default, a3 = default;
            for (var column = source; column < end; column += sourceStride)
            {
                var values = At(column + i);
                a0 = Fma(values, All(column[0]), a0);
                a1 = Fma(values, All(column[1]), a1);
                a2 = Fma(values, All(column[2]), a2);
                a3 = Fma(values, All(column[3]), a3);
            }

            SubtractTile(front + i, target + i, targetStride, a0, a1, a2, a3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractTile(double* front, double* target, nint stride, Lanes c0, Lanes c1, Lanes c2, Lanes c3)
    {
        (Take(front) - c0).Store(target);
        (Take(front + Stride) - c1).Store(target + stride);
        (Take(front + 2 * Stride) - c2).Store(target + 2 * stride);
        (Take(front + 3 * Stride) - c3).Store(target + 3 * stride);
    }
}
