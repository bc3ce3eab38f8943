using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>A point or a displacement in the plane, in metres.</summary>
/// <param name="X">The first coordinate; forward, in a pose's own frame.</param>
/// <param name="Y">The second coordinate; left, in a pose's own frame.</param>
public readonly record struct Point2(double X, double Y)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    internal double LengthSquared => X * X + Y * Y;

    /// <summary>A quarter turn to the left, which is also the derivative under rotation.</summary>
    internal Point2 Perpendicular
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(-Y, X);
    }

    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);

    /// <summary>Adds two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 operator +(Point2 a, Point2 b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>Subtracts two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 operator -(Point2 a, Point2 b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>Reverses a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 operator -(Point2 a) => new(-a.X, -a.Y);

    /// <summary>Scales a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 operator *(double scale, Point2 a) => new(scale * a.X, scale * a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Point2 other) => X * other.X + Y * other.Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Cross(Point2 other) => X * other.Y - Y * other.X;
}
