using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>A position and orientation in space, or the rigid motion between two of them.</summary>
/// <param name="Position">Metres.</param>
/// <param name="Rotation">Takes vectors from the pose's frame to the world's.</param>
public readonly record struct Pose3(Point3 Position, Rotation3 Rotation)
{
    /// <summary>The origin, facing along x.</summary>
    public static Pose3 Identity => new(default, Rotation3.Identity);

    internal bool IsFinite => Position.IsFinite && double.IsFinite(Rotation.Norm);

    internal Pose2 FromAbove => new(Position.XY, Rotation.Yaw);

    /// <summary>The pose reached by making <paramref name="motion"/>, given in this pose's frame.</summary>
    public Pose3 Compose(Pose3 motion) => new(ToWorld(motion.Position), (Rotation * motion.Rotation).Normalised());

    /// <summary>The motion from this pose to <paramref name="other"/>, in this pose's frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pose3 Between(Pose3 other) => new(ToLocal(other.Position), Rotation.Inverse * other.Rotation);

    /// <summary>The motion that undoes this one.</summary>
    public Pose3 Inverse() => Between(Identity);

    /// <summary>Takes a point from this pose's frame to the world's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 ToWorld(Point3 local) => Position + Rotation * local;

    /// <summary>Takes a point from the world's frame to this pose's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 ToLocal(Point3 world) => Rotation.Inverse * (world - Position);

    /// <summary>x y z qx qy qz qw.</summary>
    internal double[] Numbers => [Position.X, Position.Y, Position.Z, Rotation.X, Rotation.Y, Rotation.Z, Rotation.W];

    internal static Pose3 Of(ReadOnlySpan<double> numbers) =>
        new(Point3.Of(numbers), new(Point3.Of(numbers[3..]), numbers[6]));

    internal static Pose3 Of(Pose2 pose) => new(new(pose.X, pose.Y, 0), Rotation3.About(new(0, 0, pose.Theta)));
}
