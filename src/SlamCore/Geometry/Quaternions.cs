using static System.FormattableString;

namespace SlamBench.Geometry;

/// <summary>Rotations as files give them: rounded, and so a little off.</summary>
internal static class Quaternions
{
    /// <summary>Further from unit length than this is not rounding: the columns must be something else.</summary>
    private const double Slack = 0.1;

    private const double LastDigit = 1e-15;

    /// <summary>The unit quaternion. One that is so to the last digit keeps its bits.</summary>
    public static Rotation3 Checked(Rotation3 given) => Math.Abs(given.Norm - 1) switch
    {
        < LastDigit => given,
        <= Slack => given.Normalised(),
        _ when given.Norm == 0 => throw new InputException(
            "the quaternion is zero, which is no rotation; the identity is qx qy qz qw = 0 0 0 1"),
        _ => throw new InputException(Invariant($"the quaternion has length {given.Norm:G4}, not 1")),
    };

    /// <summary>The rotation with these rows; null if they are too far from any.</summary>
    public static Rotation3? OfMatrix(Point3 a, Point3 b, Point3 c)
    {
        var rotation = Rotation3.Nearest(a, b, c);
        var back = rotation.Inverse;
        var error = (back * new Point3(1, 0, 0) - a).Length
            + (back * new Point3(0, 1, 0) - b).Length
            + (back * new Point3(0, 0, 1) - c).Length;
        return error <= Slack ? rotation : null;
    }
}
