namespace SlamBench.Geometry;

/// <summary>A position and heading in the plane, or the rigid motion between two of them.</summary>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="Theta">Radians, anticlockwise from the x axis.</param>
public readonly record struct Pose2(double X, double Y, double Theta)
{
    internal Pose2(Point2 position, double theta)
        : this(position.X, position.Y, theta)
    {
    }

    /// <summary>The position alone.</summary>
    public Point2 Position => new(X, Y);

    internal Rotation2 Rotation => Rotation2.FromAngle(Theta);

    internal bool IsFinite => Position.IsFinite && double.IsFinite(Theta);

    /// <summary>The pose reached by making <paramref name="motion"/>, given in this pose's frame.</summary>
    public Pose2 Compose(Pose2 motion) => new(ToWorld(motion.Position), Angle.Wrap(Theta + motion.Theta));

    /// <summary>The motion from this pose to <paramref name="other"/>, in this pose's frame.</summary>
    public Pose2 Between(Pose2 other) => new(ToLocal(other.Position), Angle.Wrap(other.Theta - Theta));

    /// <summary>The motion that undoes this one.</summary>
    public Pose2 Inverse() => Between(default);

    /// <summary>Takes a point from this pose's frame to the world's.</summary>
    public Point2 ToWorld(Point2 local) => Position + Rotation * local;

    /// <summary>Takes a point from the world's frame to this pose's.</summary>
    public Point2 ToLocal(Point2 world) => Rotation.Inverse * (world - Position);
}
