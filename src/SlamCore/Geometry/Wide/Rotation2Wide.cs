using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Four <see cref="Rotation2"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Rotation2Wide(Lanes cos, Lanes sin)
{
    public readonly Lanes Cos = cos, Sin = sin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rotation2Wide(in Point2Wide direction)
        : this(direction.X, direction.Y)
    {
    }

    public Rotation2Wide Inverse
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Cos, -Sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation2Wide operator *(in Rotation2Wide a, in Rotation2Wide b) => new(a.Cos * b.Cos - a.Sin * b.Sin, a.Sin * b.Cos + a.Cos * b.Sin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide operator *(in Rotation2Wide r, in Point2Wide v) => new(r.Cos * v.X - r.Sin * v.Y, r.Sin * v.X + r.Cos * v.Y);

    /// <summary>Writes each pose's rotation.</summary>
    public static void OfPoses(ReadOnlySpan<Pose2> poses, Span<Rotation2> rotations)
    {
        for (var first = 0; first < poses.Length; first += Wide.Count)
        {
            var (a, b, c, d) = Wide.Indices(first, poses.Length);
            var turns = ElementaryWide.SinCos(Vector256.Create(poses[a].Theta, poses[b].Theta, poses[c].Theta, poses[d].Theta));
            var pairs = new Pairs(turns.Cos, turns.Sin);
            rotations[a] = Unsafe.BitCast<Vector128<double>, Rotation2>(pairs[0]);
            rotations[b] = Unsafe.BitCast<Vector128<double>, Rotation2>(pairs[1]);
            rotations[c] = Unsafe.BitCast<Vector128<double>, Rotation2>(pairs[2]);
            rotations[d] = Unsafe.BitCast<Vector128<double>, Rotation2>(pairs[3]);
        }
    }
}
