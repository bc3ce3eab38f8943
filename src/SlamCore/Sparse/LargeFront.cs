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

    private interface ILanes<TSelf>
        where TSelf : struct, ILanes<TSelf>
    {
        /// <summary>How many tiles' columns it holds, one under the other.</summary>
        static abstract int Tiles { get; }

        static abstract TSelf Load(double* column, nint nextTile);

        static abstract TSelf All(double value);

        static abstract TSelf Fma(TSelf a, TSelf b, TSelf sum);

        void SubtractFrom(double* target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Column(nint column, out nint stride)
    {
        stride = column < width ? height : height - width;
        return column < width ? panel + column * stride : update + (column - width) * stride - width;
    }

    /// <summary>Factorises the panel and subtracts its outer product from the update. The scratch is as large as the panel.</summary>
    public bool Eliminate(double* scratch, bool isWide) => isWide ? Eliminate<Eight>(scratch) : Eliminate<Four>(scratch);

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
        where T : struct, ILanes<T>
    {
        // Entry (i, k) of the panel is kept at (i − i % 4) × width + 4 k + i % 4.
        nint width = this.width, height = this.height, size = height - width;
        for (nint j = 0; j < width; j += Tile)
        {
            var columns = panel + j * height;
            SubtractProducts<T>(columns + j, height, packed + j * width, Tile * width, height - j, depth: j);
            if (!FactorizeTileColumn(columns + j, height, columns + j, height, height - j))
            {
                return false;
            }

            for (var i = j + Tile; i < height; i += Tile)
            {
                var tile = packed + i * width + Tile * j;
                Vector256.Load(columns + i).Store(tile);
                Vector256.Load(columns + height + i).Store(tile + Tile);
                Vector256.Load(columns + 2 * height + i).Store(tile + 2 * Tile);
                Vector256.Load(columns + 3 * height + i).Store(tile + 3 * Tile);
            }
        }

        for (nint first = 0; first < columnCount; first += Strip)
        {
            for (nint j = 0; j < size; j += Tile)
            {
                SubtractProducts<T>(update + j * size + j, size, packed + (width + j) * width + Tile * first, Tile * width, size - j, Math.Min(Strip, columnCount - first));
            }
        }

        return true;
    }

    /// <summary>target[rows × 4] −= source[rows × depth] · (its first four rows)ᵀ.</summary>
    private static void SubtractProducts<T>(double* target, nint stride, double* source, nint nextTile, nint rows, nint depth)
        where T : struct, ILanes<T>
    {
        while (depth > 0 && Vector256.Load(source) == Vector256<double>.Zero)
        {
            source += Tile;
            depth--;
        }

        nint i = 0, step = T.Tiles * Tile;
        for (; depth > 0 && i + 3 * step <= rows; i += 3 * step)
        {
            SubtractThree<T>(target + i, stride, source + i / Tile * nextTile, nextTile, source, depth);
        }

        for (; depth > 0 && i < rows; i += Tile)
        {
            Four a0 = default, a1 = default, a2 = default, a3 = default;
            for (double* column = source + i / Tile * nextTile, weights = source, end = source + Tile * depth; weights < end; column += Tile, weights += Tile)
            {
                var values = Four.Load(column, 0);
                a0 = Four.Fma(values, Four.All(weights[0]), a0);
                a1 = Four.Fma(values, Four.All(weights[1]), a1);
                a2 = Four.Fma(values, Four.All(weights[2]), a2);
                a3 = Four.Fma(values, Four.All(weights[3]), a3);
            }

            Subtract(target + i, stride, a0, a1, a2, a3);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void SubtractThree<T>(double* target, nint stride, double* upper, nint nextTile, double* weights, nint depth)
        where T : struct, ILanes<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default;
        double* middle = upper + T.Tiles * nextTile, lower = middle + T.Tiles * nextTile;
        for (nint k = 0, end = Tile * depth; k < end; k += Tile)
        {
            T a = T.Load(upper + k, nextTile), b = T.Load(middle + k, nextTile), c = T.Load(lower + k, nextTile);
            var weight = T.All(weights[k]);
            a0 = T.Fma(a, weight, a0);
            b0 = T.Fma(b, weight, b0);
            c0 = T.Fma(c, weight, c0);
            weight = T.All(weights[k + 1]);
            a1 = T.Fma(a, weight, a1);
            b1 = T.Fma(b, weight, b1);
            c1 = T.Fma(c, weight, c1);
            weight = T.All(weights[k + 2]);
            a2 = T.Fma(a, weight, a2);
            b2 = T.Fma(b, weight, b2);
            c2 = T.Fma(c, weight, c2);
            weight = T.All(weights[k + 3]);
            a3 = T.Fma(a, weight, a3);
            b3 = T.Fma(b, weight, b3);
            c3 = T.Fma(c, weight, c3);
        }

        Subtract(target, stride, a0, a1, a2, a3);
        Subtract(target + T.Tiles * Tile, stride, b0, b1, b2, b3);
        Subtract(target + 2 * T.Tiles * Tile, stride, c0, c1, c2, c3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract<T>(double* target, nint stride, T c0, T c1, T c2, T c3)
        where T : struct, ILanes<T>
    {
        c0.SubtractFrom(target);
        c1.SubtractFrom(target + stride);
        c2.SubtractFrom(target + 2 * stride);
        c3.SubtractFrom(target + 3 * stride);
    }

    private readonly struct Four(Vector256<double> lanes) : ILanes<Four>
    {
        private readonly Vector256<double> lanes = lanes;

        public static int Tiles => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four Load(double* column, nint nextTile) => new(Vector256.Load(column));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four All(double value) => new(Vector256.Create(value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four Fma(Four a, Four b, Four sum) => new(Vector256.MultiplyAddEstimate(a.lanes, b.lanes, sum.lanes));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SubtractFrom(double* target) => (Vector256.Load(target) - lanes).Store(target);
    }

    private readonly struct Eight(Vector512<double> lanes) : ILanes<Eight>
    {
        private readonly Vector512<double> lanes = lanes;

        public static int Tiles => 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Eight Load(double* column, nint nextTile) => new(Vector512.Create(Vector256.Load(column), Vector256.Load(column + nextTile)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Eight All(double value) => new(Vector512.Create(value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Eight Fma(Eight a, Eight b, Eight sum) => new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, sum.lanes));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SubtractFrom(double* target) => (Vector512.Load(target) - lanes).Store(target);
    }
}
