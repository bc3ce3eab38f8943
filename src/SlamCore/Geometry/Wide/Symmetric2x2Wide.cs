using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Four <see cref="Symmetric2x2"/> values; see <see cref="Wide"/>.</summary>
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
    public Symmetric2x2Wide(in Symmetric2x2 a, in Symmetric2x2 b, in Symmetric2x2 c, in Symmetric2x2 d)
        : this(Vector256.Create(a.XX, b.XX, c.XX, d.XX), Vector256.Create(a.XY, b.XY, c.XY, d.XY), Vector256.Create(a.YY, b.YY, c.YY, d.YY))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symmetric2x2Wide operator +(in Symmetric2x2Wide a, in Symmetric2x2Wide b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symmetric2x2Wide FromAxes(in Rotation2Wide r, Lanes along, Lanes across)
    {
        Lanes cc = r.Cos * r.Cos, ss = r.Sin * r.Sin;
        return new(cc * along + ss * across, r.Cos * r.Sin * (along - across), ss * along + cc * across);
    }

    /// <summary>The inverse in the lanes where <paramref name="mask"/> has all bits set, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric2x2Wide Inverse(Lanes mask)
    {
        var scale = (Lanes.One / (XX * YY - XY * XY)) & mask;
        return new(scale * YY, -(scale * XY), scale * XX);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric2x2Wide Rotated(in Rotation2Wide r)
    {
        Lanes cc = r.Cos * r.Cos, ss = r.Sin * r.Sin, cs = r.Cos * r.Sin, cross = 2 * cs * XY;
        return new(cc * XX - cross + ss * YY, cs * (XX - YY) + (cc - ss) * XY, ss * XX + cross + cc * YY);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point2Wide Times(in Point2Wide v) => new(XX * v.X + XY * v.Y, XY * v.X + YY * v.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point2Wide FusedTimes(in Point2Wide v) =>
        new(Vector256.MultiplyAddEstimate(XX, v.X, XY * v.Y), Vector256.MultiplyAddEstimate(XY, v.X, YY * v.Y));
}
