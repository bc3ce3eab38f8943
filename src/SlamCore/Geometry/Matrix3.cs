using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Row = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>
/// A 3×3 matrix. Each row is one SIMD vector whose fourth lane is zero, so a whole matrix fits in three registers.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Matrix3(Row x, Row y, Row z)
{
    public readonly Row RowX = x, RowY = y, RowZ = z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3(Point3 x, Point3 y, Point3 z)
        : this(Lanes(x), Lanes(y), Lanes(z))
    {
    }

    public static Matrix3 Identity =>
        new(Vector256.Create(1.0, 0, 0, 0), Vector256.Create(0.0, 1, 0, 0), Vector256.Create(0.0, 0, 1, 0));

    public Point3 X => Point(RowX);

    public Point3 Y => Point(RowY);

    public Point3 Z => Point(RowZ);

    public Matrix3 Transposed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (!Avx.IsSupported)
            {
                return Matrix3Halves.Transposed(this);
            }

            const byte LowHalves = 0x20, HighHalves = 0x31;
            var even = Avx.UnpackLow(RowX, RowY);
            var odd = Avx.UnpackHigh(RowX, RowY);
            var lastEven = Avx.UnpackLow(RowZ, default);
            var lastOdd = Avx.UnpackHigh(RowZ, default);
            return new(
                Avx.Permute2x128(even, lastEven, LowHalves),
                Avx.Permute2x128(odd, lastOdd, LowHalves),
                Avx.Permute2x128(even, lastEven, HighHalves));
        }
    }

    public double Trace => RowX[0] + RowY[1] + RowZ[2];

    public double Determinant => Vector256.Dot(RowX, Cross(RowY, RowZ));

    public Matrix3 Cofactors => new(Cross(RowY, RowZ), Cross(RowZ, RowX), Cross(RowX, RowY));

    /// <summary>Of its lower triangle.</summary>
    public Symmetric3x3 AsSymmetric => new(RowX[0], RowY[0], RowZ[0], RowY[1], RowZ[1], RowZ[2]);

    public Point3 this[int row] => Point(row == 0 ? RowX : row == 1 ? RowY : RowZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator +(Matrix3 a, Matrix3 b) => new(a.RowX + b.RowX, a.RowY + b.RowY, a.RowZ + b.RowZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator -(Matrix3 a, Matrix3 b) => new(a.RowX - b.RowX, a.RowY - b.RowY, a.RowZ - b.RowZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator *(double scale, Matrix3 a) => new(scale * a.RowX, scale * a.RowY, scale * a.RowZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator *(Matrix3 a, Point3 v) => v * a.Transposed;

    /// <summary>vᵀ A, which is also Aᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator *(Point3 v, Matrix3 a) => Vector256.IsHardwareAccelerated
        ? Point(v.X * a.RowX + v.Y * a.RowY + v.Z * a.RowZ)
        : Matrix3Halves.Product(v, a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator *(Matrix3 a, Matrix3 b) => Vector256.IsHardwareAccelerated
        ? new(b.Mix(a.RowX), b.Mix(a.RowY), b.Mix(a.RowZ))
        : Matrix3Halves.Product(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 Of(in Symmetric3x3 m) => new(
        Vector256.Create(m.XX, m.XY, m.XT, 0),
        Vector256.Create(m.XY, m.YY, m.YT, 0),
        Vector256.Create(m.XT, m.YT, m.TT, 0));

    /// <summary>a bᵀ.</summary>
    public static Matrix3 Outer(Point3 a, Point3 b) => new(a.X * Lanes(b), a.Y * Lanes(b), a.Z * Lanes(b));

    /// <summary>[v]× A, where [v]× takes u to v × u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 CrossedBy(Point3 v) => Vector256.IsHardwareAccelerated
        ? new(v.Y * RowZ - v.Z * RowY, v.Z * RowX - v.X * RowZ, v.X * RowY - v.Y * RowX)
        : Matrix3Halves.CrossedBy(this, v);

    /// <summary>A M Aᵀ: a covariance or an information matrix on other axes.</summary>
    public Matrix3 Around(in Matrix3 m) => this * m * Transposed;

    public Matrix3 Inverse() => 1 / Determinant * Cofactors.Transposed;

    public double Dot(in Matrix3 other) => Vector256.Sum(RowX * other.RowX + RowY * other.RowY + RowZ * other.RowZ);

    public double Quadratic(Point3 v) => v.Dot(v * this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Lanes(Point3 v) => Vector256.Create(v.X, v.Y, v.Z, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point3 Point(Row row) => new(row.ToScalar(), row.GetElement(1), row.GetElement(2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Cross(Row a, Row b) => Rolled(a * Rolled(b) - Rolled(a) * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Rolled(Row row) => Vector256.IsHardwareAccelerated
        ? Vector256.Shuffle(row, Vector256.Create(1L, 2, 0, 3))
        : Vector256.Create(Vector128.Create(row[1], row[2]), Vector128.Create(row[0], row[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row Mix(Row weights) =>
        Vector256.Shuffle(weights, Vector256<long>.Zero) * RowX
        + Vector256.Shuffle(weights, Vector256.Create(1L)) * RowY
        + Vector256.Shuffle(weights, Vector256.Create(2L)) * RowZ;
}
