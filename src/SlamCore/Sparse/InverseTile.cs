using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.DenseFront;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Sparse;

/// <summary>
/// Takahashi's recurrence for four columns of an <see cref="InverseFront"/> at once. A tall front outgrows the cache,
/// and this reads it once for all four.
/// </summary>
/// <param name="inverse">The front, which is complete beyond the tile.</param>
/// <param name="panel">The factor's columns.</param>
/// <param name="height">Of both.</param>
/// <param name="first">The tile's first column.</param>
internal readonly unsafe struct InverseTile(double* inverse, double* panel, nint height, nint first)
{
    private readonly nint end = first + Tile;

    public void Complete(VectorBits bits)
    {
        switch (bits)
        {
            case VectorBits.Of512:
                var oddTile = SumRows<Eight>(end);
                SumRows<Four>(oddTile);
                break;
            case VectorBits.Of256:
                SumRows<Four>(end);
                break;
            default:
                SumRows<TwoAndTwo>(end);
                break;
        }

        for (var column = end - 1; column >= first; column--)
        {
            FinishColumn(column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(double* target, nint stride, T c0, T c1, T c2, T c3)
        where T : struct, ITileColumn<T>
    {
        c0.Store(target);
        c1.Store(target + stride);
        c2.Store(target + 2 * stride);
        c3.Store(target + 3 * stride);
    }

    /// <summary>The terms from beyond the tile, for as many rows as fill vectors. Returns the first row left.</summary>
    private nint SumRows<T>(nint row)
        where T : struct, ITileColumn<T>
    {
        for (; !T.IsSplit && row + 3 * T.Rows <= height; row += 3 * T.Rows)
        {
            SumThreeVectors<T>(row);
        }

        for (; row + T.Rows <= height; row += T.Rows)
        {
            SumOneVector<T>(row);
        }

        return row;
    }

    private void SumOneVector<T>(nint row)
        where T : struct, ITileColumn<T>
    {
        double* l0 = panel + first * height, l1 = l0 + height, l2 = l1 + height, l3 = l2 + height;
        var known = inverse + end * height + row;
        T a0 = default, a1 = default, a2 = default, a3 = default;
        for (nint k = end, stride = height; k < stride; k++, known += stride)
        {
            var a = T.Load(known);
            a0.AddProduct(a, T.All(l0[k]));
            a1.AddProduct(a, T.All(l1[k]));
            a2.AddProduct(a, T.All(l2[k]));
            a3.AddProduct(a, T.All(l3[k]));
        }

        Store(inverse + first * height + row, height, a0, a1, a2, a3);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void SumThreeVectors<T>(nint row)
        where T : struct, ITileColumn<T>
    {
        double* l0 = panel + first * height, l1 = l0 + height, l2 = l1 + height, l3 = l2 + height;
        var known = inverse + end * height + row;
        T a0 = default, a1 = default, a2 = default, a3 = default;
        T b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint k = end, stride = height; k < stride; k++, known += stride)
        {
            T a = T.Load(known), b = T.Load(known + T.Rows), c = T.Load(known + 2 * T.Rows);
            AddProducts(ref a0, ref b0, ref c0, a, b, c, T.All(l0[k]));
            AddProducts(ref a1, ref b1, ref c1, a, b, c, T.All(l1[k]));
            AddProducts(ref a2, ref b2, ref c2, a, b, c, T.All(l2[k]));
            AddProducts(ref a3, ref b3, ref c3, a, b, c, T.All(l3[k]));
        }

        var sums = inverse + first * height + row;
        Store(sums, height, a0, a1, a2, a3);
        Store(sums + T.Rows, height, b0, b1, b2, b3);
        Store(sums + 2 * T.Rows, height, c0, c1, c2, c3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts<T>(ref T ofA, ref T ofB, ref T ofC, T a, T b, T c, T weight)
        where T : struct, ITileColumn<T>
    {
        ofA.AddProduct(a, weight);
        ofB.AddProduct(b, weight);
        ofC.AddProduct(c, weight);
    }

    /// <summary>Adds the terms of the tile's later columns, and mirrors the column as a row.</summary>
    private void FinishColumn(nint column)
    {
        double* factor = panel + column * height, result = inverse + column * height;
        var reciprocal = factor[column];
        for (var row = end; row < height; row += Tile)
        {
            var sum = At(result + row);
            for (var later = column + 1; later < end; later++)
            {
                sum = Fma(At(inverse + later * height + row), All(factor[later]), sum);
            }

            (sum * -reciprocal).Store(result + row);
        }

        for (var row = column + 1; row < end; row++)
        {
            result[row] = -reciprocal * SumBelow(column, inverse + row * height);
        }

        result[column] = reciprocal * (reciprocal - SumBelow(column, result));
        for (var row = column + 1; row < height; row++)
        {
            inverse[row * height + column] = result[row];
        }
    }

    /// <summary>A column of the factor times one of the inverse, below the former's diagonal.</summary>
    private double SumBelow(nint column, double* ofInverse)
    {
        var factor = panel + column * height;
        Lanes beyond = default;
        for (var k = end; k < height; k += Tile)
        {
            beyond = Fma(At(factor + k), At(ofInverse + k), beyond);
        }

        var sum = Vector256.Sum(beyond);
        for (var k = column + 1; k < end; k++)
        {
            sum += factor[k] * ofInverse[k];
        }

        return sum;
    }
}
