using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>An element of SO(2) held as its cosine and sine, so that using it needs no trigonometry.</summary>
internal readonly record struct Rotation2(double Cos, double Sin)
{
    public static Rotation2 Identity => new(1, 0);

    public double Radians => Angle.Of(Direction);

    public Point2 Direction => new(Cos, Sin);

    public Rotation2 Inverse => new(Cos, -Sin);

    public static Rotation2 FromAngle(double radians)
    {
        var (sin, cos) = Elementary.SinCos(radians);
        return new(cos, sin);
    }

    /// <summary>The projection of a vector onto SO(2); the zero vector gives the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation2 Toward(Point2 direction)
    {
        var scale = 1 / direction.Length;
        return double.IsInfinity(scale) ? Identity : new(scale * direction.X, scale * direction.Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation2 operator *(Rotation2 a, Rotation2 b) =>
        new(a.Cos * b.Cos - a.Sin * b.Sin, a.Sin * b.Cos + a.Cos * b.Sin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 operator *(Rotation2 r, Point2 v) => new(r.Cos * v.X - r.Sin * v.Y, r.Sin * v.X + r.Cos * v.Y);
}
