namespace SlamBench.Solvers;

/// <summary>The measures of how far one step's motion is from another's.</summary>
internal static class Change
{
    /// <summary>In metres.</summary>
    public static double Shift(Pose3 change) => change.Position.Length;

    /// <summary>In radians.</summary>
    public static double Turn(Pose3 change) => change.Rotation.Radians;

    /// <summary>In metres along one axis.</summary>
    public static Func<Pose3, double> Along(Point3 axis) => change => Math.Abs(axis.Dot(change.Position));
}
