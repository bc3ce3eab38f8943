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

    public void Complete()
    {
        for (var row = end; row < height; row += 2)
        {
            SumTwoRows(row);
        }

        for (var column = end - 1; column >= first; column--)
        {
            FinishColumn(column);
        }
    }

    /// <summary>The terms from beyond the tile. The inverse is symmetric, so a row is read as its column.</summary>
    private void SumTwoRows(nint row)
    {
        double* upper = inverse + row * height, lower = upper + height;
        double* l0 = panel + first * height, l1 = l0 + height, l2 = l1 + height, l3 = l2 + height;
        Lanes a0 = default, a1 = default, a2 = default, a3 = default;
        Lanes b0 = default, b1 = default, b2 = default, b3 = default;
        for (nint k = end, last = height; k < last; k += Tile)
        {
            Lanes a = At(upper + k), b = At(lower + k);
            Lanes f0 = At(l0 + k), f1 = At(l1 + k), f2 = At(l2 + k), f3 = At(l3 + k);
            (a0, a1, a2, a3) = (Fma(a, f0, a0), Fma(a, f1, a1), Fma(a, f2, a2), Fma(a, f3, a3));
            (b0, b1, b2, b3) = (Fma(b, f0, b0), Fma(b, f1, b1), Fma(b, f2, b2), Fma(b, f3, b3));
        }

        double* s0 = inverse + first * height + row, s1 = s0 + height, s2 = s1 + height, s3 = s2 + height;
        (s0[0], s1[0], s2[0], s3[0]) = (Vector256.Sum(a0), Vector256.Sum(a1), Vector256.Sum(a2), Vector256.Sum(a3));
        (s0[1], s1[1], s2[1], s3[1]) = (Vector256.Sum(b0), Vector256.Sum(b1), Vector256.Sum(b2), Vector256.Sum(b3));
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
