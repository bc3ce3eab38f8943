using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SlamBench.Geometry;

/// <summary>
/// A rotation in space, as a unit quaternion in Hamilton's convention. Both signs are the same rotation.
/// </summary>
/// <param name="X">The first coordinate of the vector part.</param>
/// <param name="Y">The second.</param>
/// <param name="Z">The third.</param>
/// <param name="W">The scalar part.</param>
public readonly record struct Rotation3(double X, double Y, double Z, double W)
{
    /// <summary>Below this an angle equals its sine, and dividing by either is unsafe.</summary>
    private const double TinyAngle = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Rotation3(Point3 vector, double scalar)
        : this(vector.X, vector.Y, vector.Z, scalar)
    {
    }

    /// <summary>No rotation.</summary>
    public static Rotation3 Identity => new(0, 0, 0, 1);

    /// <summary>The rotation that undoes this one.</summary>
    public Rotation3 Inverse => new(-X, -Y, -Z, W);

    /// <summary>How far it turns, from 0 to π.</summary>
    public double Radians => 2 * Elementary.Atan2(Vector.Length, Math.Abs(W));

    /// <summary>Its axis times its angle, which <see cref="About"/> turns back into it.</summary>
    public Point3 RotationVector
    {
        get
        {
            var sine = Vector.Length;
            return sine > TinyAngle ? Math.CopySign(Radians / sine, W) * Vector : Math.CopySign(2, W) * Vector;
        }
    }

    internal Point3 Vector => new(X, Y, Z);

    /// <summary>The one of its two quaternions that has w ≥ 0.</summary>
    internal Rotation3 Positive => W < 0 ? new(-X, -Y, -Z, -W) : this;

    /// <summary>How its vector part changes with a small turn made after it.</summary>
    internal Matrix3 VectorRate => 0.5 * new Matrix3(new Point3(W, Z, -Y), new(-Z, W, X), new(Y, -X, W));

    internal Matrix3 Matrix
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double x = X, y = Y, z = Z, w = W;
            return new(
                new Point3(1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)),
                new(2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)),
                new(2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)));
        }
    }

    internal double Norm => Math.Sqrt(Vector.LengthSquared + W * W);

    /// <summary>The direction of the turned x axis, seen from above.</summary>
    internal double Yaw => Angle.Of((this * new Point3(1, 0, 0)).XY);

    /// <summary>The rotation that makes <paramref name="b"/> and then <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation3 operator *(Rotation3 a, Rotation3 b) => new(
        a.W * b.X + b.W * a.X + (a.Y * b.Z - a.Z * b.Y),
        a.W * b.Y + b.W * a.Y + (a.Z * b.X - a.X * b.Z),
        a.W * b.Z + b.W * a.Z + (a.X * b.Y - a.Y * b.X),
        a.W * b.W - (a.X * b.X + a.Y * b.Y + a.Z * b.Z));

    /// <summary>Turns a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point3 operator *(Rotation3 r, Point3 v)
    {
        // v + w t + q × t, where q is the vector part and t = 2 q × v.
        var x = 2 * (r.Y * v.Z - r.Z * v.Y);
        var y = 2 * (r.Z * v.X - r.X * v.Z);
        var z = 2 * (r.X * v.Y - r.Y * v.X);
        return new(
            v.X + r.W * x + (r.Y * z - r.Z * y),
            v.Y + r.W * y + (r.Z * x - r.X * z),
            v.Z + r.W * z + (r.X * y - r.Y * x));
    }

    /// <summary>The turn about a vector's direction by its length in radians.</summary>
    public static Rotation3 About(Point3 vector)
    {
        var angle = vector.Length;
        var (sin, cos) = Elementary.SinCos(angle / 2);
        return new((angle > TinyAngle ? sin / angle : 0.5) * vector, cos);
    }

    /// <summary>Rz(yaw) Ry(pitch) Rx(roll).</summary>
    internal static Rotation3 FromEuler(double roll, double pitch, double yaw) =>
        About(new(0, 0, yaw)) * About(new(0, pitch, 0)) * About(new(roll, 0, 0));

    /// <summary>The shortest turn that takes one unit vector to another.</summary>
    internal static Rotation3 Between(Point3 from, Point3 to) => 1 + from.Dot(to) > TinyAngle
        ? new Rotation3(from.Cross(to), 1 + from.Dot(to)).Normalised()
        : new(from.AnyPerpendicular, 0);

    /// <summary>The rotation nearest to the matrix with these rows, by Horn's eigenvector.</summary>
    internal static Rotation3 Nearest(Point3 a, Point3 b, Point3 c)
    {
        Span<double> vectors = stackalloc double[16];
        Span<double> form =
        [
            a.X - b.Y - c.Z, a.Y + b.X, a.Z + c.X, c.Y - b.Z,
            a.Y + b.X, b.Y - a.X - c.Z, b.Z + c.Y, a.Z - c.X,
            a.Z + c.X, b.Z + c.Y, c.Z - a.X - b.Y, b.X - a.Y,
            c.Y - b.Z, a.Z - c.X, b.X - a.Y, a.X + b.Y + c.Z,
        ];
        SymmetricEigen.Decompose(form, vectors, 4);
        var best = 3;
        for (var i = 0; i < 3; i++)
        {
            best = form[5 * i] > form[5 * best] ? i : best;
        }

        return new(vectors[4 * best], vectors[4 * best + 1], vectors[4 * best + 2], vectors[4 * best + 3]);
    }

    /// <summary>
    /// The same, by Newton's iteration for the polar factor where the matrix is well conditioned,
    /// which is ten times faster.
    /// </summary>
    internal static Rotation3 Nearest(in Matrix3 matrix)
    {
        const double LeastDeterminant = 0.01, ConvergedChange = 1e-16;

        // The cofactors have the same nearest rotation, and fill in the third axis where points lie in a plane.
        var m = matrix + 1 / Math.Sqrt(matrix.Dot(matrix)) * matrix.Cofactors;
        m = Math.Sqrt(3 / m.Dot(m)) * m;
        if (!(m.Determinant > LeastDeterminant))
        {
            return Nearest(matrix.X, matrix.Y, matrix.Z);
        }

        for (var change = 1.0; change > ConvergedChange;)
        {
            var next = 0.5 * (m + 1 / m.Determinant * m.Cofactors);
            change = (next - m).Dot(next - m);
            m = next;
        }

        // Of four multiples of the quaternion, the longest has lost the fewest digits.
        var (a, b, c) = (m.X, m.Y, m.Z);
        Rotation3 scaled;
        if (m.Trace > 0)
        {
            scaled = new(c.Y - b.Z, a.Z - c.X, b.X - a.Y, 1 + m.Trace);
        }
        else if (a.X >= b.Y && a.X >= c.Z)
        {
            scaled = new(1 + a.X - b.Y - c.Z, a.Y + b.X, a.Z + c.X, c.Y - b.Z);
        }
        else if (b.Y >= c.Z)
        {
            scaled = new(a.Y + b.X, 1 + b.Y - a.X - c.Z, b.Z + c.Y, a.Z - c.X);
        }
        else
        {
            scaled = new(a.Z + c.X, b.Z + c.Y, 1 + c.Z - a.X - b.Y, b.X - a.Y);
        }

        return scaled.Normalised();
    }

    /// <summary>This rotation and then a turn about the world's axes.</summary>
    internal Rotation3 TurnedBy(Point3 turn) => turn == default ? this : (About(turn) * this).Normalised();

    internal Rotation3 Normalised()
    {
        var scale = 1 / Norm;
        return new(scale * Vector, scale * W);
    }

    // The generated method would print the inverse, and its inverse, without end.
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"X = {X}, Y = {Y}, Z = {Z}, W = {W}");
        return true;
    }
}
