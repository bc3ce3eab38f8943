using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>A point or a displacement in space, in metres.</summary>
/// <param name="X">The first coordinate; forward, in a pose's own frame.</param>
/// <param name="Y">The second coordinate; left, in a pose's own frame.</param>
/// <param name="Z">The third coordinate; up, in a pose's own frame.</param>
public readonly record struct Point3(double X, double Y, double Z)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    internal double LengthSquared => Dot(this);

    internal Point2 XY => new(X, Y);

    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    /// <summary>Of a unit vector: another, at right angles to it.</summary>
    internal Point3 AnyPerpendicular
    {
        get
        {
            var across = Cross(Math.Abs(X) < 0.6 ? new(1, 0, 0) : new(0, 1, 0));
            return 1 / across.Length * across;
        }
    }

    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>Adds two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Subtracts two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Reverses a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator -(Point3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>Scales a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator *(double scale, Point3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    internal static Point3 Of(Point2 point) => new(point.X, point.Y, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Point3 Of(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);

    /// <summary>Its direction. One that has unit length to the last digit keeps its bits.</summary>
    /// <exception cref="InputException">It is zero.</exception>
    internal Point3 Unit(string name) => Math.Abs(Length - 1) < 1e-15
        ? this
        : double.IsNormal(Length) ? 1 / Length * this : throw new InputException($"{name} is zero");

    internal double Dot(Point3 other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Point3 Cross(Point3 other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}
