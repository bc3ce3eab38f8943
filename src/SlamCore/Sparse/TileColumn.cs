using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SlamBench.Sparse;

/// <summary>The width of the vectors that the kernels use.</summary>
internal enum VectorBits
{
    Of128,
    Of256,
    Of512,
}

/// <summary>
/// One column of a tile, or of two tiles one under the other, in vectors. Each lane's result is the same at any width.
/// </summary>
internal unsafe interface ITileColumn<TSelf>
    where TSelf : struct, ITileColumn<TSelf>
{
    static abstract int Rows { get; }

    /// <summary>Whether it takes two registers, so that only one tile's sums fit in them.</summary>
    static virtual bool IsSplit => false;

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf Load(double* column);

    /// <summary>Loads it and leaves zeros there.</summary>
    static abstract TSelf Take(double* column);

    static abstract TSelf All(double value);

    /// <summary>In place, since the compiler copies a sum that is returned.</summary>
    void AddProduct(TSelf a, TSelf b);

    void Store(double* target);
}

/// <summary>One tile's column in two halves, for processors whose vectors have 128 bits, as ARM64's do.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct TwoAndTwo(Vector128<double> upper, Vector128<double> lower) : ITileColumn<TwoAndTwo>
{
    private Vector128<double> upper = upper, lower = lower;

    public static int Rows => DenseFront.Tile;

    public static bool IsSplit => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoAndTwo operator -(TwoAndTwo a, TwoAndTwo b) => new(a.upper - b.upper, a.lower - b.lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoAndTwo Load(double* column) => new(Vector128.Load(column), Vector128.Load(column + 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoAndTwo Take(double* column)
    {
        var values = Load(column);
        default(TwoAndTwo).Store(column);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoAndTwo All(double value)
    {
        var both = Vector128.Create(value);
        return new(both, both);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(TwoAndTwo a, TwoAndTwo b)
    {
        upper = Vector128.MultiplyAddEstimate(a.upper, b.upper, upper);
        lower = Vector128.MultiplyAddEstimate(a.lower, b.lower, lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target)
    {
        upper.Store(target);
        lower.Store(target + 2);
    }
}

/// <summary>One tile's column.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct Four(Vector256<double> lanes) : ITileColumn<Four>
{
    private Vector256<double> lanes = lanes;

    public static int Rows => DenseFront.Tile;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four operator -(Four a, Four b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four Load(double* column) => new(Vector256.Load(column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four Take(double* column) => new(DenseFront.Take(column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four All(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(Four a, Four b) => lanes = Vector256.MultiplyAddEstimate(a.lanes, b.lanes, lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target) => lanes.Store(target);
}

/// <summary>Two tiles' column, for processors with 512-bit vectors.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct Eight(Vector512<double> lanes) : ITileColumn<Eight>
{
    private Vector512<double> lanes = lanes;

    public static int Rows => 2 * DenseFront.Tile;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator -(Eight a, Eight b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight Load(double* column) => new(Vector512.Load(column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight Take(double* column)
    {
        var values = Vector512.Load(column);
        Vector512<double>.Zero.Store(column);
        return new(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight All(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(Eight a, Eight b) => lanes = Vector512.MultiplyAddEstimate(a.lanes, b.lanes, lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target) => lanes.Store(target);
}
