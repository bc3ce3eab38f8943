using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector128;
using Half = System.Runtime.Intrinsics.Vector128<double>;

namespace SlamBench.Geometry;

/// <summary>
/// A <see cref="Matrix3"/> as a processor with 128-bit vectors sees it: each row is its first two entries, and its
/// last. The results have the same bits. The runtime's own stand-in for wider vectors takes several times as long.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Matrix3Halves(Half x, Half lastX, Half y, Half lastY, Half z, Half lastZ)
{
    private readonly Half x = x, lastX = lastX, y = y, lastY = lastY, z = z, lastZ = lastZ;

    public static Matrix3 Transposed(in Matrix3 matrix)
    {
        ref readonly var m = ref Of(matrix);
        return new Matrix3Halves(
            Create(m.x[0], m.y[0]), CreateScalar(m.z[0]),
            Create(m.x[1], m.y[1]), CreateScalar(m.z[1]),
            Create(m.lastX[0], m.lastY[0]), CreateScalar(m.lastZ[0])).Whole;
    }

    public static Matrix3 Product(in Matrix3 left, in Matrix3 right)
    {
        ref readonly Matrix3Halves a = ref Of(left), b = ref Of(right);
        return new Matrix3Halves(
            Mix(a.x, a.lastX, b.x, b.y, b.z), Mix(a.x, a.lastX, b.lastX, b.lastY, b.lastZ),
            Mix(a.y, a.lastY, b.x, b.y, b.z), Mix(a.y, a.lastY, b.lastX, b.lastY, b.lastZ),
            Mix(a.z, a.lastZ, b.x, b.y, b.z), Mix(a.z, a.lastZ, b.lastX, b.lastY, b.lastZ)).Whole;
    }

    public static Point3 Product(Point3 v, in Matrix3 matrix)
    {
        ref readonly var m = ref Of(matrix);
        var first = v.X * m.x + v.Y * m.y + v.Z * m.z;
        return new(first[0], first[1], v.X * m.lastX[0] + v.Y * m.lastY[0] + v.Z * m.lastZ[0]);
    }

    public static Matrix3 CrossedBy(in Matrix3 matrix, Point3 v)
    {
        ref readonly var m = ref Of(matrix);
        return new Matrix3Halves(
            v.Y * m.z - v.Z * m.y, v.Y * m.lastZ - v.Z * m.lastY,
            v.Z * m.x - v.X * m.z, v.Z * m.lastX - v.X * m.lastZ,
            v.X * m.y - v.Y * m.x, v.X * m.lastY - v.Y * m.lastX).Whole;
    }

    private Matrix3 Whole
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.BitCast<Matrix3Halves, Matrix3>(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref readonly Matrix3Halves Of(in Matrix3 matrix) =>
        ref Unsafe.As<Matrix3, Matrix3Halves>(ref Unsafe.AsRef(in matrix));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Half Mix(Half weights, Half lastWeight, Half first, Half second, Half third) =>
        weights[0] * first + weights[1] * second + lastWeight[0] * third;
}
