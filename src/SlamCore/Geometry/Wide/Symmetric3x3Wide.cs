using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Four <see cref="Vector3"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Vector3Wide(in Point2Wide xy, Lanes theta)
{
    public readonly Point2Wide XY = xy;
    public readonly Lanes Theta = theta;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide(in Pose2 a, in Pose2 b, in Pose2 c, in Pose2 d)
        : this(Pairs.Gather(a, b, c, d), Vector256.Create(a.Theta, b.Theta, c.Theta, d.Theta))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(in Vector3Wide other) => XY.Dot(other.XY) + Theta * other.Theta;
}

/// <summary>Four <see cref="Symmetric3x3"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Symmetric3x3Wide(in Symmetric2x2Wide position, in Point2Wide coupling, Lanes heading)
{
    public readonly Symmetric2x2Wide Position = position;
    public readonly Point2Wide Coupling = coupling;
    public readonly Lanes TT = heading;

    /// <summary>From the upper triangle row by row, in three pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symmetric3x3Wide Of(in Point2Wide first, in Point2Wide second, in Point2Wide third) =>
        new(new(first.X, first.Y, second.Y), new(second.X, third.X), third.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide Times(in Vector3Wide v) => new(Position.Times(v.XY) + v.Theta * Coupling, Coupling.Dot(v.XY) + TT * v.Theta);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric3x3Wide Rotated(in Rotation2Wide r) => new(Position.Rotated(r), r * Coupling, TT);
}
