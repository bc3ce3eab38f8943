using System.Runtime.CompilerServices;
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Eliminate(in Supernode node, double* panel, double* update, VectorBits bits) => bits switch
    {
        VectorBits.Of512 => Eliminate<Eight>(node, panel, update),
        VectorBits.Of256 => Eliminate<Four>(node, panel, update),
        _ => Eliminate<TwoAndTwo>(node, panel, update),
    };

    private bool Eliminate<T>(in Supernode node, double* panel, double* update)
        where T : struct, ITileColumn<T>
    {
        var front = scratch;
        nint width = node.Width, height = node.Height, size = node.UpdateSize;
        for (nint j = 0; j < width; j += Tile, front += Tile * (Stride + 1))
        {
            if (j > 0)
            {
                SubtractProducts<T>(front, front, Stride, panel + j, height, height - j, depth: j);
            }

            if (!FactorizeTileColumn(front, Stride, panel + j * (height + 1), height, height - j))
            {
                return false;
            }
        }

        for (nint j = 0; j < size; j += Tile, front += Tile * (Stride + 1))
        {
            SubtractProducts<T>(front, update + j * (size + 1), size, panel + width + j, height, size - j, node.Columns);
        }

        return true;
    }

    /// <summary>target[rows × 4] = front − source[rows × depth] · (its first four rows)ᵀ. The target may be the front.</summary>
    private static void SubtractProducts<T>(double* front, double* target, nint targetStride, double* source, nint sourceStride, nint rows, nint depth)
        where T : struct, ITileColumn<T>
    {
        // A stretch of the route is a band, whose leading zeros add nothing.
        var end = source + depth * sourceStride;
        while (source < end && At(source) == Lanes.Zero)
        {
            source += sourceStride;
        }

        nint i = 0, step = T.Rows;
        for (; !T.IsSplit && i + 2 * step <= rows; i += 2 * step)
        {
            T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
            for (var column = source; column < end; column += sourceStride)
            {
                T upper = T.Load(column + i), lower = T.Load(column + i + step);
                var weight = T.All(column[0]);
                a0.AddProduct(upper, weight);
                b0.AddProduct(lower, weight);
                weight = T.All(column[1]);
                a1.AddProduct(upper, weight);
                b1.AddProduct(lower, weight);
                weight = T.All(column[2]);
                a2.AddProduct(upper, weight);
                b2.AddProduct(lower, weight);
                weight = T.All(column[3]);
                a3.AddProduct(upper, weight);
                b3.AddProduct(lower, weight);
            }

            SubtractTile(front + i, target + i, targetStride, a0, a1, a2, a3);
            SubtractTile(front + i + step, target + i + step, targetStride, b0, b1, b2, b3);
        }

        for (; i + step <= rows; i += step)
        {
            SubtractOne<T>(front + i, target + i, targetStride, source, end, sourceStride, i);
        }

        if (T.Rows > Tile && i < rows)
        {
            SubtractOne<Four>(front + i, target + i, targetStride, source, end, sourceStride, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractOne<T>(double* front, double* target, nint targetStride, double* source, double* end, nint sourceStride, nint row)
        where T : struct, ITileColumn<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default;
        for (var column = source; column < end; column += sourceStride)
        {
            var values = T.Load(column + row);
            a0.AddProduct(values, T.All(column[0]));
            a1.AddProduct(values, T.All(column[1]));
            a2.AddProduct(values, T.All(column[2]));
            a3.AddProduct(values, T.All(column[3]));
        }

        SubtractTile(front, target, targetStride, a0, a1, a2, a3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractTile<T>(double* front, double* target, nint stride, T c0, T c1, T c2, T c3)
        where T : struct, ITileColumn<T>
    {
        (T.Take(front) - c0).Store(target);
        (T.Take(front + Stride) - c1).Store(target + stride);
        (T.Take(front + 2 * Stride) - c2).Store(target + 2 * stride);
        (T.Take(front + 3 * Stride) - c3).Store(target + 3 * stride);
    }
}
