using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SlamBench.Sparse;

/// <summary>One column of a tile, or of two tiles one under the other, as a vector. Each lane's result is the same at either width.</summary>
internal unsafe interface ITileColumn<TSelf>
    where TSelf : struct, ITileColumn<TSelf>
{
    static abstract int Rows { get; }

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf Load(double* column);

    /// <summary>Loads it and leaves zeros there.</summary>
    static abstract TSelf Take(double* column);

    static abstract TSelf All(double value);

    /// <summary>In place, since the compiler copies a sum that is returned.</summary>
    void AddProduct(TSelf a, TSelf b);

    void Store(double* target);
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
