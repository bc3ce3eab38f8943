using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Four <see cref="Point2"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Point2Wide(Lanes x, Lanes y)
{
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

    public Pairs Pairs
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X, Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide operator +(in Point2Wide a, in Point2Wide b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide operator -(in Point2Wide a, in Point2Wide b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide operator *(Lanes scale, in Point2Wide a) => new(scale * a.X, scale * a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(in Point2Wide other) => X * other.X + Y * other.Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes FusedDot(in Point2Wide other) => Vector256.MultiplyAddEstimate(X, other.X, Y * other.Y);
}
