using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Sparse;

/// <summary>
/// The dense arithmetic that fronts of all sizes share, on column-major 4×4 tiles. <see cref="Vector256"/> gives fused multiply-adds
/// where the processor has them and portable code elsewhere. A factorised panel holds the reciprocals of its
/// diagonal, and arbitrary values above it.
/// </summary>
internal static unsafe class DenseFront
{
    public const int Tile = 4;

    public static VectorBits Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? VectorBits.Of512
            : Vector256.IsHardwareAccelerated ? VectorBits.Of256
            : VectorBits.Of128;
    }

    public static int Padded(int count) => (count + Tile - 1) & -Tile;

    /// <summary>Solves the panel's unknowns in L y = x, and subtracts their share from the rest of x.</summary>
    public static void SubstituteForward(double* panel, int width, nint height, double* x)
    {
        for (nint j = 0; j < width; j += Tile)
        {
            double* c0 = panel + j * height, c1 = c0 + height, c2 = c1 + height, c3 = c2 + height;
            var y0 = x[j] * c0[j];
            var y1 = (x[j + 1] - c0[j + 1] * y0) * c1[j + 1];
            var y2 = (x[j + 2] - c0[j + 2] * y0 - c1[j + 2] * y1) * c2[j + 2];
            var y3 = (x[j + 3] - c0[j + 3] * y0 - c1[j + 3] * y1 - c2[j + 3] * y2) * c3[j + 3];
            Vector256.Create(y0, y1, y2, y3).Store(x + j);
            Lanes m0 = All(-y0), m1 = All(-y1), m2 = All(-y2), m3 = All(-y3);
            for (var i = j + Tile; i < height; i += Tile)
            {
                Fma(At(c3 + i), m3, Fma(At(c2 + i), m2, Fma(At(c1 + i), m1, Fma(At(c0 + i), m0, At(x + i))))).Store(x + i);
            }
        }
    }

    /// <summary>Solves the panel's unknowns in Lᵀ y = x, given the later ones in the rest of x.</summary>
    public static void SubstituteBackward(double* panel, int width, nint height, double* x)
    {
        for (nint j = width - Tile; j >= 0; j -= Tile)
        {
            double* c0 = panel + j * height, c1 = c0 + height, c2 = c1 + height, c3 = c2 + height;
            Lanes s0 = default, s1 = default, s2 = default, s3 = default;
            for (var i = height - Tile; i > j; i -= Tile)
            {
                var known = At(x + i);
                s0 = Fma(At(c0 + i), known, s0);
                s1 = Fma(At(c1 + i), known, s1);
                s2 = Fma(At(c2 + i), known, s2);
                s3 = Fma(At(c3 + i), known, s3);
            }

            var y3 = (x[j + 3] - Vector256.Sum(s3)) * c3[j + 3];
            var y2 = (x[j + 2] - Vector256.Sum(s2) - c2[j + 3] * y3) * c2[j + 2];
            var y1 = (x[j + 1] - Vector256.Sum(s1) - c1[j + 3] * y3 - c1[j + 2] * y2) * c1[j + 1];
            var y0 = (x[j] - Vector256.Sum(s0) - c0[j + 3] * y3 - c0[j + 2] * y2 - c0[j + 1] * y1) * c0[j];
            Vector256.Create(y0, y1, y2, y3).Store(x + j);
        }
    }

    /// <summary>
    /// Factorises a diagonal tile and solves the tiles under it. They move from the front to the panel, which may be the same
    /// place, and leave zeros behind. Pivots come from LDLᵀ, so the four square roots run as one.
    /// </summary>
    public static bool FactorizeTileColumn(double* front, nint stride, double* panel, nint height, nint rows)
    {
        double* c0 = front, c1 = c0 + stride, c2 = c1 + stride, c3 = c2 + stride;
        var r0 = 1 / c0[0];
        double u10 = c0[1] * r0, u20 = c0[2] * r0, u30 = c0[3] * r0;
        double d1 = c1[1] - u10 * c0[1], e21 = c1[2] - u20 * c0[1], e31 = c1[3] - u30 * c0[1], r1 = 1 / d1;
        double u21 = e21 * r1, u31 = e31 * r1;
        double d2 = c2[2] - u20 * c0[2] - u21 * e21, e32 = c2[3] - u30 * c0[2] - u31 * e21, r2 = 1 / d2;
        var u32 = e32 * r2;
        var d3 = c3[3] - u30 * c0[3] - u31 * e31 - u32 * e32;
        if (!(c0[0] > 0 && d1 > 0 && d2 > 0 && d3 > 0))
        {
            return false;
        }

        var scales = Vector256.Sqrt(Vector256.Create(r0, r1, r2, 1 / d3));
        double s0 = scales[0], s1 = scales[1], s2 = scales[2], s3 = scales[3];
        double* l0 = panel, l1 = l0 + height, l2 = l1 + height, l3 = l2 + height;
        (Take(c0) * s0).Store(l0);
        Lanes.Zero.Store(c1);
        Lanes.Zero.Store(c2);
        Lanes.Zero.Store(c3);
        l0[0] = s0;
        (l1[1], l1[2], l1[3]) = (s1, e21 * s1, e31 * s1);
        (l2[2], l2[3], l3[3]) = (s2, e32 * s2, s3);

        Lanes m10 = All(-u10), m20 = All(-u20), m30 = All(-u30), m21 = All(-u21), m31 = All(-u31), m32 = All(-u32);
        Lanes t0 = All(s0), t1 = All(s1), t2 = All(s2), t3 = All(s3);
        for (nint i = Tile; i < rows; i += Tile)
        {
            var x0 = Take(c0 + i);
            var x1 = Fma(x0, m10, Take(c1 + i));
            var x2 = Fma(x1, m21, Fma(x0, m20, Take(c2 + i)));
            var x3 = Fma(x2, m32, Fma(x1, m31, Fma(x0, m30, Take(c3 + i))));
            (x0 * t0).Store(l0 + i);
            (x1 * t1).Store(l1 + i);
            (x2 * t2).Store(l2 + i);
            (x3 * t3).Store(l3 + i);
        }

        return true;
    }

    /// <summary>Reads a tile's column and leaves zeros there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Take(double* source)
    {
        var values = At(source);
        Lanes.Zero.Store(source);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes At(double* source) => Vector256.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector256.MultiplyAddEstimate(a, b, c);
}
