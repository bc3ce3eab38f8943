using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Four <see cref="Point2"/> values, one per SIMD lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Point2Wide(Lanes x, Lanes y)
{
    public const int Count = 4;

    public readonly Lanes X = x, Y = y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point2Wide(Point2 all)
        : this(Vector256.Create(all.X), Vector256.Create(all.Y))
    {
    }

    public Point2Wide Perpendicular
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(-Y, X);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide operator +(in Point2Wide a, in Point2Wide b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(in Point2Wide other) => Vector256.MultiplyAddEstimate(X, other.X, Y * other.Y);
}

/// <summary>Four <see cref="Symmetric2x2"/> values, one per SIMD lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Symmetric2x2Wide(Lanes xx, Lanes xy, Lanes yy)
{
    public readonly Lanes XX = xx, XY = xy, YY = yy;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric2x2Wide(in Symmetric2x2 all)
        : this(Vector256.Create(all.XX), Vector256.Create(all.XY), Vector256.Create(all.YY))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symmetric2x2Wide operator +(in Symmetric2x2Wide a, in Symmetric2x2Wide b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    /// <summary>The inverse in the lanes where <paramref name="mask"/> has all bits set, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric2x2Wide Inverse(Lanes mask)
    {
        var scale = (Lanes.One / (XX * YY - XY * XY)) & mask;
        return new(scale * YY, -(scale * XY), scale * XX);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point2Wide Times(in Point2Wide v) =>
        new(Vector256.MultiplyAddEstimate(XX, v.X, XY * v.Y), Vector256.MultiplyAddEstimate(XY, v.X, YY * v.Y));
}

internal static class Wide
{
    /// <summary>One lane of a vector in memory. Writing it costs a single store, unlike <c>WithElement</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(in Lanes vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref Unsafe.AsRef(in vector)), lane & (Point2Wide.Count - 1));
}
