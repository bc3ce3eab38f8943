using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.DenseFront;

namespace SlamBench.Sparse;

/// <summary>
/// A front that outgrows the first-level cache, assembled and eliminated where its panel and update are kept. Finished columns
/// are copied so that each row of tiles is one stream, and twelve sums stay in registers. Every entry adds the same products in
/// the same order as in a <see cref="SmallFront"/>, so the two agree to the bit, with vectors of any width.
/// </summary>
internal readonly unsafe struct LargeFront : IFront
{
    /// <summary>A wide panel's outer product goes in strips of this many columns, which stay in the cache.</summary>
    private const int Strip = 64;

    private readonly double* panel, update;
    private readonly nint width, height, columnCount;

    /// <summary>Starts as zero.</summary>
    public LargeFront(in Supernode node, double* panel, double* update)
    {
        this.panel = panel;
        this.update = update;
        (width, height, columnCount) = (node.Width, node.Height, node.Columns);
        ClearLowerTiles(panel, width, height);
        ClearLowerTiles(update, height - width, height - width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Column(nint column, out nint stride)
    {
        stride = column < width ? height : height - width;
        return column < width ? panel + column * stride : update + (column - width) * stride - width;
    }

    /// <summary>The size of the scratch that <see cref="Eliminate"/> needs.</summary>
    public static long PackedEntries(in Supernode node) => (long)node.Width * (node.Height + Tile);

    /// <summary>Factorises the panel and subtracts its outer product from the update.</summary>
    public bool Eliminate(double* scratch, VectorBits bits) => bits switch
    {
        VectorBits.Of512 => Eliminate<Eight>(scratch),
        VectorBits.Of256 => Eliminate<Four>(scratch),
        _ => Eliminate<TwoAndTwo>(scratch),
    };

    /// <summary>Zeroes the tiles on and below the diagonal. Those above it are never read.</summary>
    private static void ClearLowerTiles(double* matrix, nint width, nint height)
    {
        for (nint j = 0; j < width; j += Tile)
        {
            for (double* tile = matrix + j * height + j, end = matrix + (j + 1) * height; tile < end; tile += Tile)
            {
                Vector256<double>.Zero.Store(tile);
                Vector256<double>.Zero.Store(tile + height);
                Vector256<double>.Zero.Store(tile + 2 * height);
                Vector256<double>.Zero.Store(tile + 3 * height);
            }
        }
    }

    private bool Eliminate<T>(double* packed)
        where T : struct, ITileColumn<T>
    {
        nint width = this.width, height = this.height, size = height - width;
        for (nint j = 0; j < width; j += Tile)
        {
            var columns = panel + j * height;
            SubtractProducts<T>(columns, height, packed, j, depth: j);
            if (!FactorizeTileColumn(columns + j, height, columns + j, height, height - j))
            {
                return false;
            }

            for (var i = j + Tile; i < height; i += Tile)
            {
                var tile = packed + RowStart<T>(i, width) + T.Rows * j;
                At(columns + i).Store(tile);
                At(columns + height + i).Store(tile + T.Rows);
                At(columns + 2 * height + i).Store(tile + 2 * T.Rows);
                At(columns + 3 * height + i).Store(tile + 3 * T.Rows);
            }
        }

        for (nint first = 0; first < columnCount; first += Strip)
        {
            for (nint j = 0; j < size; j += Tile)
            {
                SubtractProducts<T>(update + j * size - width, size, packed + T.Rows * first, width + j, Math.Min(Strip, columnCount - first));
            }
        }

        return true;
    }

    /// <summary>A packed row's entries are a vector apart, with those of the vector's other rows between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint RowStart<T>(nint row, nint width)
        where T : struct, ITileColumn<T> => (row & -T.Rows) * width + (row & (T.Rows - 1));

    /// <summary>Subtracts the products of packed columns from the four columns of the front whose diagonal starts at <paramref name="row"/>.</summary>
    private void SubtractProducts<T>(double* target, nint stride, double* packed, nint row, nint depth)
        where T : struct, ITileColumn<T>
    {
        nint width = this.width, height = this.height, step = T.Rows;
        var weights = packed + RowStart<T>(row, width);
        for (; depth > 0 && At(weights) == Vector256<double>.Zero; depth--)
        {
            weights += step;
            packed += step;
        }

        while (depth > 0 && row < height)
        {
            var source = packed + RowStart<T>(row, width);
            if (T.Rows > Tile && ((row & (step - 1)) != 0 || row + step > height))
            {
                SubtractOne<Four>(target + row, stride, source, weights, step, depth);
                row += Tile;
            }
            else if (T.IsSplit || row + 3 * step > height)
            {
                SubtractOne<T>(target + row, stride, source, weights, step, depth);
                row += step;
            }
            else
            {
                SubtractThree<T>(target + row, stride, source, step * width, weights, depth);
                row += 3 * step;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractOne<T>(double* target, nint stride, double* source, double* weights, nint step, nint depth)
        where T : struct, ITileColumn<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default;
        for (nint k = 0, end = step * depth; k < end; k += step)
        {
            var values = T.Load(source + k);
            a0.AddProduct(values, T.All(weights[k]));
            a1.AddProduct(values, T.All(weights[k + 1]));
            a2.AddProduct(values, T.All(weights[k + 2]));
            a3.AddProduct(values, T.All(weights[k + 3]));
        }

        Subtract(target, stride, a0, a1, a2, a3);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void SubtractThree<T>(double* target, nint stride, double* upper, nint nextRows, double* weights, nint depth)
        where T : struct, ITileColumn<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default;
        double* middle = upper + nextRows, lower = middle + nextRows;
        for (nint k = 0, end = T.Rows * depth; k < end; k += T.Rows)
        {
            T a = T.Load(upper + k), b = T.Load(middle + k), c = T.Load(lower + k);
            var weight = T.All(weights[k]);
            a0.AddProduct(a, weight);
            b0.AddProduct(b, weight);
            c0.AddProduct(c, weight);
            weight = T.All(weights[k + 1]);
            a1.AddProduct(a, weight);
            b1.AddProduct(b, weight);
            c1.AddProduct(c, weight);
            weight = T.All(weights[k + 2]);
            a2.AddProduct(a, weight);
            b2.AddProduct(b, weight);
            c2.AddProduct(c, weight);
            weight = T.All(weights[k + 3]);
            a3.AddProduct(a, weight);
            b3.AddProduct(b, weight);
            c3.AddProduct(c, weight);
        }

        Subtract(target, stride, a0, a1, a2, a3);
        Subtract(target + T.Rows, stride, b0, b1, b2, b3);
        Subtract(target + 2 * T.Rows, stride, c0, c1, c2, c3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract<T>(double* target, nint stride, T c0, T c1, T c2, T c3)
        where T : struct, ITileColumn<T>
    {
        (T.Load(target) - c0).Store(target);
        (T.Load(target + stride) - c1).Store(target + stride);
        (T.Load(target + 2 * stride) - c2).Store(target + 2 * stride);
        (T.Load(target + 3 * stride) - c3).Store(target + 3 * stride);
    }
}
